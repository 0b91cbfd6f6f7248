! ---- Bessel kernels ----

interface oq_spectrum_hankel
  procedure :: oq_spectrum_hankel, spectrum_hankel
end interface
