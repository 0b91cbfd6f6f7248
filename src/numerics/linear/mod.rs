//! Systems of linear equations.
//!
//! | File | Job |
//! |---|---|
//! | `lu` | Dense factorisation |
//! | `gmres` | Iteration, for a matrix known by its products |

pub(crate) mod gmres;
pub(crate) mod lu;
