//! Where samples come from, and why sampling stops.

use crate::common::function::Sampler;
use crate::{Complex64, Error, Function, Options};

/// Why a part of the engine could not go on.
#[derive(Debug)]
pub(crate) enum Stop {
    /// The budget of evaluations is spent. The answer so far stands.
    Spent,
    /// The limit on panels is reached. The answer so far stands.
    Crowded,
    /// There is no answer. A callback's own error is always this, whatever its kind.
    Failed(Box<Error>),
}

pub(crate) type Step<T> = Result<T, Stop>;

impl From<Error> for Stop {
    #[cold]
    fn from(error: Error) -> Self {
        Self::Failed(Box::new(error))
    }
}

/// Returns a failure of the named kind, with a formatted message.
macro_rules! refuse {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::Error::$kind(format!($($message)+)).into())
    };
}
pub(super) use refuse;

/// For a question that the engine can do without: no answer, if the budget does not stretch to it.
#[inline]
pub(super) fn if_affordable<T>(answer: Step<Option<T>>) -> Step<Option<T>> {
    match answer {
        Err(Stop::Spent) => Ok(None),
        other => other,
    }
}

/// One of the two functions of an integrand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Channel {
    Amplitude,
    Phase,
}

/// The amplitude and the phase at one abscissa. A value that is not finite counts as unknown.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) f: Complex64,
    pub(crate) g: f64,
}

impl Point {
    pub(super) const UNKNOWN: Self = Self {
        x: f64::NAN,
        f: Complex64::new(f64::NAN, 0.0),
        g: f64::NAN,
    };

    pub(super) fn is_finite(&self) -> bool {
        self.f.is_finite() && self.g.is_finite()
    }

    pub(super) fn value(&self, channel: Channel) -> Complex64 {
        match channel {
            Channel::Amplitude => self.f,
            Channel::Phase => self.g.into(),
        }
    }
}

/// The amplitude, and the phase if there is one, within a budget.
pub(crate) trait Source {
    /// Without a phase of its own, g(x) = x.
    fn has_phase(&self) -> bool {
        false
    }

    /// What messages call the amplitude.
    fn name(&self) -> &str {
        "f"
    }

    /// Sets `f`, and `g` if there is a phase, at each `x`. NaN and infinity are let through.
    fn fetch(&mut self, x: &[f64], f: &mut [Complex64], g: &mut [f64]) -> Step<()>;

    /// The evaluations so far.
    fn evals(&self) -> usize;

    /// How many more points the budget is sure to allow.
    fn room(&self) -> usize;
}

/// The caller's own functions.
pub(crate) struct Functions<'a> {
    amplitude: Sampler<'a>,
    name: &'a str,
    phase: Option<Sampler<'a>>,
    max_evals: usize,
}

impl<'a> Functions<'a> {
    pub(crate) fn new(f: &'a mut dyn Function, options: &Options) -> Self {
        Self {
            amplitude: Sampler::new(options.amplitude_name, f),
            name: options.amplitude_name,
            phase: None,
            max_evals: options.max_evals,
        }
    }

    /// Leaves out of the budget what the caller has spent already.
    pub(crate) fn after(self, spent: usize) -> Self {
        Self {
            max_evals: self.max_evals.saturating_sub(spent),
            ..self
        }
    }

    pub(crate) fn with_phase(self, g: &'a mut dyn Function) -> Self {
        Self {
            phase: Some(Sampler::new("g", g)),
            ..self
        }
    }
}

impl Source for Functions<'_> {
    fn has_phase(&self) -> bool {
        self.phase.is_some()
    }

    fn name(&self) -> &str {
        self.name
    }

    fn fetch(&mut self, x: &[f64], f: &mut [Complex64], g: &mut [f64]) -> Step<()> {
        if x.len() > self.room() {
            return Err(Stop::Spent);
        }
        if let Some(phase) = &mut self.phase {
            phase.sample_unchecked(x, f)?;
            phase.require_real(x, f)?;
            for (g, y) in g.iter_mut().zip(&*f) {
                *g = if y.im == 0.0 { y.re } else { f64::NAN };
            }
        }
        Ok(self.amplitude.sample_unchecked(x, f)?)
    }

    fn evals(&self) -> usize {
        self.amplitude.evals()
    }

    fn room(&self) -> usize {
        self.max_evals - self.evals()
    }
}
