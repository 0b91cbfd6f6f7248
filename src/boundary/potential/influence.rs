//! The field of a unit charge at each node of a panel, at a few targets anywhere in the plane.
//!
//! The Green's function is -log r / 2π or (i/4) H0(k r). Far from the panel its Gauss rule serves.
//! Near it the singular factors are integrated exactly: for Helmholtz on twice the nodes, since
//! the logarithm there comes with a Bessel function.

use super::near::{Preimage, Singular};
use crate::Complex64;
use crate::boundary::geometry::panel::Panel;
use crate::boundary::geometry::point::Point;
use crate::boundary::geometry::rule::{FINE_ORDER, Nodes, ORDER};
use crate::numerics::multipole::cylinder::green::{Green, LOG_FACTOR, quarter_i};
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::{Lanes, MAX_LANES, dispatch};
use crate::numerics::special::hankel::Hankel;
use pulp::{Simd, WithSimd};

/// Targets served at once.
pub(crate) const BATCH: usize = MAX_LANES;

/// With less phase than this in half a panel, a Bessel function adds little to a density's degree.
const LITTLE_PHASE: f64 = 0.2;

/// A complex number for each target.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Row {
    pub(crate) re: [f64; BATCH],
    pub(crate) im: [f64; BATCH],
}

impl Row {
    /// The targets less a point. Spare lanes repeat the last target.
    #[inline(always)]
    fn offsets(targets: &[Point], origin: Point) -> Self {
        let mut row = Self::default();
        for lane in 0..BATCH {
            let offset = targets[lane.min(targets.len() - 1)].minus(origin);
            (row.re[lane], row.im[lane]) = (offset.re, offset.im);
        }
        row
    }

    #[inline(always)]
    pub(crate) fn at(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re[lane], self.im[lane])
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, lane: usize) -> ComplexLanes<S> {
        ComplexLanes::new(
            Lanes::load(simd, &self.re[lane..]),
            Lanes::load(simd, &self.im[lane..]),
        )
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, lane: usize, value: ComplexLanes<S>) {
        value.re.store(&mut self.re[lane..]);
        value.im.store(&mut self.im[lane..]);
    }
}

/// The value, and perhaps the x and y derivatives, for each node and target.
pub(crate) struct Influence<'a> {
    pub(crate) green: &'a Green,
    pub(crate) gradient: bool,
    /// 0 for each target that is on the panel and wants the mean of its two sides, and otherwise 1.
    pub(crate) off: [f64; BATCH],
    pub(crate) parts: [[Row; ORDER]; 3],
}

impl<'a> Influence<'a> {
    pub(crate) fn new(green: &'a Green, gradient: bool) -> Self {
        Self {
            green,
            gradient,
            off: [1.0; BATCH],
            parts: Default::default(),
        }
    }

    /// How many of `parts` are computed.
    pub(crate) fn count(&self) -> usize {
        if self.gradient { 3 } else { 1 }
    }

    /// For one to [`BATCH`] targets.
    pub(crate) fn compute(&mut self, panel: &Panel, targets: &[Point]) {
        dispatch(Compute(self, panel, targets));
    }

    /// Takes away what the fast sum gives for this panel: point charges at the nodes as they are
    /// rounded, seen from the rounded targets. Returns the least distance between the two, but 0.
    pub(crate) fn discount(&mut self, nodes: &[Complex64], targets: &[Point]) -> [f64; BATCH] {
        dispatch(Discount(self, nodes, targets))
    }

    /// Adds the field of these charges to `sums`.
    pub(crate) fn apply(&self, charges: &[Complex64], sums: &mut [Row; 3]) {
        let terms = [0, 1, 2].map(|part| (part, charges, part));
        self.combine(&terms[..self.count()], sums);
    }

    /// For each term, adds one of the parts, times some charges, to one of the sums.
    pub(crate) fn combine(&self, terms: &[(usize, &[Complex64], usize)], sums: &mut [Row; 3]) {
        dispatch(Combine(self, terms, sums));
    }

    /// The x and y derivatives of the field of a unit charge at a point, or 0 within `hush` of it.
    pub(crate) fn slopes(&self, point: Point, hush: f64, targets: &[Point]) -> [Row; 2] {
        dispatch(Slopes(self.green, Row::offsets(targets, point), hush))
    }

    /// The Gauss rule's terms.
    #[inline(always)]
    fn far<S: Simd>(&mut self, panel: &Panel, offset: ComplexLanes<S>, lane: usize) {
        let simd = offset.re.simd;
        for j in 0..ORDER {
            let separation = offset - ComplexLanes::splat(simd, panel.offsets[j]);
            if self.green.is_laplace() {
                self.set_real(j, lane, point_charge(separation, self.gradient));
                continue;
            }
            // A target on a node is near, and this term is then replaced.
            let square = separation.norm_sqr().max(f64::MIN_POSITIVE);
            let [value, radial] = self.green.lanes(square, self.gradient);
            self.parts[0][j].store(lane, value);
            if self.gradient {
                self.parts[1][j].store(lane, radial.scale(separation.re));
                self.parts[2][j].store(lane, radial.scale(separation.im));
            }
        }
    }

    #[inline(always)]
    fn set_real<S: Simd>(&mut self, node: usize, lane: usize, terms: [Lanes<S>; 3]) {
        for part in 0..self.count() {
            terms[part].store(&mut self.parts[part][node].re[lane..]);
        }
    }

    #[inline(always)]
    fn real<S: Simd>(&self, simd: S, part: usize, node: usize, lane: usize) -> Lanes<S> {
        Lanes::load(simd, &self.parts[part][node].re[lane..])
    }

    /// Replaces the terms of the targets that are near.
    #[inline(always)]
    fn near<S: Simd>(
        &mut self,
        panel: &Panel,
        root: &Preimage<S>,
        to_ends: [ComplexLanes<S>; 2],
        lane: usize,
    ) {
        let (rule, simd) = (panel.rule(), root.excess.simd);
        let to_ends = (to_ends, Lanes::load(simd, &self.off[lane..]));
        let Green::Helmholtz(k, hankel) = self.green else {
            let found = Singular::new(panel, &rule.nodes, root, to_ends, self.gradient);
            for j in 0..ORDER {
                let mut terms = [found.logarithm[j], found.pole[j].re, -found.pole[j].im];
                for part in 0..self.count() {
                    let far = self.real(simd, part, j, lane);
                    terms[part] = root.excess.if_less(1.0, terms[part] * LOG_FACTOR, far);
                }
                self.set_real(j, lane, terms);
            }
            return;
        };
        let zero = ComplexLanes::splat(simd, Complex64::ZERO);
        let (mut terms, wave) = ([[zero; ORDER]; 3], (*k, &**hankel, self.gradient));
        if k.l1_norm() * panel.half_length() < LITTLE_PHASE {
            terms = near_waves(wave, panel, &rule.nodes, root, to_ends);
        } else {
            let fine = near_waves(wave, panel, &rule.fine, root, to_ends);
            for part in 0..self.count() {
                for j in (0..ORDER).step_by(4) {
                    let mut sums = [zero; 4];
                    for i in 0..FINE_ORDER {
                        for n in 0..4 {
                            sums[n] = fine[part][i].scale_add(rule.to_fine[i][j + n], sums[n]);
                        }
                    }
                    terms[part][j..j + 4].copy_from_slice(&sums);
                }
            }
        }
        for part in 0..self.count() {
            for j in 0..ORDER {
                let row = &mut self.parts[part][j];
                let far = row.load(simd, lane);
                row.store(
                    lane,
                    ComplexLanes::if_less(root.excess, 1.0, terms[part][j], far),
                );
            }
        }
    }
}

/// Helmholtz's value, and perhaps gradient, for a unit charge at each of N nodes.
#[inline(always)]
fn near_waves<S: Simd, const N: usize>(
    (k, hankel, gradient): (Complex64, &Hankel, bool),
    panel: &Panel,
    nodes: &Nodes<N>,
    root: &Preimage<S>,
    to_ends: ([ComplexLanes<S>; 2], Lanes<S>),
) -> [[ComplexLanes<S>; N]; 3] {
    let (found, simd) = (
        Singular::new(panel, nodes, root, to_ends, gradient),
        root.excess.simd,
    );
    let mut terms = [[ComplexLanes::splat(simd, Complex64::ZERO); N]; 3];
    for i in 0..N {
        let (separation, log) = (found.separation[i], found.logarithm[i] * LOG_FACTOR);
        let r = separation.norm_sqr().max(f64::MIN_POSITIVE).sqrt();
        if !gradient {
            let ([bessel], [rest]) = hankel.split_lanes::<S, 1>(r);
            terms[0][i] = bessel.scale_add(log, quarter_i(rest));
            continue;
        }
        let (bessel, rest) = hankel.split_lanes::<S, 2>(r);
        terms[0][i] = bessel[0].scale_add(log, quarter_i(rest[0]));
        let radial = bessel[1].scale_add(log, quarter_i(rest[1])) * ComplexLanes::splat(simd, -k);
        let direction = separation.scale(r.constant(1.0) / r);
        (terms[1][i], terms[2][i]) = (radial.scale(direction.re), radial.scale(direction.im));
        terms[1][i].re += found.pole[i].re * LOG_FACTOR;
        terms[2][i].re += found.pole[i].im * -LOG_FACTOR;
    }
    terms
}

/// Laplace's Green's function and its gradient. Like the fast sum, it gives 0 at no separation.
#[inline(always)]
fn point_charge<S: Simd>(separation: ComplexLanes<S>, gradient: bool) -> [Lanes<S>; 3] {
    let square = separation.norm_sqr();
    let square = square.if_less(f64::MIN_POSITIVE, 1.0, square);
    let mut terms = [square.ln_normal() * (0.5 * LOG_FACTOR); 3];
    if gradient {
        let factor = square.constant(LOG_FACTOR) / square;
        (terms[1], terms[2]) = (separation.re * factor, separation.im * factor);
    }
    terms
}

struct Compute<'a, 'b>(&'a mut Influence<'b>, &'a Panel, &'a [Point]);

impl WithSimd for Compute<'_, '_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(influence, panel, targets) = self;
        let offsets = Row::offsets(targets, panel.centre);
        for lane in (0..targets.len()).step_by(S::F64_LANES) {
            let offset = offsets.load(simd, lane);
            if simd.reduce_min_f64s(offset.norm_sqr().raw) > panel.reach * panel.reach {
                influence.far(panel, offset, lane);
                continue;
            }
            let root = Preimage::new(panel, offset);
            if !(simd.reduce_max_f64s(root.excess.raw) < 1.0) {
                influence.far(panel, offset, lane);
            }
            if simd.reduce_min_f64s(root.excess.raw) < 1.0 {
                let mut to_ends = [offset; 2];
                for side in 0..2 {
                    let from_end = Row::offsets(targets, panel.span.ends[side]);
                    to_ends[side] = from_end.load(simd, lane).scale(-1.0);
                }
                influence.near(panel, &root, to_ends, lane);
            }
        }
    }
}

struct Discount<'a, 'b>(&'a mut Influence<'b>, &'a [Complex64], &'a [Point]);

impl WithSimd for Discount<'_, '_> {
    type Output = [f64; BATCH];
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> [f64; BATCH] {
        let Self(influence, nodes, targets) = self;
        let (mut rounded, mut closest) = (Row::default(), [0.0; BATCH]);
        for (lane, target) in targets.iter().enumerate() {
            (rounded.re[lane], rounded.im[lane]) = (target.high.re, target.high.im);
        }
        for lane in (0..targets.len()).step_by(S::F64_LANES) {
            let mut least = Lanes::splat(simd, f64::INFINITY);
            for j in 0..ORDER {
                let separation = rounded.load(simd, lane) - ComplexLanes::splat(simd, nodes[j]);
                let square = separation.norm_sqr();
                least = square.if_less(f64::MIN_POSITIVE, least, least.min(square));
                let mut terms = point_charge(separation, influence.gradient);
                for part in 0..influence.count() {
                    terms[part] = influence.real(simd, part, j, lane) - terms[part];
                }
                influence.set_real(j, lane, terms);
            }
            least.sqrt().store(&mut closest[lane..]);
        }
        closest
    }
}

struct Combine<'a, 'b>(
    &'a Influence<'b>,
    &'a [(usize, &'a [Complex64], usize)],
    &'a mut [Row; 3],
);

impl WithSimd for Combine<'_, '_> {
    type Output = ();
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(influence, terms, sums) = self;
        for &(part, charges, into) in terms {
            for lane in (0..BATCH).step_by(S::F64_LANES) {
                // Two sums, to hide the latency of each.
                let mut pair = [ComplexLanes::splat(simd, Complex64::ZERO); 2];
                for j in 0..ORDER {
                    let term = influence.parts[part][j].load(simd, lane);
                    let charge = ComplexLanes::splat(simd, charges[j]);
                    pair[j % 2] = match influence.green {
                        Green::Laplace => charge.scale_add(term.re, pair[j % 2]),
                        _ => term.mul_add(charge, pair[j % 2]),
                    };
                }
                sums[into].store(lane, sums[into].load(simd, lane) + pair[0] + pair[1]);
            }
        }
    }
}

struct Slopes<'a>(&'a Green, Row, f64);

impl WithSimd for Slopes<'_> {
    type Output = [Row; 2];
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> [Row; 2] {
        let (Self(green, offsets, hush), mut slopes) = (self, [Row::default(); 2]);
        let least = (hush * hush).max(f64::MIN_POSITIVE);
        for lane in (0..BATCH).step_by(S::F64_LANES) {
            let offset = offsets.load(simd, lane);
            let [_, radial] = green.lanes(offset.norm_sqr().max(least), true);
            let zero = ComplexLanes::splat(simd, Complex64::ZERO);
            let radial = ComplexLanes::if_less(offset.norm_sqr(), least, zero, radial);
            slopes[0].store(lane, radial.scale(offset.re));
            slopes[1].store(lane, radial.scale(offset.im));
        }
        slopes
    }
}
