//! Published rules for integrals of f(x) K(ω g(x)), with their own parameters.
//!
//! Each function returns a rule, whose nodes and weights serve for any number of amplitudes f.
//! A rule has no error estimate.

// | File | Job |
// |---|---|
// | `chirp`, `evans` | Moments of a quadratic phase, and Evans's and Ehrenmark's rules |
// | `levin` | Levin's collocation |
// | `airy_moments`, `uniform_saddle` | The Gauss rule for two saddles |
// | `saddle_search`, `descent_map`, `steepest_descent` | Checking the saddles, following the paths, and the rule |

mod airy_moments;
mod chirp;
mod descent_map;
mod evans;
mod levin;
mod saddle_search;
mod steepest_descent;
mod uniform_saddle;

pub use evans::{EvansFormula, evans_rule};
pub use levin::levin_rule;
pub use steepest_descent::{SaddleFormula, cubic_phase_rule, steepest_descent_rule};
pub use uniform_saddle::uniform_saddle_rule;
