//! The linear equations y″ + g(t) y = 0 and y″ + p(t) y′ + q(t) y = 0.

// | File | Job |
// |---|---|
// | `trajectory` | The checks of the times, and the answer |
// | `march` | Carries the solution along, judges each output, and repeats a run that falls short |
// | `singular` | The first step from a singular point |
// | `stepper` | Cuts the run into panels |
// | `coefficients`, `noise` | Sample p and q, find their jumps, and tell noise from detail |
// | `panel` | p and q on one panel, and what a solver may leave |
// | `crossing` | Chooses a panel's solver, and the next panel's length |
// | `phase_function`, `riccati` | Many oscillations: of the real equation, and of any |
// | `collocation`, `elimination` | Few oscillations |
// | `basis`, `exponential` | From a panel's solutions to the state at a time |
// | `bound` | The state with its error |
// | `series`, `scalar` | Chebyshev series, of real or complex numbers |

mod basis;
mod bound;
mod coefficients;
mod collocation;
mod crossing;
mod elimination;
mod exponential;
mod march;
pub mod methods;
mod noise;
mod panel;
mod phase_function;
mod riccati;
mod scalar;
mod series;
mod singular;
mod stepper;
mod trajectory;

use crate::common::{check, function::Sampler};
use crate::{Complex64, Function, Options, Outcome, Result};
use coefficients::Equation;

pub use trajectory::Trajectory;

/// Solves y″ + g(t) y = 0 with y(t0) = y0 and y′(t0) = dy0, for a real g of either sign, at the
/// times `t`, which lead away from `t0` in either direction.
///
/// The tolerance holds for the whole run: at every time, the errors in y and in y′/k are at most
/// max(abs_tol, rel_tol A). Here A = hypot(y, y′/k) is the amplitude, and k is √|g| or, where g is
/// nearly zero, the inverse of the time over which the solution changes. Where g is large and
/// smooth, the cost does not depend on the number of oscillations. g may be singular at `t0`, as
/// 2/t − 1 is at 0, if just one solution has the initial values.
///
/// The outcome falls short if rounding or noise forbids the tolerance, whatever [`Options::strict`]
/// says. If `max_evals` ends the run early, it falls short and the times not reached hold NaN.
///
/// ```
/// let options = oscquad::Options::default();
/// let run = oscquad::ode::solve(|_| 1e6, 0.0, 1.0, 0.0, &[50.0], &options)?.converged()?;
/// assert!((run.y()[0] - 5e4_f64.cos()).abs() < 1e-10);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if `t0`, `y0` or `dy0` is not finite, `t` is
///   out of order, g is complex, or an option is out of range.
/// - [`NotFinite`](crate::Error::NotFinite) if a time or a value of g is, or the solution overflows.
/// - [`Singular`](crate::Error::Singular) if g is singular at `t0`, and no solution or more than one
///   has the initial values.
/// - [`TooLarge`](crate::Error::TooLarge) if memory runs out, and any error that g returns.
pub fn solve(
    mut g: impl Function,
    t0: f64,
    y0: f64,
    dy0: f64,
    t: &[f64],
    options: &Options,
) -> Result<Outcome<Trajectory>> {
    solve_real(&mut g, t0, [y0, dy0], t, options)
}

/// Not generic, so that the solver is compiled once, with this crate's optimisation.
fn solve_real(
    g: &mut dyn Function,
    t0: f64,
    initial: [f64; 2],
    t: &[f64],
    options: &Options,
) -> Result<Outcome<Trajectory>> {
    trajectory::check_start(t0, initial)?;
    let q = Sampler::new("g", g);
    march::solve(Equation { p: None, q }, t0, initial, t, options)
}

/// Solves y″ + p(t) y′ + q(t) y = 0, where p and q are real or complex and `initial` holds y(t0) and
/// y′(t0). With no damping, pass `|_| 0.0` for p.
///
/// The rest is as for [`solve`], with |q| in the place of |g|. The cost depends neither on the
/// number of oscillations nor on the strength of the damping.
///
/// ```
/// use oscquad::{Complex64, Options, ode};
///
/// // Bessel's J0(1000 t), from the singular point t = 0.
/// let initial = [Complex64::ONE, Complex64::ZERO];
/// let run = ode::solve_complex(|t| 1.0 / t, |_| 1e6, 0.0, initial, &[1.0], &Options::default())?;
/// assert!((run.converged()?.y()[0].re - 0.024_786_686_152_420_17).abs() < 1e-12);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// As for [`solve`], but p and q may be complex, and `initial` is
/// [`NotFinite`](crate::Error::NotFinite) if it holds NaN or infinity.
pub fn solve_complex(
    mut p: impl Function,
    mut q: impl Function,
    t0: f64,
    initial: [Complex64; 2],
    t: &[f64],
    options: &Options,
) -> Result<Outcome<Trajectory<Complex64>>> {
    solve_damped(Some(&mut p), &mut q, t0, initial, t, options)
}

/// [`solve_complex`], with a p that may be absent.
pub(crate) fn solve_damped(
    p: Option<&mut dyn Function>,
    q: &mut dyn Function,
    t0: f64,
    initial: [Complex64; 2],
    t: &[f64],
    options: &Options,
) -> Result<Outcome<Trajectory<Complex64>>> {
    check::finite("t0", t0)?;
    check::all_finite("initial", &initial)?;
    let equation = Equation {
        p: p.map(|p| Sampler::new("p", p)),
        q: Sampler::new("q", q),
    };
    march::solve(equation, t0, initial, t, options)
}
