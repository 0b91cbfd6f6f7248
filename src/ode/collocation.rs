//! Spectral collocation, for a panel of at most two oscillations or a few e-foldings.
//!
//! The unknown is y″, so the equation is an integral one and well conditioned (Greengard, 1991).
//! Both solutions start from the panel's centre, which quarters the rounding error. The factor
//! exp(−p t / 2), with p at the centre, is taken out first, so that critical damping costs nothing.

use super::basis::{Basis, Form, interleaved};
use super::elimination::{INTEGRALS, System};
use super::exponential::quadratic;
use super::panel::{Allowance, Defect, P, Panel, Q};
use super::scalar::Scalar;
use super::series::{NODES, POINTS, Series, Values, greatest, largest};
use std::array::from_fn;

/// The most radians in a panel: a sine of that length needs the whole degree.
const MAX_PHASE: f64 = 12.0;

/// The most e-foldings in a panel. Its small values carry the rounding error of its large ones.
const MAX_GROWTH: f64 = 3.0;

/// Rounding in the linear solve, as a relative error in q.
const SOLVE_ROUNDING: f64 = f64::EPSILON;

/// The equation u″ + p u′ + q u = 0 for u = y exp(−shift t).
pub(super) struct Shifted<T> {
    shift: T,
    p: Values<T>,
    q: Values<T>,
    /// The largest |p| and |q|, and the square of the fastest growth that q causes.
    p_size: f64,
    q_size: f64,
    growth_square: f64,
}

impl<T: Scalar> Shifted<T> {
    #[inline]
    pub(super) fn new(panel: &Panel<T>) -> Self {
        let fit = &panel.q;
        let mut this = Self {
            shift: T::ZERO,
            p: [T::ZERO; POINTS],
            q: fit.offsets.map(|offset| fit.centre + offset),
            p_size: 0.0,
            q_size: fit.size,
            growth_square: (-fit.least).max(0.0),
        };
        if let Some(p) = panel.damping() {
            let shift = p.centre.times(-0.5);
            let centre =
                T::from_complex(quadratic(shift.into(), p.centre.into(), fit.centre.into()));
            this.q = from_fn(|j| centre + (fit.offsets[j] + shift * p.offsets[j]));
            (this.shift, this.p, this.p_size) = (shift, p.offsets, largest(&p.offsets));
        }
        if !fit.is_real || panel.damping().is_some() {
            let moduli = this
                .q
                .map(|q| if q.im() == 0.0 { q.size() } else { q.abs() });
            this.q_size = largest(&moduli);
            this.growth_square = 0.5 * greatest(|j| moduli[j] - this.q[j].re());
        }
        this
    }

    /// The size of the shift.
    pub(super) fn rate(&self) -> f64 {
        self.shift.size()
    }

    /// The longest panel that collocation takes on, where the equation is as on this one.
    pub(super) fn longest_panel(&self) -> f64 {
        (MAX_PHASE / (self.q_size.sqrt() + self.p_size)).min(self.longest_growth())
    }

    /// The same, for growth alone.
    pub(super) fn longest_growth(&self) -> f64 {
        MAX_GROWTH / (self.growth_square.sqrt() + 0.5 * self.p_size)
    }

    /// `None` if the solutions are not resolved to within the allowance.
    pub(super) fn basis(&self, panel: &Panel<T>, allowance: &Allowance) -> Option<Basis<T>> {
        let (half, nodes) = (panel.span.half, &*NODES);
        // u″ and v″ / half, where u = 1 and v = t − centre to first order.
        let system = System {
            rows: &INTEGRALS,
            factors: [
                &self.p.map(|p| p.times(half)),
                &self.q.map(|q| q.times(half).times(half)),
            ],
            sides: [
                self.q.map(|q| -q),
                from_fn(|j| -self.q[j].times(nodes[j]) - self.p[j].times(half.recip())),
            ],
        };
        let [ddu, ddv] = system.solve().each_ref().map(Series::interpolating);

        // What an error in p weighs, beside one in q.
        let slope = self.shift.size() + self.q_size.sqrt() + half.recip();
        let allowed = allowance.coefficients[Q] + slope * allowance.coefficients[P];
        let level = allowed.max(2.0 * panel.weigh(slope, |fit| fit.rounding().max(fit.tail)));
        if !(ddu.tail() <= level && ddv.tail() <= level) {
            return None;
        }
        let du = ddu.integral(half, T::ZERO);
        let dv = Series(ddv.0.map(|c| c.times(half))).integral(half, T::one());
        let (u, v) = (du.integral(half, T::one()), dv.integral(half, T::ZERO));
        let size = self.q_size + self.p_size * slope;
        let rounding = Defect {
            truncation: 0.0,
            // Growth cancels in the solve, as oscillation does not.
            bias: SOLVE_ROUNDING * (0.5 * size).max(2.0 * self.growth_square),
            scatter: 2.0 * SOLVE_ROUNDING * size,
        };
        let noise = 2.0 * panel.weigh(slope, |fit| fit.noise);
        let peaks = [&u, &v].map(|series| {
            let values = series.values();
            let peak = largest(&values);
            peak * greatest(|j| values[j].times(peak.recip()).square()).sqrt()
        });
        let degree_of = |series: &Series<T>| series.degree_above(0.5 * level);
        Some(Basis {
            form: Form::Direct,
            terms: interleaved::<T, T>([&u, &v, &du, &dv]),
            shift: self.shift,
            peaks,
            reach: peaks[1] / peaks[0],
            turning: (self.q_size * 2.0 * half).min(self.q_size.sqrt()),
            defect: rounding.plus(Defect::of_tail(ddu.tail().max(ddv.tail()), noise), 1.0),
            degree: degree_of(&ddu).max(degree_of(&ddv)),
        })
    }
}
