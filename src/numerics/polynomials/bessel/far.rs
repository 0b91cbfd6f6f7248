//! Integrals past the turning point, by Filon's rule on f times the smooth amplitude of H.

use super::stretch::Stretch;
use crate::numerics::polynomials::filon::{Frequencies, Placement};
use crate::numerics::polynomials::legendre::{NODES, Parts, Row, TABLES, series_through};
use crate::numerics::simd::complex_lanes::ComplexLanes;
use crate::numerics::simd::trig::Turns;
use crate::numerics::simd::{Lanes, MAX_LANES, dispatch};
use crate::numerics::special::bessel::BesselFunction;
use crate::numerics::special::spherical_bessel::{UPWARD_FROM, fill_upward};
use num_complex::Complex64;
use pulp::{Simd, WithSimd};
use std::array::from_fn;
use std::sync::LazyLock;
use twofloat::TwoFloat;

/// The integrals of the real and of the imaginary part of f, times H in place of B. Their real
/// parts belong to B, but only the whole is a smooth function of ω times an oscillation.
pub(crate) type Analytic = [Complex64; 2];

pub(crate) fn real_parts([re, im]: Analytic) -> Complex64 {
    Complex64::new(re.re, im.re)
}

const HALF: usize = NODES / 2;

/// For each k, twice what the value at each positive node adds to term k of a series.
static ANALYSIS: LazyLock<[[f64; HALF]; NODES]> = LazyLock::new(|| {
    let of_node = |j: usize| from_fn(|node| if node == HALF + j { 2.0 } else { 0.0 });
    let series: [Row; HALF] = from_fn(|j| series_through(pulp::Scalar::new(), &of_node(j)));
    from_fn(|k| from_fn(|j| series[j][k]))
});

/// The positive nodes, and then their mirror images in the same order. It is not its own inverse.
#[inline(always)]
fn folded(row: &Row) -> Row {
    from_fn(|j| row[if j < HALF { HALF + j } else { NODES - 1 - j }])
}

/// A stretch, with all that does not depend on the frequency.
pub(crate) struct Far<'a> {
    bessel: &'a BesselFunction,
    placement: Placement,
    low: f64,
    /// low / x at the nodes, and f times the power of it by which B decays.
    shares: Row,
    decayed: Parts,
}

impl<'a> Far<'a> {
    pub(crate) fn new(bessel: &'a BesselFunction, stretch: &Stretch) -> Self {
        struct Prepare<'a, 'b>(&'a BesselFunction, &'b Stretch);
        impl<'a> WithSimd for Prepare<'a, '_> {
            type Output = Far<'a>;
            #[inline(always)]
            fn with_simd<S: Simd>(self, simd: S) -> Far<'a> {
                let Self(bessel, &Stretch { ends, values }) = self;
                let (mut shares, mut decayed) = (ends.nodes(), values);
                for j in (0..NODES).step_by(Lanes::<S>::COUNT) {
                    let share = Lanes::splat(simd, ends.low()) / Lanes::load(simd, &shares[j..]);
                    share.store(&mut shares[j..]);
                    let decay = bessel.decayed(share);
                    (decay * Lanes::load(simd, &values.re[j..])).store(&mut decayed.re[j..]);
                    (decay * Lanes::load(simd, &values.im[j..])).store(&mut decayed.im[j..]);
                }
                Far {
                    bessel,
                    placement: ends.placement(),
                    low: ends.low(),
                    shares,
                    decayed,
                }
            }
        }
        dispatch(Prepare(bessel, stretch))
    }

    /// The series of each part of f times P + iQ.
    #[inline(always)]
    fn products<S: Simd>(&self, simd: S, omega: f64) -> [Parts; 2] {
        let (bessel, t) = (self.bessel, omega * self.low);
        let [mut p, mut q] = bessel.far_row(simd, bessel.far_plan(t), &self.shares, 1.0 / t);
        let mut products = [Parts::real([0.0; NODES]); 2];
        let amplitude = [p, q];
        for part in 0..1 + usize::from(self.decayed.is_complex) {
            let values = [&self.decayed.re, &self.decayed.im][part];
            for j in 0..NODES {
                (p[j], q[j]) = (amplitude[0][j] * values[j], amplitude[1][j] * values[j]);
            }
            products[part] = Parts {
                re: series_through(simd, &p),
                im: series_through(simd, &q),
                is_complex: true,
            };
        }
        products
    }

    /// How far the polynomial through f (P + iQ) strays from that product, in units of f. It does
    /// so most at the lowest frequency.
    pub(super) fn aliasing(&self, omega: f64) -> f64 {
        struct Aliasing<'a>(&'a Far<'a>, f64);
        impl WithSimd for Aliasing<'_> {
            type Output = f64;
            #[inline(always)]
            fn with_simd<S: Simd>(self, simd: S) -> f64 {
                let mut sum = 0.0;
                for series in &self.0.products(simd, self.1) {
                    for k in NODES - 2..NODES {
                        sum += series.re[k].abs() + series.im[k].abs();
                    }
                }
                sum
            }
        }
        dispatch(Aliasing(self, omega))
    }

    /// The integral from the lower end to infinity, if f goes on smoothly: see `Placement::beyond`.
    pub(crate) fn beyond(&self, omega: f64, origin: TwoFloat) -> Analytic {
        struct Beyond<'a>(&'a Far<'a>, f64, TwoFloat);
        impl WithSimd for Beyond<'_> {
            type Output = Analytic;
            #[inline(always)]
            fn with_simd<S: Simd>(self, simd: S) -> Analytic {
                let Self(far, omega, origin) = self;
                let at = Frequencies::new(Lanes::splat(simd, omega));
                let placement = Placement {
                    centre: far.placement.centre - origin,
                    ..far.placement
                };
                let decay = far
                    .bessel
                    .decayed(at.omega.constant(1.0 / (omega * far.low)));
                let factor = far.bessel.far_factor * decay.as_slice()[0];
                let (products, mut sums) = (far.products(simd, omega), [Complex64::ZERO; 2]);
                for part in 0..1 + usize::from(far.decayed.is_complex) {
                    let [p, q] = placement.of_parts(&products[part], NODES, Some(1.0), &at);
                    sums[part] = (p.lane(0) + Complex64::I * q.lane(0)) * factor;
                }
                sums
            }
        }
        dispatch(Beyond(self, omega, origin))
    }

    /// Adds to `sums` the integral at each of `omega`, which increase, times exp(-iω `origin`).
    pub(crate) fn add_to(&self, omega: &[f64], origin: TwoFloat, sums: &mut [Analytic]) {
        dispatch(Filon {
            far: self,
            omega,
            origin,
            sums,
        });
    }
}

struct Filon<'a> {
    far: &'a Far<'a>,
    omega: &'a [f64],
    origin: TwoFloat,
    sums: &'a mut [Analytic],
}

/// The weights, real and imaginary, of the positive nodes in the integral of g(s) exp(iθs).
/// Those of their mirror images are the conjugates.
type Weights = [[f64; HALF]; 2];

#[inline(always)]
fn gauss_weights<S: Simd>(simd: S, theta: f64) -> Weights {
    let (turns, tables) = (Turns::new(Lanes::splat(simd, theta)), &*TABLES);
    let mut weights = [[0.0; HALF]; 2];
    for j in (0..HALF).step_by(Lanes::<S>::COUNT) {
        let (sin, cos) = turns.sin_cos(Lanes::load(simd, &tables.nodes[HALF + j..]));
        let weight = Lanes::load(simd, &tables.weights[HALF + j..]);
        (cos * weight).store(&mut weights[0][j..]);
        (sin * weight).store(&mut weights[1][j..]);
    }
    weights
}

#[inline(always)]
fn filon_weights<S: Simd>(simd: S, moments: &[[f64; MAX_LANES]; NODES], lane: usize) -> Weights {
    let (analysis, count) = (&*ANALYSIS, Lanes::<S>::COUNT);
    let mut sums = [[Lanes::splat(simd, 0.0); HALF]; 2];
    for pair in 0..HALF {
        for parity in 0..2 {
            let k = 2 * pair + parity;
            for r in 0..HALF / count {
                let entries = Lanes::load(simd, &analysis[k][r * count..]);
                sums[parity][r] = entries.mul_add(moments[k][lane], sums[parity][r]);
            }
        }
    }
    let mut weights = [[0.0; HALF]; 2];
    for parity in 0..2 {
        for r in 0..HALF / count {
            sums[parity][r].store(&mut weights[parity][r * count..]);
        }
    }
    weights
}

impl WithSimd for Filon<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (far, bessel, count) = (self.far, self.far.bessel, Lanes::<S>::COUNT);
        let Some(&least) = self.omega.first() else {
            return;
        };
        let (plan, shares) = (bessel.far_plan(least * far.low), folded(&far.shares));
        let values = [folded(&far.decayed.re), folded(&far.decayed.im)];
        let (centre, half_width) = (far.placement.centre - self.origin, far.placement.half_width);
        let mut amplitude = [[0.0; NODES]; 2];
        let (zero, mut moments) = (Lanes::splat(simd, 0.0), [[0.0; MAX_LANES]; NODES]);
        for (omega, sums) in self.omega.chunks(count).zip(self.sums.chunks_mut(count)) {
            let bounds = [omega[0], omega[omega.len() - 1]];
            let at = Frequencies::within(Lanes::load_some(simd, omega).max(bounds[0]), bounds);
            let theta = at.omega * half_width.hi();
            if bounds[1] * half_width.hi() >= UPWARD_FROM {
                fill_upward(theta, at.cis(half_width), &mut moments);
            }
            let inverse = zero.constant(1.0) / (at.omega * far.low);
            let shift = (at.cis(centre) * ComplexLanes::splat(simd, bessel.far_factor))
                .scale(bessel.decayed(inverse) * half_width.hi());
            for (lane, sums) in sums.iter_mut().enumerate() {
                let weights = match theta.as_slice()[lane] {
                    theta if theta < UPWARD_FROM => gauss_weights(simd, theta),
                    _ => filon_weights(simd, &moments, lane),
                };
                bessel.fill_far(
                    simd,
                    plan,
                    &shares,
                    inverse.as_slice()[lane],
                    &mut amplitude,
                );
                let [p, q] = &amplitude;
                let mut parts = [ComplexLanes::new(zero, zero); 2];
                for j in (0..HALF).step_by(count) {
                    let weight = ComplexLanes::new(
                        Lanes::load(simd, &weights[0][j..]),
                        Lanes::load(simd, &weights[1][j..]),
                    );
                    for (j, weight) in [(j, weight), (j + HALF, weight.conj())] {
                        let kernel = weight
                            * ComplexLanes::new(
                                Lanes::load(simd, &p[j..]),
                                Lanes::load(simd, &q[j..]),
                            );
                        parts[0] = kernel.scale_add(Lanes::load(simd, &values[0][j..]), parts[0]);
                        if far.decayed.is_complex {
                            parts[1] =
                                kernel.scale_add(Lanes::load(simd, &values[1][j..]), parts[1]);
                        }
                    }
                }
                for part in 0..1 + usize::from(far.decayed.is_complex) {
                    let sum = Complex64::new(parts[part].re.sum(), parts[part].im.sum());
                    sums[part] += sum * shift.lane(lane);
                }
            }
        }
    }
}
