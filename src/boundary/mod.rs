//! Boundary value problems in the plane, by integral equations.

pub mod methods;

mod geometry;
mod mesh;
mod potential;
mod solve;

pub use geometry::curve::Curve;
pub use mesh::data::BoundaryData;
pub use potential::log_sum::log_sum;
pub use solve::solution::Solution;
pub use solve::solver::Boundary;

pub(crate) use mesh::data::sample_data;
pub(crate) use potential::log_sum::{MAX_SOURCES, MAX_TARGETS};
pub(crate) use solve::setting::MAX_CURVES;
