//! The linear oscillator y″ + g(t) y = 0.

mod bound;
mod coefficient;
mod collocation;
mod march;
pub mod methods;
mod phase_function;
mod propagator;
mod series;
mod stepper;

use crate::common::error::require;
use crate::common::{check, function::Sampler, memory};
use crate::{Function, Options, Outcome, Result};

/// y and y′ at a sequence of times.
#[derive(Debug, Clone, PartialEq)]
pub struct Trajectory {
    y: Vec<f64>,
    dy: Vec<f64>,
    errors: Vec<f64>,
    evals: usize,
}

impl Trajectory {
    /// NaN at each of n times.
    fn unknown(n: usize) -> Result<Self> {
        let blank = || memory::filled("the solution", n, f64::NAN);
        Ok(Self {
            y: blank()?,
            dy: blank()?,
            errors: blank()?,
            evals: 0,
        })
    }

    /// The solution at each time.
    pub fn y(&self) -> &[f64] {
        &self.y
    }

    /// Its derivative at each time.
    pub fn dy(&self) -> &[f64] {
        &self.dy
    }

    /// An estimate of |y − exact| at each time, or NaN from a method that has none.
    pub fn errors(&self) -> &[f64] {
        &self.errors
    }

    /// The number of points at which g was evaluated.
    pub fn evals(&self) -> usize {
        self.evals
    }
}

/// Solves y″ + g(t) y = 0 with y(t0) = y0 and y′(t0) = dy0, for a real g of either sign, at the
/// times `t`, which lead away from `t0` in either direction.
///
/// The tolerance holds for the whole run: at every time, the errors in y and in y′/k are at most
/// max(abs_tol, rel_tol A). Here A = hypot(y, y′/k) is the amplitude, and k is √|g| or, where g is
/// nearly zero, the inverse of the time over which the solution changes. Where g is large,
/// positive and smooth, the cost does not depend on the number of oscillations.
///
/// If `max_evals` ends the run early, the outcome falls short and the times not reached hold NaN.
/// A solution that overflows is [`Error::NotFinite`](crate::Error::NotFinite).
///
/// ```
/// let options = oscquad::Options::default();
/// let run = oscquad::ode::solve(|_| 1e6, 0.0, 1.0, 0.0, &[50.0], &options)?.converged()?;
/// assert!((run.y()[0] - 5e4_f64.cos()).abs() < 1e-10);
/// # Ok::<(), oscquad::Error>(())
/// ```
pub fn solve(
    mut g: impl Function,
    t0: f64,
    y0: f64,
    dy0: f64,
    t: &[f64],
    options: &Options,
) -> Result<Outcome<Trajectory>> {
    march::solve(Sampler::new("g", &mut g), t0, [y0, dy0], t, options)
}

fn check_start(t0: f64, [y0, dy0]: [f64; 2]) -> Result<()> {
    check::finite("t0", t0)?;
    check::finite("y0", y0)?;
    check::finite("dy0", dy0)
}

/// 1 if the times lead forward from t0, and −1 if backward.
fn direction(t0: f64, t: &[f64]) -> Result<f64> {
    check::all_finite("t", t)?;
    let end = t.last().copied().unwrap_or(t0);
    require!(
        (end - t0).is_finite(),
        "t reaches {end:?}, whose distance from t0 = {t0:?} overflows"
    );
    let sign = if end < t0 { -1.0 } else { 1.0 };
    let mut previous = t0;
    for (j, &time) in t.iter().enumerate() {
        require!(
            sign * time >= sign * previous,
            "t must lead away from t0 in order, but t[{j}] = {time:?} follows {previous:?}"
        );
        previous = time;
    }
    Ok(sign)
}
