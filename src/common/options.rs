//! Tolerances, budgets and hints.

use super::check;
use super::error::{Result, fail, require};
use std::{fmt, ops::ControlFlow, sync::Arc};

/// No front door keeps more panels.
pub(crate) const MAX_BREAKS: usize = 1 << 22;

type ProgressFn = dyn Fn(&str, f64) -> ControlFlow<()> + Send + Sync;

#[derive(Clone)]
struct Progress(Arc<ProgressFn>);

impl fmt::Debug for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Progress")
    }
}

/// How well, and at what cost, a front door should answer.
///
/// ```
/// let options = oscquad::Options::default().rel_tol(1e-6).breaks([0.5]);
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Options {
    pub(crate) abs_tol: f64,
    pub(crate) rel_tol: f64,
    pub(crate) max_evals: usize,
    pub(crate) breaks: Vec<f64>,
    pub(crate) threads: usize,
    pub(crate) min_evals: usize,
    pub(crate) noise: f64,
    pub(crate) strict: bool,
    /// The epsilon of a function that takes and returns less than doubles; otherwise 0.
    pub(crate) coarse_rounding: f64,
    /// What messages call the amplitude.
    pub(crate) amplitude_name: &'static str,
    progress: Option<Progress>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            abs_tol: 0.0,
            rel_tol: 1e-10,
            max_evals: 1_000_000,
            breaks: Vec::new(),
            threads: 0,
            min_evals: 0,
            noise: 0.0,
            strict: false,
            coarse_rounding: 0.0,
            amplitude_name: "f",
            progress: None,
        }
    }
}

impl Options {
    /// Sets the absolute tolerance. The default is 0.
    ///
    /// ```
    /// let options = oscquad::Options::default().abs_tol(1e-12);
    /// ```
    pub fn abs_tol(self, abs_tol: f64) -> Self {
        Self { abs_tol, ..self }
    }

    /// Sets the relative tolerance. The default is 1e-10.
    ///
    /// ```
    /// let options = oscquad::Options::default().rel_tol(1e-6);
    /// ```
    pub fn rel_tol(self, rel_tol: f64) -> Self {
        Self { rel_tol, ..self }
    }

    /// Sets the most points at which a function is evaluated. The default is a million.
    ///
    /// ```
    /// let options = oscquad::Options::default().max_evals(10_000);
    /// ```
    pub fn max_evals(self, max_evals: usize) -> Self {
        Self { max_evals, ..self }
    }

    /// Names the places, in any order, where the integrand jumps, kinks, peaks or is singular.
    ///
    /// ```
    /// let options = oscquad::Options::default().breaks([0.25, 0.5]);
    /// ```
    pub fn breaks(self, breaks: impl Into<Vec<f64>>) -> Self {
        Self {
            breaks: breaks.into(),
            ..self
        }
    }

    /// Sets the most threads used; 1 starts none. The default, 0, obeys `OQ_NUM_THREADS`, then
    /// `OMP_NUM_THREADS`, and otherwise uses as many as pay off.
    ///
    /// ```
    /// let options = oscquad::Options::default().threads(1);
    /// ```
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Sets the fewest points at which a function is seen, which buys the finding of narrow peaks.
    /// They are spread evenly over a finite range, geometrically over an infinite one, and evenly in
    /// t on each curve. The default is 0.
    ///
    /// ```
    /// let options = oscquad::Options::default().min_evals(2_000);
    /// ```
    pub fn min_evals(self, min_evals: usize) -> Self {
        Self { min_evals, ..self }
    }

    /// States the relative error of the function's own values. It is then the floor: nothing is
    /// refined below it, and the error estimate includes it. The default, 0, is to find out.
    ///
    /// ```
    /// let options = oscquad::Options::default().noise(1e-7);
    /// ```
    pub fn noise(self, noise: f64) -> Self {
        Self { noise, ..self }
    }

    /// If set, the floor is no success: an answer has converged only if its error estimate is
    /// within the tolerance. The default is `false`.
    ///
    /// ```
    /// let options = oscquad::Options::default().strict(true);
    /// ```
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Sets a function that long boundary solves call, on the calling thread, with the name of the
    /// stage and the fraction of it that is done. `ControlFlow::Break` cancels the solve.
    ///
    /// ```
    /// let options = oscquad::Options::default().progress(|stage, fraction| {
    ///     eprintln!("{stage}: {:.0}%", 100.0 * fraction);
    ///     std::ops::ControlFlow::Continue(())
    /// });
    /// ```
    pub fn progress(
        self,
        report: impl Fn(&str, f64) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self {
            progress: Some(Progress(Arc::new(report))),
            ..self
        }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        for (name, tolerance) in [("abs_tol", self.abs_tol), ("rel_tol", self.rel_tol)] {
            require!(
                tolerance.is_finite() && tolerance >= 0.0,
                "options.{name} = {tolerance:?} must be finite and not negative"
            );
        }
        require!(self.max_evals > 0, "options.max_evals must be at least 1");
        require!(
            self.min_evals <= self.max_evals,
            "options.min_evals = {} must not exceed options.max_evals = {}",
            self.min_evals,
            self.max_evals
        );
        require!(
            (0.0..1.0).contains(&self.noise),
            "options.noise = {:?} must be at least 0 and less than 1",
            self.noise
        );
        check::count("the number of breaks", self.breaks.len(), 0, MAX_BREAKS)?;
        check::all_finite("options.breaks", &self.breaks)
    }

    /// The error allowed in an answer of this size.
    #[inline]
    pub(crate) fn tolerance(&self, size: f64) -> f64 {
        self.abs_tol.max(self.rel_tol * size)
    }

    /// Reports progress, and fails if the caller cancels.
    pub(crate) fn report(&self, stage: &str, fraction: f64) -> Result<()> {
        match &self.progress {
            Some(Progress(report)) if report(stage, fraction).is_break() => {
                fail!(
                    Aborted,
                    "options.progress cancelled the call during: {stage}"
                )
            }
            _ => Ok(()),
        }
    }
}
