//! Numerical parts that the families share. Nothing here knows of a family.
//!
//! | File | Job |
//! |---|---|
//! | `parallel` | Threads |
//! | `affinity` | Their cores, when OpenMP binds the caller |
//! | `simd` | Vectors of doubles, and their elementary functions |
//! | `wave` | exp, cos and sin as factors of an integrand |
//! | `wide` | Numbers of 512 bits |
//! | `wide_complex` | Complex numbers of 512 bits |
//! | `linear` | Systems of linear equations |
//! | `special` | Bessel functions |
//! | `polynomials` | Orthogonal polynomials and quadrature rules |
//! | `fft` | Uniform and non-uniform Fourier sums |
//! | `multipole` | Fast sums of kernels in the plane |

mod affinity;
pub(crate) mod fft;
pub(crate) mod linear;
pub(crate) mod multipole;
pub(crate) mod parallel;
pub(crate) mod polynomials;
pub(crate) mod simd;
pub(crate) mod special;
pub(crate) mod wave;
pub(crate) mod wide;
pub(crate) mod wide_complex;
