! ---- Bessel kernels ----
