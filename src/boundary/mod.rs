//! Boundary value problems in the plane, by integral equations.

pub mod methods;

mod geometry;
mod mesh;
mod potential;
mod solve;

pub use geometry::curve::Curve;
pub use geometry::edge::{Condition, Edge, Region, Side};
pub use mesh::data::BoundaryData;
pub use mesh::load::{EdgeData, Load};
pub use potential::log_sum::log_sum;
pub use solve::solution::{Solution, Trace};
pub use solve::solver::{Boundary, Capacitance};

pub(crate) use mesh::data::sample_data;
pub(crate) use potential::log_sum::{MAX_SOURCES, MAX_TARGETS};
pub(crate) use solve::drive::MAX_POINT_SOURCES;
pub(crate) use solve::tracing::{MAX_CURVES, MAX_POINTS};
