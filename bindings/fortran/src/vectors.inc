! ---- Amplitudes with many components ----
