//! Two solutions of like size across one panel, and how far they can be trusted.

use super::bound::{Ellipse, Errors, Leg, STEP_BIAS, STEP_SCATTER};
use super::exponential::{Rate, split_exp, turn};
use super::panel::{Defect, P, Q, Span};
use super::scalar::{Matrix, Scalar, State, apply, product};
use super::series::{Series, TERMS, clenshaw};
use crate::Complex64;
use twofloat::TwoFloat;

/// What the four series of a [`Basis`] mean.
#[derive(Clone, Copy)]
pub(super) enum Form {
    /// u, v, u′ and v′.
    Direct,
    /// w, w′ and θ − rate (t − start), where u = w cos θ and v = w sin θ / rate.
    Polar { rate: TwoFloat },
}

/// The solutions exp(shift (t − start)) u and exp(shift (t − start)) v.
pub(super) struct Basis<T> {
    pub(super) form: Form,
    pub(super) terms: [[T; 4]; TERMS],
    pub(super) shift: T,
    /// Bounds on |u| and |v|.
    pub(super) peaks: [f64; 2],
    /// A bound on the change in u that a unit change in u′ causes within the panel, growth aside.
    pub(super) reach: f64,
    /// A bound on the slope that a u of size 1 gains within the panel.
    pub(super) turning: f64,
    /// The solver's own error, as one in q.
    pub(super) defect: Defect,
    /// The degree that the solutions needed, which guides the length of the next panel.
    pub(super) degree: usize,
}

/// Lays four series side by side, to be summed together.
#[inline]
pub(super) fn interleaved<T: Scalar, U: Scalar + Into<T>>(
    series: [&Series<U>; 4],
) -> [[T; 4]; TERMS] {
    let mut terms = [[T::ZERO; 4]; TERMS];
    for k in 0..TERMS {
        for j in 0..4 {
            terms[k][j] = series[j].0[k].into();
        }
    }
    terms
}

/// A basis, applied to the state at the panel's start.
pub(super) struct Transfer<'a, T> {
    basis: &'a Basis<T>,
    start: f64,
    half: f64,
    degree: usize,
    /// From (u, u′) at the start to the multiples of the basis, and the state as (u, u′).
    inverse: Matrix<T>,
    state: State<T>,
    added: Errors<T>,
    /// The rounding in y′ that the shift causes.
    shift_rounding: f64,
    /// Whether shorter panels would remove most of the error.
    pub(super) is_reducible: bool,
}

impl<'a, T: Scalar> Transfer<'a, T> {
    /// `defects` are those of the panel's q and p.
    pub(super) fn new(
        basis: &'a Basis<T>,
        span: &Span,
        defects: [Defect; 2],
        [y, dy]: State<T>,
    ) -> Self {
        let nothing = Ellipse::with_axes([0.0; 2]);
        let is_used = |terms: &[T; 4]| *terms != [T::ZERO; 4];
        let mut this = Self {
            basis,
            start: span.start,
            half: span.half,
            degree: basis.terms.iter().rposition(is_used).unwrap_or(0),
            inverse: [[T::ZERO; 2]; 2],
            state: [y, dy - basis.shift * y],
            added: Errors {
                systematic: nothing,
                random: nothing,
            },
            shift_rounding: 0.0,
            is_reducible: false,
        };
        let [[u, v], [du, dv]] = this.basis_at(TwoFloat::from(0.0));
        let per_wronskian = (u * dv - v * du).recip();
        this.inverse = [[dv, -v], [-du, u]].map(|row| row.map(|entry| entry * per_wronskian));

        // The size of the solution over the panel, were there no cancellation between u and v.
        let part = |j: usize, k: usize| (this.inverse[j][k] * this.state[k]).times(basis.peaks[j]);
        let squares = [part(0, 0), part(0, 1), part(1, 0), part(1, 1)].map(T::square);
        let size = squares.iter().sum::<f64>().sqrt();
        let slope = this.state[1].size() + size * basis.turning;
        let shifted = basis.shift.size() * size;
        let defect = Defect::default()
            .plus(basis.defect.plus(defects[Q], 1.0), size)
            .plus(defects[P], slope + shifted);
        // An error in q changes y′ by its integral against y.
        let effect = |defect: f64, rounding: f64| {
            let kick = defect * span.width() + rounding * shifted;
            Ellipse::with_axes([
                kick * basis.reach + rounding * size,
                kick + rounding * slope,
            ])
        };
        this.added = Errors {
            systematic: effect(defect.systematic(), STEP_BIAS),
            random: effect(defect.scatter, STEP_SCATTER),
        };
        this.shift_rounding = STEP_SCATTER * shifted;
        this.is_reducible = defect.is_reducible();
        this
    }

    /// [[u, v], [u′, v′]].
    fn basis_at(&self, elapsed: TwoFloat) -> Matrix<T> {
        let x = elapsed.hi() / self.half - 1.0;
        let sums = clenshaw(self.degree, |k| self.basis.terms[k], [x; 4]);
        match self.basis.form {
            Form::Direct => [[sums[0], sums[1]], [sums[2], sums[3]]],
            Form::Polar { rate } => {
                let [w, dw, drift, _] = sums.map(T::re);
                let turn = turn(rate * elapsed + drift);
                let (cos, sin, rate) = (turn.re, turn.im, rate.hi());
                let rows = [
                    [w * cos, w * sin / rate],
                    [dw * cos - rate * sin / w, dw * sin / rate + cos / w],
                ];
                rows.map(|row| row.map(Into::into))
            }
        }
    }

    pub(super) fn to(&self, time: f64) -> Leg<T> {
        let elapsed = TwoFloat::new_sub(time, self.start);
        let matrix = product(&self.basis_at(elapsed), self.inverse);
        let (state, shift) = (apply(&matrix, self.state), self.basis.shift);
        if shift == T::ZERO {
            return Leg {
                state,
                matrix,
                doublings: 0.0,
                added: self.added,
            };
        }
        let zero = Complex64::new(0.0, 0.0);
        let (logarithm, turn) = Rate::new(shift.into(), zero).after(elapsed, zero);
        let (modulus, doublings) = split_exp(logarithm);
        let factor = T::from_complex(turn * modulus);
        let to_y = [[factor, T::ZERO], [factor * shift, factor]];
        let from_y = [[T::one(), T::ZERO], [-shift, T::one()]];
        let rounding = Ellipse::with_axes([0.0, modulus * self.shift_rounding]);
        Leg {
            state: apply(&to_y, state),
            matrix: product(&to_y, product(&matrix, from_y)),
            doublings,
            added: Errors {
                systematic: self.added.systematic.mapped(&to_y),
                random: self.added.random.mapped(&to_y).blend(1.0, &rounding, 1.0),
            },
        }
    }
}
