//! What a run is asked for, and what it gives.

use crate::Result;
use crate::common::{check, error::require, memory};

/// y and y′ at a sequence of times: real, or complex from [`solve_complex`](super::solve_complex).
///
/// ```
/// let options = oscquad::Options::default();
/// let run = oscquad::ode::solve(|_| 4.0, 0.0, 0.0, 2.0, &[1.0, 2.0], &options)?.converged()?;
/// assert!((run.y()[1] - 4.0_f64.sin()).abs() <= run.errors()[1]);
/// assert!((run.dy()[0] - 2.0 * 2.0_f64.cos()).abs() < 1e-12 && run.evals() < 2000);
/// # Ok::<(), oscquad::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Trajectory<T = f64> {
    pub(super) y: Vec<T>,
    pub(super) dy: Vec<T>,
    pub(super) errors: Vec<f64>,
    pub(super) evals: usize,
}

impl<T: Clone> Trajectory<T> {
    /// NaN at each of n times.
    pub(super) fn unknown(n: usize, nan: T) -> Result<Self> {
        let blank = || memory::filled("the solution", n, nan.clone());
        Ok(Self {
            y: blank()?,
            dy: blank()?,
            errors: memory::filled("the solution", n, f64::NAN)?,
            evals: 0,
        })
    }

    /// The solution at each time.
    ///
    /// ```
    /// # let options = oscquad::Options::default();
    /// let sine = oscquad::ode::solve(|_| 1.0, 0.0, 0.0, 1.0, &[2.0], &options)?.converged()?;
    /// assert!((sine.y()[0] - 2.0_f64.sin()).abs() < 1e-12);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    pub fn y(&self) -> &[T] {
        &self.y
    }

    /// Its derivative at each time.
    ///
    /// ```
    /// # let options = oscquad::Options::default();
    /// let sine = oscquad::ode::solve(|_| 1.0, 0.0, 0.0, 1.0, &[2.0], &options)?.converged()?;
    /// assert!((sine.dy()[0] - 2.0_f64.cos()).abs() < 1e-12);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    pub fn dy(&self) -> &[T] {
        &self.dy
    }

    /// An estimate of |y − exact| at each time, or NaN from a method that has none.
    ///
    /// ```
    /// # let options = oscquad::Options::default();
    /// let sine = oscquad::ode::solve(|_| 1.0, 0.0, 0.0, 1.0, &[2.0], &options)?.converged()?;
    /// assert!(sine.errors()[0] < 1e-12);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    pub fn errors(&self) -> &[f64] {
        &self.errors
    }

    /// The number of points at which the coefficients were evaluated.
    ///
    /// ```
    /// # let options = oscquad::Options::default();
    /// let sine = oscquad::ode::solve(|_| 1.0, 0.0, 0.0, 1.0, &[2.0], &options)?.converged()?;
    /// assert!(sine.evals() < 2000);
    /// # Ok::<(), oscquad::Error>(())
    /// ```
    pub fn evals(&self) -> usize {
        self.evals
    }
}

pub(super) fn check_start(t0: f64, [y0, dy0]: [f64; 2]) -> Result<()> {
    check::finite("t0", t0)?;
    check::finite("y0", y0)?;
    check::finite("dy0", dy0)
}

/// 1 if the times lead forward from t0, and −1 if backward.
pub(super) fn direction(t0: f64, t: &[f64]) -> Result<f64> {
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
