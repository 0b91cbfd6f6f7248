//! Dirichlet problems in the plane, by logarithmic-kernel integral equations.

pub mod methods;

mod crossing;
mod curve;
mod data;
mod field;
mod geometry;
mod grading;
mod helmholtz;
mod influence;
mod laplace;
mod log_sum;
mod mesh;
mod near;
mod outline;
mod panel;
mod piece;
mod point;
mod preconditioner;
mod refinement;
mod rule;
mod samples;
mod solution;
mod solver;
mod system;
mod tree;

pub use curve::Curve;
pub use data::BoundaryData;
pub use log_sum::log_sum;
pub use solution::Solution;
pub use solver::Boundary;

pub(crate) use geometry::MAX_CURVES;
pub(crate) use log_sum::{MAX_SOURCES, MAX_TARGETS};
