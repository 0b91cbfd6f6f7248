//! Integrals of log|z0 - z| and 1 / (z0 - z) against a panel's density, for targets z0 close to it.
//!
//! The singularity is swapped for one in the parameter (af Klinteberg and Barnett). With x0 the
//! complex root of z(x) = z0, z(x) - z0 = (x - x0) D(x), and D has no zero nearby. The Gauss rule
//! integrates the terms in D, and those in x - x0 are Legendre functions of the second kind. D
//! comes from synthetic division, so nothing cancels however close the target is, even to a node.
//! Each lane of a register holds one target.

use crate::Complex64;
use crate::boundary::geometry::panel::Panel;
use crate::boundary::geometry::piece::MOST_DEGREE;
use crate::boundary::geometry::rule::{NEAR_ELLIPSE, Nodes, Shape};
use crate::numerics::simd::Lanes;
use crate::numerics::simd::complex_lanes::ComplexLanes;
use pulp::Simd;
use std::f64::consts::LN_2;

/// Newton's method starts within about 0.5 of the root, and needs half as many steps as this.
const MOST_STEPS: usize = 12;
/// After a step with a smaller square, the root is right to rounding.
const LAST_STEP_SQUARED: f64 = 1e-16;
/// A target exactly on a panel's end is moved by this. Both neighbours move it alike, so that
/// their logarithms cancel.
const NUDGE: Complex64 = Complex64::new(0.8e-130, 0.53e-130);

/// The preimages of some targets.
pub(crate) struct Preimage<S: Simd> {
    x: ComplexLanes<S>,
    /// Under 1 in the lanes whose preimage is in the near ellipse. The others hold no root.
    pub(crate) excess: Lanes<S>,
}

impl<S: Simd> Preimage<S> {
    /// For targets at `offset` from the panel's centre.
    #[inline(always)]
    pub(crate) fn new(panel: &Panel, offset: ComplexLanes<S>) -> Self {
        let simd = offset.re.simd;
        let mut root = Self::confined(offset * ComplexLanes::splat(simd, panel.powers[1].inv()));
        // A lane stops by itself, so that a target's result does not depend on its companions.
        let mut unsettled = offset.re.constant(1.0);
        for count in 0..MOST_STEPS {
            let zero = ComplexLanes::splat(simd, Complex64::ZERO);
            let (mut value, mut slope) = (zero, zero);
            for &power in panel.powers.iter().rev() {
                slope = slope.mul_add(root.x, value);
                value = value.mul_add(root.x, ComplexLanes::splat(simd, power));
            }
            let step = (value - offset) * slope.recip();
            let (next, mut change) = (Self::confined(root.x - step), step.norm_sqr());
            if count > 0 {
                // Twice running outside the ellipse, the root is outside, or on the rim at worst.
                change = root.excess.min(next.excess).if_less(1.0, change, 0.0);
            }
            root.x = ComplexLanes::if_less(unsettled, LAST_STEP_SQUARED, root.x, next.x);
            root.excess = unsettled.if_less(LAST_STEP_SQUARED, root.excess, next.excess);
            unsettled = unsettled.if_less(LAST_STEP_SQUARED, unsettled, change);
            if simd.reduce_max_f64s(unsettled.raw) < LAST_STEP_SQUARED {
                break;
            }
        }
        root
    }

    /// Draws x back into the ellipse, where the panel's polynomial is tame.
    #[inline(always)]
    fn confined(x: ComplexLanes<S>) -> Self {
        let stretched =
            ComplexLanes::new(x.re * NEAR_ELLIPSE.0.recip(), x.im * NEAR_ELLIPSE.1.recip());
        let excess = stretched.norm_sqr();
        Self {
            x: x.scale(excess.constant(1.0) / excess.max(1.0).sqrt()),
            excess,
        }
    }
}

/// What a unit charge at each of N nodes gives, through the density that it stands for.
pub(crate) struct Singular<S: Simd, const N: usize> {
    /// The integral of log|z0 - z|.
    pub(crate) logarithm: [Lanes<S>; N],
    /// The integral of 1 / (z0 - z), if asked for.
    pub(crate) pole: [ComplexLanes<S>; N],
    /// z0 less the node.
    pub(crate) separation: [ComplexLanes<S>; N],
}

impl<S: Simd, const N: usize> Singular<S, N> {
    /// `to_ends` leads from the targets to the panel's two ends. `off` is 0 for a target on the
    /// panel that wants the mean of its two sides, and otherwise 1.
    #[inline(always)]
    pub(crate) fn new(
        panel: &Panel,
        nodes: &Nodes<N>,
        root: &Preimage<S>,
        (to_ends, off): ([ComplexLanes<S>; 2], Lanes<S>),
        with_pole: bool,
    ) -> Self {
        let (x0, simd) = (root.x, root.x.re.simd);
        let zero = ComplexLanes::splat(simd, Complex64::ZERO);
        let degree = panel.powers.len() - 1;
        let mut quotient = [zero; MOST_DEGREE + 1];
        for k in (0..degree).rev() {
            quotient[k] =
                quotient[k + 1].mul_add(x0, ComplexLanes::splat(simd, panel.powers[k + 1]));
        }
        // -1 - x0 and 1 - x0, to full relative accuracy and consistent between neighbours.
        let mut gaps = evaluate(&quotient[..degree], &[-1.0, 1.0], zero);
        for side in 0..2 {
            let nudge = ComplexLanes::splat(simd, NUDGE);
            let square = to_ends[side].norm_sqr();
            gaps[side] = ComplexLanes::if_less(square, NUDGE.norm_sqr(), nudge, to_ends[side])
                * gaps[side].recip();
        }
        let (log_moments, pole_moments) = moments::<S, N>(panel.rule().shape, x0, (gaps, off));

        let factors = evaluate(&quotient[..degree], &nodes.x, zero);
        let mut found = Self {
            logarithm: [zero.re; N],
            pole: [zero; N],
            separation: [zero; N],
        };
        for j in 0..N {
            let mut sum = factors[j].norm_sqr().ln_normal() * 0.5;
            for k in 0..N {
                sum = log_moments[k].mul_add(nodes.series[j][k], sum);
            }
            found.logarithm[j] = sum;
            found.separation[j] = ComplexLanes::new(x0.re - nodes.x[j], x0.im) * factors[j];
        }
        if with_pole {
            // With D(x) = z'(x0) + (x - x0) E(x), 1 / (z0 - z) = (E / D - 1 / (x - x0)) / z'(x0).
            for k in (0..degree).rev() {
                quotient[k] = quotient[k + 1].mul_add(x0, quotient[k]);
            }
            let inverse_slope = quotient[0].recip();
            let rests = evaluate(&quotient[1..degree], &nodes.x, zero);
            for j in 0..N {
                let mut sum = rests[j] * factors[j].recip();
                for k in 0..N {
                    sum = pole_moments[k].scale_add(-nodes.series[j][k], sum);
                }
                found.pole[j] = sum * inverse_slope;
            }
        }
        found
    }
}

/// A polynomial at an even number of real points.
#[inline(always)]
fn evaluate<S: Simd, const N: usize>(
    powers: &[ComplexLanes<S>],
    x: &[f64; N],
    zero: ComplexLanes<S>,
) -> [ComplexLanes<S>; N] {
    let mut values = [zero; N];
    // Two at a time, to hide the latency of each sum.
    for j in (0..N).step_by(2) {
        let (mut first, mut second) = (zero, zero);
        for &power in powers.iter().rev() {
            first = first.scale_add(x[j], power);
            second = second.scale_add(x[j + 1], power);
        }
        (values[j], values[j + 1]) = (first, second);
    }
    values
}

/// The integrals of log|x - x0| and of 1 / (x - x0) against the shape's orthogonal polynomials.
#[inline(always)]
fn moments<S: Simd, const N: usize>(
    shape: Shape,
    x0: ComplexLanes<S>,
    (gaps, off): ([ComplexLanes<S>; 2], Lanes<S>),
) -> ([Lanes<S>; N], [ComplexLanes<S>; N]) {
    let (sign, to_tip, to_other) = match shape {
        Shape::Plain => return legendre_moments(x0, (gaps, off), 1),
        Shape::TipAtStart => (1.0, gaps[0], gaps[1]),
        Shape::TipAtEnd => (-1.0, gaps[1], gaps[0]),
    };
    // x - x0 = ±2 (s - s0) (s + s0), and the two factors make one integral over [-1, 1].
    let s0 = to_tip.scale(-0.5 * sign).sqrt();
    let beyond = ComplexLanes::new(s0.re + 1.0, s0.im);
    let gaps = [
        beyond.scale(-1.0),
        to_other.scale(0.5 * sign) * beyond.recip(),
    ];
    let (mut logarithms, mut poles) = legendre_moments::<S, N>(s0, (gaps, off), 2);
    logarithms[0] += LN_2;
    let factor = s0.recip().scale(0.25 * sign);
    for k in 0..N {
        poles[k] = poles[k] * factor;
    }
    (logarithms, poles)
}

/// The same against every `stride`th Legendre polynomial, given -1 - x0 and 1 - x0.
///
/// The recurrence is run upward. Its error grows as P_k(x0) does, but a resolved density's
/// coefficients fall faster.
#[inline(always)]
fn legendre_moments<S: Simd, const N: usize>(
    x0: ComplexLanes<S>,
    ([start, end], off): ([ComplexLanes<S>; 2], Lanes<S>),
    stride: usize,
) -> ([Lanes<S>; N], [ComplexLanes<S>; N]) {
    let (log_start, turn) = (start.norm_sqr().ln_normal(), end * start.conj());
    let mut previous = ComplexLanes::new(
        (end.norm_sqr().ln_normal() - log_start) * 0.5,
        turn.im.atan2(turn.re) * off,
    );
    let mut logarithms = [(end * previous).re + log_start - 2.0; N];
    let mut poles = [previous; N];
    let mut current = x0 * previous;
    current.re += 2.0;
    for index in 1..N {
        for k in stride * (index - 1) + 1..=stride * index {
            let (k, step) = (k as f64, 1.0 / (k + 1) as f64);
            let next = x0
                .scale((2.0 * k + 1.0) * step)
                .mul_add(current, previous.scale(-k * step));
            logarithms[index] = (previous.re - next.re) * (2.0 * k + 1.0).recip();
            poles[index] = current;
            (previous, current) = (current, next);
        }
    }
    (logarithms, poles)
}
