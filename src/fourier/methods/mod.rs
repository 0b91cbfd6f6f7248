//! Published rules for Fourier integrals, with their own parameters.
//!
//! Most functions here return a [`Rule`](crate::Rule), whose nodes and weights serve for any number of
//! integrands. A rule has no error estimate.

// | File | Job |
// |---|---|
// | `filon`, `filon_weight`, `zamfirescu` | Iserles's rules on a finite range |
// | `knots`, `blended_parabola`, `blended_parabola_auto` | Romanov's rule |
// | `wave`, `simpson`, `leibniz` | Adam and Adam's sums and derivatives |
// | `composite_weight`, `composite_gauss`, `composite_asymptotic` | Wu and Wang's rules |
// | `coupled_gauss` | Denich and Novati's Gauss rule |
// | `trapezoid`, `trapezoid_auto` | Temme's rules |
// | `half_line`, `grid` | What the other rules on [0, ∞) share |
// | `half_cycle`, `sinc`, `double_exponential` | Those rules |
// | `double_exponential_check`, `refinement`, `verdict` | Measuring a rule against a tolerance |
// | `half_cycle_auto`, `sinc_auto`, `double_exponential_auto` | The rules to a tolerance |

mod blended_parabola;
mod blended_parabola_auto;
mod composite_asymptotic;
mod composite_gauss;
mod composite_weight;
mod coupled_gauss;
mod double_exponential;
mod double_exponential_auto;
mod double_exponential_check;
mod filon;
mod filon_weight;
mod grid;
mod half_cycle;
mod half_cycle_auto;
mod half_line;
mod knots;
mod leibniz;
mod refinement;
mod simpson;
mod sinc;
mod sinc_auto;
mod trapezoid;
mod trapezoid_auto;
mod verdict;
mod wave;
mod zamfirescu;

pub use blended_parabola::blended_parabola_rule;
pub use blended_parabola_auto::blended_parabola_auto;
pub use composite_asymptotic::composite_asymptotic_rule;
pub use composite_gauss::composite_gauss_rule;
pub use coupled_gauss::{coupled_gauss, coupled_gauss_rule};
pub use double_exponential::{
    DoubleExponentialMap, double_exponential_estimate, double_exponential_grid,
    double_exponential_rule,
};
pub use double_exponential_auto::{Pilot, double_exponential_auto};
pub use filon::{FilonNodes, filon_rule, weighted_filon_rule};
pub use grid::Grid;
pub use half_cycle::half_cycle_rule;
pub use half_cycle_auto::{HalfCycles, half_cycle_auto};
pub use knots::even_knots;
pub use leibniz::{LeibnizFormula, leibniz_derivative, leibniz_nth_derivative};
pub use simpson::simpson_rule;
pub use sinc::{sinc_cutoff, sinc_euler_grid, sinc_grid, sinc_rule};
pub use sinc_auto::sinc_auto;
pub use trapezoid::{TrapezoidGrid, trapezoid};
pub use trapezoid_auto::trapezoid_auto;
pub use wave::Wave;
pub use zamfirescu::zamfirescu_rule;
