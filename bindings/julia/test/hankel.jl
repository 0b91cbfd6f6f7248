# Bessel kernels.
