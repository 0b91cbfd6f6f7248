! ---- Bessel kernels ----

interface oq_hankel
  procedure :: oq_hankel, hankel_real, hankel_complex, hankel_object
end interface

interface oq_spectrum_hankel
  procedure :: oq_spectrum_hankel, spectrum_hankel
end interface
