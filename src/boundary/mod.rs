//! Dirichlet problems in the plane, by logarithmic-kernel integral equations.

pub mod methods;
