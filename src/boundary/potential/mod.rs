//! Layer potentials.
//!
//! `near` and `influence` integrate over one panel, and `field` sums over a `mesh`.
//! `log_sum` is the fast sum on its own.

pub(crate) mod field;
pub(crate) mod influence;
pub(crate) mod log_sum;
pub(crate) mod mesh;
pub(crate) mod near;
