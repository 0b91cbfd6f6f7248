//! Numerical parts that the families share. Nothing here knows of a family.

pub(crate) mod adaptive;
pub(crate) mod angle;
pub(crate) mod complex_gauss;
pub(crate) mod complex_lanes;
pub(crate) mod fft;
pub(crate) mod filon;
pub(crate) mod gauss_legendre;
pub(crate) mod gauss_rules;
pub(crate) mod gmres;
pub(crate) mod hankel;
pub(crate) mod interval;
pub(crate) mod legendre;
pub(crate) mod linalg;
mod logarithm;
pub(crate) mod long_fft;
pub(crate) mod multipole;
pub(crate) mod node_set;
pub(crate) mod nufft;
pub(crate) mod parallel;
pub(crate) mod sequence;
pub(crate) mod simd;
pub(crate) mod spherical_bessel;
pub(crate) mod sums;
pub(crate) mod trig;
pub(crate) mod wide;
pub(crate) mod wide_complex;
