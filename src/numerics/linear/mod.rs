//! Systems of linear equations.
//!
//! | File | Job |
//! |---|---|
//! | `lu` | Dense factorisation |
//! | `matrix` | Real or complex matrices, and their products |
//! | `pivoting` | Elimination that stops early: Schur complements and interpolative decompositions |
//! | `gmres` | Iteration, for a matrix known by its products |

pub(crate) mod gmres;
pub(crate) mod lu;
pub(crate) mod matrix;
pub(crate) mod pivoting;
