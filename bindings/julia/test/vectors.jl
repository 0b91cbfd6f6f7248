# Amplitudes with many components.
