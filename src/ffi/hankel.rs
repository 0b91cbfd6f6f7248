//! Bessel kernels.
