//! Dirichlet problems in the plane, by logarithmic-kernel integral equations.

pub mod methods;

mod curve;
mod data;
mod log_sum;

pub use curve::Curve;
pub use data::BoundaryData;
pub use log_sum::log_sum;
