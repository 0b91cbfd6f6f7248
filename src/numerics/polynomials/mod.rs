//! Orthogonal polynomials, their quadrature rules, and their integrals against exp(i ω x).
//!
//! | File | Job |
//! |---|---|
//! | `gauss_legendre` | Gauss-Legendre rules |
//! | `gauss_rules` | Gauss, Radau and Lobatto rules of any positive weight |
//! | `complex_gauss` | Gauss rules of a functional that is not positive |
//! | `node_set` | The choice among those nodes that named methods offer |
//! | `legendre` | Legendre series, from values at the nodes |
//! | `interval` | Fourier integrals of single Legendre polynomials |
//! | `filon` | Fourier integrals of a series, a register of frequencies at a time |
//! | `projection` | Series at any points, and the series that is closest to any function |
//! | `bessel` | Integrals of a series times a Bessel function |

pub(crate) mod bessel;
pub(crate) mod complex_gauss;
pub(crate) mod filon;
pub(crate) mod gauss_legendre;
pub(crate) mod gauss_rules;
pub(crate) mod interval;
pub(crate) mod legendre;
pub(crate) mod node_set;
pub(crate) mod projection;
