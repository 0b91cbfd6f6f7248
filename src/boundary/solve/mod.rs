//! The equations, and their solution.
//!
//! `solver` takes a `setting` through rounds of `system` and `refinement` to a `solution`.
//! `laplace`, with its `preconditioner`, and `helmholtz` do the algebra.

pub(crate) mod helmholtz;
pub(crate) mod laplace;
pub(crate) mod preconditioner;
pub(crate) mod refinement;
pub(crate) mod setting;
pub(crate) mod solution;
pub(crate) mod solver;
pub(crate) mod system;
