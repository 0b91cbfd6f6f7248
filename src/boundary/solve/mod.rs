//! The equations, and their solution.
//!
//! | File | Job |
//! |---|---|
//! | `tracing` | The caller's edges, as panels in the solver's frame |
//! | `junctions` | How singular the field is at each vertex |
//! | `totals` | Laplace's constants, and the totals that fix them |
//! | `setting` | The regions and conditions, checked |
//! | `start` | The panels on which solves start, and the limits |
//! | `drive` | A load, checked and sampled |
//! | `layout` | What each condition makes of a panel's unknowns and equations |
//! | `equations` | Those on one mesh |
//! | `blocks` | Blocks of their matrix, and sketches of them |
//! | `factors` | Its factors, and their use |
//! | `direct` | Factorising it, by recursive skeletonisation |
//! | `preconditioner`, `iterative` | Iterating instead, for many smooth conductors |
//! | `estimate` | The error of a fit |
//! | `system` | Solving on one mesh |
//! | `refinement` | Choosing the next mesh |
//! | `faces` | The solution on the edges |
//! | `solution` | The solution as the caller sees it |
//! | `adapt` | The rounds of solving and refining |
//! | `solver` | The front door |

mod adapt;
mod blocks;
mod direct;
pub(crate) mod drive;
mod equations;
mod estimate;
mod faces;
mod factors;
mod iterative;
mod junctions;
mod layout;
mod preconditioner;
mod refinement;
mod setting;
pub(crate) mod solution;
pub(crate) mod solver;
mod start;
mod system;
mod totals;
pub(crate) mod tracing;
