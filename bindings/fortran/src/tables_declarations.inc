! ---- Measured tables ----
