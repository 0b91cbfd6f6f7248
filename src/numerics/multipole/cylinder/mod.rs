//! Expansions in cylindrical waves, for charges and dipoles, at any wavenumber and at none.
//!
//! With R_n = J_n(k r) exp(inθ) and O_n = H_n(k r) exp(inθ), sources in a disc give the field
//! Σ M_n O_-n outside it, and distant ones give Σ L_n R_n inside it (Graf's theorem). Each
//! expansion has a length l, the smaller of its radius and 1 / |k|, and R_n is divided and O_n
//! multiplied by (k l)^|n|. Nothing then overflows as k falls, and k = 0 gives Laplace's series.
//!
//! | File | Job |
//! |---|---|
//! | `green` | The Green's function |
//! | `series` | Coefficients, and their convolutions |
//! | `translate` | Moving an expansion to another centre |
//! | `points` | Expansions from sources, and their values at targets |

pub(crate) mod green;
pub(crate) mod points;
pub(crate) mod series;
pub(crate) mod translate;
