//! Dirichlet problems in the plane, by logarithmic-kernel integral equations.

pub mod methods;

mod curve;
mod data;

pub use curve::Curve;
pub use data::BoundaryData;
