//! Special functions.
//!
//! | File | Job |
//! |---|---|
//! | `spherical_bessel` | Spherical Bessel functions of all orders up to one |
//! | `bessel` | J or j of one order, at many arguments |
//! | `exponential_integral` | The sine and cosine integrals |
//! | `hankel` | H0 and H1, for one wavenumber and many distances |

pub(crate) mod bessel;
pub(crate) mod exponential_integral;
pub(crate) mod hankel;
pub(crate) mod spherical_bessel;
