//! Two independent solutions across one panel, and how far they can be trusted.

use super::coefficient::Panel;
use super::series::{Series, TERMS, clenshaw};
use num_complex::Complex64;
use twofloat::TwoFloat;

/// (y, y′).
pub(super) type State = [f64; 2];

/// By rows.
pub(super) type Matrix = [State; 2];

pub(super) fn apply(matrix: &Matrix, [y, dy]: State) -> State {
    matrix.map(|row| row[0] * y + row[1] * dy)
}

/// What the four series of a [`Basis`] mean.
#[derive(Clone, Copy)]
pub(super) enum Form {
    /// u, v, u′ and v′.
    Direct,
    /// w, w′ and θ − rate (t − start), where u = w cos θ and v = w sin θ / rate.
    Polar { rate: TwoFloat },
}

/// Solutions u and v with Wronskian 1.
pub(super) struct Basis {
    start: f64,
    half: f64,
    form: Form,
    terms: [[f64; 4]; TERMS],
    degree: usize,
}

impl Basis {
    pub(super) fn new(panel: &Panel, form: Form, series: [Series; 4]) -> Self {
        let terms = std::array::from_fn(|k| series.each_ref().map(|series| series.0[k]));
        Self {
            start: panel.start,
            half: panel.half,
            form,
            terms,
            degree: terms.iter().rposition(|&c| c != [0.0; 4]).unwrap_or(0),
        }
    }

    /// [[u, v], [u′, v′]].
    fn at(&self, time: f64) -> Matrix {
        let elapsed = TwoFloat::new_sub(time, self.start);
        let x = elapsed.hi() / self.half - 1.0;
        match (self.form, clenshaw(self.degree, |k| self.terms[k], [x; 4])) {
            (Form::Direct, [u, v, du, dv]) => [[u, v], [du, dv]],
            (Form::Polar { rate }, [w, dw, drift, _]) => {
                // A double would round a large phase by more than the tolerance.
                let phase = rate * elapsed + drift;
                let turn = Complex64::cis(phase.hi()) * Complex64::cis(phase.lo());
                let (cos, sin, rate) = (turn.re, turn.im, rate.hi());
                [
                    [w * cos, w * sin / rate],
                    [dw * cos - rate * sin / w, dw * sin / rate + cos / w],
                ]
            }
        }
    }
}

/// A backward error: the computed solutions are exact for a g that is off by this much on average.
#[derive(Clone, Copy, Default)]
pub(super) struct Defect {
    /// What shorter panels would reduce.
    pub(super) truncation: f64,
    /// Rounding that may repeat from panel to panel.
    pub(super) bias: f64,
    /// Rounding that is independent from panel to panel.
    pub(super) scatter: f64,
}

impl Defect {
    /// Adds the tail of a series, in the units of g, of which up to `noise` can be rounding.
    pub(super) fn add_tail(&mut self, tail: f64, noise: f64) {
        // Noise moves the mean of the samples by 0.15 tail (rms), and the solution feels half of
        // that, so this allows for six standard deviations.
        const SCATTER_PER_TAIL: f64 = 0.45;
        if tail <= noise {
            self.scatter = self.scatter.hypot(SCATTER_PER_TAIL * tail);
        } else {
            self.truncation += tail;
        }
    }
}

pub(super) struct Propagator {
    pub(super) basis: Basis,
    /// Bounds on |u| and |v|.
    pub(super) peaks: [f64; 2],
    /// A bound on the change in y that a unit change in y′ causes within the panel, growth aside.
    pub(super) reach: f64,
    pub(super) defect: Defect,
    /// The degree that the solutions needed, which guides the length of the next panel.
    pub(super) degree: usize,
}

/// A propagator that starts from the panel's first time.
pub(super) struct Transfer<'a> {
    propagator: &'a Propagator,
    inverse: Matrix,
}

impl<'a> Transfer<'a> {
    pub(super) fn new(propagator: &'a Propagator) -> Self {
        let [[u, v], [du, dv]] = propagator.basis.at(propagator.basis.start);
        Self {
            propagator,
            inverse: [[dv, -v], [-du, u]],
        }
    }

    /// The matrix that takes the state at the start to the state at `time`.
    pub(super) fn to(&self, time: f64) -> Matrix {
        let [[a, b], [c, d]] = self.inverse;
        let rows = self.propagator.basis.at(time);
        rows.map(|row| apply(&[[a, c], [b, d]], row))
    }

    /// The size of y over the panel, were there no cancellation between u and v.
    pub(super) fn size(&self, [y, dy]: State) -> f64 {
        let part = |j: usize| {
            let [a, b] = self.inverse[j].map(|entry| entry * self.propagator.peaks[j]);
            (a * y).hypot(b * dy)
        };
        part(0).hypot(part(1)).max(f64::MIN_POSITIVE)
    }
}
