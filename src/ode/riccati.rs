//! Two modes exp ∫x, for a panel of any number of oscillations or e-foldings.
//!
//! x = y′/y solves Riccati's equation x′ + x² + p x + q = 0, which has a slowly varying solution near
//! each root of x² + p x + q. Moving x′ to the right-hand side and iterating gains an order a step.
//! The iteration is only asymptotic, but its last change gives the error in q that it leaves.
//!
//! Each mode has its own error, since one may be far the slower, or outgrow the other.

use super::bound::{Ellipse, Errors, Leg, STEP_BIAS, STEP_SCATTER};
use super::exponential::{Rate, quadratic, split_exp};
use super::panel::{Allowance, Defect, P, Panel, Q, Span};
use super::phase_function::DRIFT_ROUNDING;
use super::scalar::{Scalar, State};
use super::series::{POINTS, Series, TERMS, Values, clenshaw, greatest, largest, mean_size};
use crate::Complex64;
use std::array::from_fn;
use twofloat::TwoFloat;

/// The least that the modes must part across a panel, in radians or e-foldings. With less,
/// differentiation amplifies noise more than the iteration damps it.
const MIN_PARTING: f64 = 12.0;

/// An iteration that gains less than this a step has reached its smallest term, or rounding.
const LEAST_GAIN: f64 = 1.5;

/// The most e-foldings by which one mode may gain on the other and then fall back within a panel.
const MAX_REVERSAL: f64 = 1.0;

const ZERO: Complex64 = Complex64::new(0.0, 0.0);

/// The principal square root of a number near 1 in size, with a positive real part.
fn root(z: Complex64) -> Complex64 {
    let re = (0.5 * (z.norm_sqr().sqrt() + z.re)).sqrt();
    Complex64::new(re, 0.5 * z.im / re)
}

/// The roots of x² + p x + q at a panel's centre.
pub(super) struct Roots {
    p: Complex64,
    q: Complex64,
    /// The one with the greater real part first.
    pub(super) x: [Complex64; 2],
    /// The first less the second.
    pub(super) gap: Complex64,
}

impl Roots {
    pub(super) fn at_centre<T: Scalar>(panel: &Panel<T>) -> Self {
        let p = panel.damping().map_or(ZERO, |p| p.centre.into());
        let q: Complex64 = panel.q.centre.into();
        let gap = 2.0 * (-quadratic(-0.5 * p, p, q)).sqrt();
        let mut x = [0.5 * (gap - p), -0.5 * (gap + p)];
        // The smaller root suffers cancellation, which the product of the two does not.
        for (small, large) in [(0, 1), (1, 0)] {
            if 2.0 * x[small].l1_norm() < x[large].l1_norm() {
                x[small] = q.fdiv(x[large]);
            }
        }
        Self { p, q, x, gap }
    }
}

#[derive(Clone, Copy)]
struct Mode {
    /// The root at the centre, and the same to twice the precision.
    root: Complex64,
    rate: Rate,
    /// x − `root`.
    excess: Series<Complex64>,
    /// The largest |x|.
    size: f64,
    /// The iteration's error, as one in q.
    defect: Defect,
    degree: usize,
}

pub(super) struct Modes {
    roots: [Complex64; 2],
    rates: [Rate; 2],
    /// The `excess` of each, and then its integral from the start.
    terms: [[Complex64; 4]; TERMS],
    sizes: [f64; 2],
    defects: [Defect; 2],
    /// The least distance between the modes' x.
    least_gap: f64,
    /// The time over which a disturbance of one mode gathers in the other, with any reversal.
    memory: f64,
    /// The degree that the modes needed, which guides the length of the next panel.
    pub(super) degree: usize,
}

/// The difference of the roots at the nodes, its reciprocal, and the range of its modulus.
struct Gaps {
    values: Values<Complex64>,
    inverses: Values<Complex64>,
    least: f64,
    most: f64,
}

impl Gaps {
    /// `None` if the roots come close, or turn about each other.
    fn new(roots: &Roots, [dq, dp]: &[Values<Complex64>; 2], width: f64) -> Option<Self> {
        let (inverse, modulus) = (roots.gap.finv(), roots.gap.norm());
        let change = |j: usize| (2.0 * roots.p + dp[j]) * dp[j] - 4.0 * dq[j];
        let squares: Values<Complex64> = from_fn(|j| 1.0 + change(j) * inverse * inverse);
        if !(modulus * width >= MIN_PARTING && squares.iter().all(|square| square.re > 0.0)) {
            return None;
        }
        let ratios = squares.map(root);
        let least = modulus * (-greatest(|j| -ratios[j].norm_sqr())).sqrt();
        (least * width >= MIN_PARTING).then(|| Self {
            values: ratios.map(|ratio| roots.gap * ratio),
            inverses: ratios.map(|ratio| inverse * ratio.inv()),
            least,
            most: modulus * greatest(|j| ratios[j].norm_sqr()).sqrt(),
        })
    }
}

impl Mode {
    /// The mode near root `which`. `None` unless it comes within the allowance, or to rounding.
    fn new<T: Scalar>(
        panel: &Panel<T>,
        (roots, which): (&Roots, usize),
        (gaps, [dq, dp]): (&Gaps, &[Values<Complex64>; 2]),
        allowance: &Allowance,
    ) -> Option<Self> {
        let (root, sign) = (roots.x[which], [1.0, -1.0][which]);
        // The root at each node less that at the centre, without cancellation.
        let frozen: Values<Complex64> = from_fn(|j| {
            let (linear, gap) = (sign * roots.gap + dp[j], sign * gaps.values[j]);
            if (linear + gap).l1_norm() >= (gap - linear).l1_norm() {
                let inverse = sign * gaps.inverses[j];
                -2.0 * (dp[j] * root + dq[j]) * inverse / (1.0 + linear * inverse)
            } else {
                0.5 * (gap - linear)
            }
        });
        let size = greatest(|j| (root + frozen[j]).l1_norm());
        let allowed = (allowance.coefficients[Q] + size * allowance.coefficients[P])
            .max(0.5 * allowance.rate * gaps.least);
        let rounding = f64::EPSILON * panel.weigh(size, |fit| (fit.size - fit.spread).max(0.0));
        let enough = (allowed / 16.0).max(rounding / 256.0);
        let variation = largest(&frozen);
        let noise = panel.weigh(size, |fit| fit.tail) / (2.0 * gaps.least);
        let noise = noise.max(f64::EPSILON * variation);

        let (mut correction, mut previous, mut degree) = ([ZERO; POINTS], f64::MAX, 0);
        let (excess, residual) = loop {
            let excess = Series::interpolating(&from_fn(|j| frozen[j] + correction[j]));
            degree = degree.max(excess.degree_above(noise));
            let slopes = excess.truncated(degree).derivative(panel.span.half.recip());
            let mut residuals = slopes.values();
            for j in 0..POINTS {
                residuals[j] += correction[j] * (correction[j] + sign * gaps.values[j]);
                correction[j] -= residuals[j] * (sign * gaps.inverses[j]);
            }
            let residual = mean_size(&residuals);
            if residual <= enough || !(LEAST_GAIN * residual < previous) {
                break (excess, residual);
            }
            previous = residual;
        };

        let tail = gaps.most * excess.tail();
        let noise = 2.0 * panel.weigh(size, |fit| fit.noise) * (gaps.most / gaps.least);
        let is_resolved = tail <= allowed || (tail <= noise && excess.has_levelled());
        if !(is_resolved && residual <= allowed.max(rounding)) {
            return None;
        }
        let defect = Defect {
            truncation: residual,
            // The rounding of a double-double.
            bias: 4.0 * f64::EPSILON * f64::EPSILON * panel.weigh(size, |fit| fit.size),
            scatter: 2.0 * DRIFT_ROUNDING * variation * gaps.most,
        };
        let low = -quadratic(root, roots.p, roots.q).fdiv(sign * roots.gap);
        Some(Self {
            root,
            rate: Rate::new(root, low),
            excess,
            size,
            defect: defect.plus(Defect::of_tail(tail, noise), 1.0),
            degree,
        })
    }

    /// The other mode of a real equation that oscillates.
    fn mirrored(&self) -> Self {
        Self {
            root: self.root.conj(),
            rate: self.rate.conj(),
            excess: Series(self.excess.0.map(|c| c.conj())),
            ..*self
        }
    }
}

impl Modes {
    /// `None` unless both modes are found.
    pub(super) fn new<T: Scalar>(
        panel: &Panel<T>,
        roots: &Roots,
        allowance: &Allowance,
    ) -> Option<Box<Self>> {
        let (width, half) = (panel.span.width(), panel.span.half);
        let dp = panel
            .damping()
            .map_or([ZERO; POINTS], |p| p.offsets.map(Into::into));
        let offsets = [panel.q.offsets.map(Into::into), dp];
        let gaps = Gaps::new(roots, &offsets, width)?;
        let mode = |which: usize| Mode::new(panel, (roots, which), (&gaps, &offsets), allowance);
        let first = mode(0)?;
        let is_mirrored = panel.fits().all(|(_, fit)| fit.is_real) && roots.gap.im != 0.0;
        let second = if is_mirrored {
            first.mirrored()
        } else {
            mode(1)?
        };

        let parting: Series<Complex64> =
            Series(from_fn(|k| first.excess.0[k] - second.excess.0[k]));
        let parting = parting.values();
        let gain = greatest(|j| roots.gap.re + parting[j].re);
        let loss = greatest(|j| -roots.gap.re - parting[j].re);
        let reversal = gain.min(loss) * width;
        if !(reversal <= MAX_REVERSAL) {
            return None;
        }
        let modes = [&first, &second];
        let drifts = modes.map(|mode| {
            let mut drift = mode.excess.integral(half, ZERO);
            drift.0[0] -= drift.at(-1.0);
            drift
        });
        let series = [&first.excess, &second.excess, &drifts[0], &drifts[1]];
        Some(Box::new(Self {
            roots: modes.map(|mode| mode.root),
            rates: modes.map(|mode| mode.rate),
            terms: from_fn(|k| series.map(|series| series.0[k])),
            sizes: modes.map(|mode| mode.size),
            defects: modes.map(|mode| mode.defect),
            least_gap: gaps.least,
            memory: width * reversal.max(0.0).exp() / (-reversal).max(1.0),
            degree: first.degree.max(second.degree),
        }))
    }

    /// Each mode's x, and the drift of its logarithm, at the point x of [−1, 1].
    fn at(&self, x: f64) -> [[Complex64; 2]; 2] {
        let sums = clenshaw(TERMS - 1, |k| self.terms[k], [x; 4]);
        [[0, 1].map(|j| self.roots[j] + sums[j]), [sums[2], sums[3]]]
    }
}

/// The state at a panel's start, as a sum of the modes.
pub(super) struct Mixture<'a> {
    modes: &'a Modes,
    span: &'a Span,
    /// From a state to its multiple of each mode.
    inverse: [[Complex64; 2]; 2],
    multiples: [Complex64; 2],
    /// The multiples, were there no cancellation in finding them.
    uncancelled: [f64; 2],
    /// Each mode's whole defect, over the gap: the rate at which its relative error grows.
    drifts: [Defect; 2],
    /// Whether shorter panels would remove most of the error.
    pub(super) is_reducible: bool,
}

impl<'a> Mixture<'a> {
    /// `defects` are those of the panel's q and p.
    pub(super) fn new<T: Scalar>(
        modes: &'a Modes,
        span: &'a Span,
        defects: [Defect; 2],
        state: State<T>,
    ) -> Self {
        let [y, dy]: State<Complex64> = state.map(Into::into);
        let [x, _] = modes.at(-1.0);
        let per_gap = (x[0] - x[1]).finv();
        let inverse = [[-x[1] * per_gap, per_gap], [x[0] * per_gap, -per_gap]];
        let drifts = [0, 1].map(|j| {
            let whole = modes.defects[j]
                .plus(defects[Q], 1.0)
                .plus(defects[P], modes.sizes[j]);
            Defect::default().plus(whole, modes.least_gap.recip())
        });
        Self {
            modes,
            span,
            inverse,
            multiples: inverse.map(|[a, b]| a * y + b * dy),
            uncancelled: inverse.map(|[a, b]| (a * y).norm() + (b * dy).norm()),
            drifts,
            is_reducible: drifts.iter().any(|drift| drift.is_reducible()),
        }
    }

    pub(super) fn to<T: Scalar>(&self, time: f64) -> Leg<T> {
        let (modes, elapsed) = (self.modes, TwoFloat::new_sub(time, self.span.start));
        let [x, drifts] = modes.at(elapsed.hi() / self.span.half - 1.0);
        let growths = [0, 1].map(|j| modes.rates[j].after(elapsed, drifts[j]));
        let leader = growths[usize::from(growths[1].0 > growths[0].0)].0;
        let (top, doublings) = split_exp(leader);
        let moduli = growths.map(|(logarithm, _)| top * (logarithm - leader).hi().exp());
        let values = [0, 1].map(|j| growths[j].1 * moduli[j]);
        let mix = |multiples: [Complex64; 2]| {
            let [first, second] = [0, 1].map(|j| multiples[j] * values[j]);
            [first + second, first * x[0] + second * x[1]].map(T::from_complex)
        };
        let columns = [0, 1].map(|k| mix(self.inverse.map(|row| row[k])));

        // A defect moves its own mode all along the panel, and feeds the other from wherever the
        // other then gains most on it.
        let sizes = self.multiples.map(|multiple| multiple.norm());
        let effect = |drift: fn(&Defect) -> f64, rounding: f64| {
            let fed = [0, 1].map(|j| drift(&self.drifts[j]) * sizes[j]);
            let [first, second] = [0, 1].map(|j| {
                let error =
                    fed[j] * self.span.width() * moduli[j] + fed[1 - j] * modes.memory * top;
                Ellipse::along(T::from_complex(x[j]), error)
            });
            let lost = [0, 1].map(|j| rounding * self.uncancelled[j] * moduli[j]);
            let slope = lost[0] * modes.sizes[0] + lost[1] * modes.sizes[1];
            // The sum of two ellipses lies within √2 of the root of their squares.
            first.blend(2.0, &second, 2.0).blend(
                1.0,
                &Ellipse::with_axes([lost[0] + lost[1], slope]),
                1.0,
            )
        };
        Leg {
            state: mix(self.multiples),
            matrix: [0, 1].map(|row| columns.map(|column| column[row])),
            doublings,
            added: Errors {
                systematic: effect(|drift| drift.systematic(), STEP_BIAS),
                random: effect(|drift| drift.scatter, STEP_SCATTER),
            },
        }
    }
}
