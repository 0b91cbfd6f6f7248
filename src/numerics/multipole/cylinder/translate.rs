//! Moves expansions between centres, by Graf's theorem.
//!
//! Unscaled, each move is one convolution. The scaling leaves a power of (k l)² that depends on
//! the signs of the orders, so each half of the result is three sums, and for Laplace only one.

use super::green::{Green, LOG_FACTOR};
use super::series::{Expansion, Terms, length};
use num_complex::Complex64;
use std::f64::consts::TAU;
use std::ops::Mul;
use std::sync::LazyLock;

/// A field is known to rounding in a disc from this many points on its rim, if its sources are
/// this many radii from the centre and the radius is at most this many radians.
pub(crate) const RIM_POINTS: usize = 24;
pub(crate) const RIM_DISTANCE: f64 = 16.0;
pub(crate) const RIM_PHASE: f64 = 0.5;

pub(crate) fn rim_directions() -> &'static [Complex64; RIM_POINTS] {
    static DIRECTIONS: LazyLock<[Complex64; RIM_POINTS]> = LazyLock::new(|| {
        std::array::from_fn(|j| Complex64::cis(TAU * j as f64 / RIM_POINTS as f64))
    });
    &DIRECTIONS
}

fn powers<T: Copy + Mul<Output = T> + From<f64>>(base: T, count: usize) -> Vec<T> {
    let mut power = T::from(1.0);
    let next = |_| {
        let current = power;
        power = power * base;
        current
    };
    (0..count).map(next).collect()
}

/// Powers of (k l)². Those that could not matter are 0, since subnormal numbers are slow.
fn couplings(green: &Green, length: f64, count: usize) -> Vec<Complex64> {
    const NEGLIGIBLE: f64 = 1e-40;
    let (base, mut power) = ((green.wavenumber() * length).powi(2), Complex64::ONE);
    let next = |_| {
        let current = power;
        power = if power.l1_norm() < NEGLIGIBLE {
            Complex64::ZERO
        } else {
            power * base
        };
        current
    };
    (0..count).map(next).collect()
}

/// Both halves of a sequence of waves, from their radial parts.
fn with_angles(radial: &[Complex64], direction: Complex64) -> [Terms; 2] {
    let (mut halves, mut turn) = ([0; 2].map(|_| Terms::zeros(radial.len())), Complex64::ONE);
    for (n, radial) in radial.iter().enumerate() {
        halves[0].set(n, radial * turn);
        halves[1].set(
            n,
            radial * turn.conj() * if n % 2 == 0 { 1.0 } else { -1.0 },
        );
        turn *= direction;
    }
    halves
}

/// The first `count` scaled O_n at z, times i / 4.
fn outgoing(green: &Green, z: Complex64, length: f64, count: usize) -> [Terms; 2] {
    let r = z.norm_sqr().sqrt();
    let ([value, slope], coupling) = (green.at(r), (green.wavenumber() * length).powi(2));
    let (mut radial, step) = (Vec::with_capacity(count + 1), 2.0 * length / r);
    radial.extend([value, -slope * length]);
    for n in 1..count - 1 {
        radial.push(radial[n] * (n as f64 * step) - coupling * radial[n - 1]);
    }
    with_angles(&radial, z / r)
}

/// The first `count` scaled R_n at z.
fn regular(green: &Green, z: Complex64, length: f64, count: usize) -> [Terms; 2] {
    // Under this phase J0 is 1 to rounding.
    const STILL: f64 = 1e-8;
    let (r, k) = (z.norm_sqr().sqrt(), green.wavenumber());
    if r == 0.0 {
        return with_angles(&[Complex64::ONE], Complex64::ONE);
    }
    let (coupling, half) = ((k * length).powi(2), 0.5 * r / length);
    let mut radial = vec![Complex64::ONE; count.max(2)];
    if k.l1_norm() * r < STILL {
        for n in 1..count {
            radial[n] = radial[n - 1] * (half / n as f64);
        }
        return with_angles(&radial, z / r);
    }
    // The ratios of neighbours come down from where J_n has died, and the Wronskian gives J0.
    let mut ratio = Complex64::ZERO;
    for n in (1..count.max(green.order(r, 0.0, 40.0)) + 4).rev() {
        let below = n as f64 - coupling * ratio * half;
        ratio = if below == Complex64::ZERO {
            f64::EPSILON.into()
        } else {
            below
        }
        .inv()
            * half;
        if let Some(slot) = radial.get_mut(n) {
            *slot = ratio;
        }
    }
    let [value, slope] = green.at(r);
    radial[0] = LOG_FACTOR / (r * (slope + value * ratio * coupling / length));
    for n in 1..radial.len() {
        radial[n] = radial[n] * radial[n - 1];
    }
    with_angles(&radial, z / r)
}

impl Expansion {
    /// Adds the sources of a smaller disc. `shift` leads from its centre to this one.
    pub(crate) fn add_sources(&mut self, green: &Green, child: &Self, shift: Complex64) {
        let (count, given) = (self.order() + 1, child.order() + 1);
        let reach = if green.is_laplace() {
            count
        } else {
            count + given
        };
        let waves = regular(green, shift, self.length, reach);
        let shrink = powers(child.length / self.length, given);
        let sources = child
            .halves
            .each_ref()
            .map(|half| half.times(&shrink, given));
        let couplings = couplings(green, self.length, given);
        for (own, out) in self.halves.iter_mut().enumerate() {
            out.add_convolution(&sources[own], 0, &waves[own]);
            if !green.is_laplace() {
                out.add_correlation(&waves[1 - own].times(&couplings, given), 1, &sources[own]);
                out.add_correlation(&sources[1 - own].times(&couplings, given), 1, &waves[own]);
            }
        }
    }

    /// Adds the field of distant sources, using these orders of theirs and of its own. `shift`
    /// leads from their centre to this one.
    pub(crate) fn add_distant(
        &mut self,
        green: &Green,
        distant: &Self,
        shift: Complex64,
        orders: [usize; 2],
    ) {
        let given = orders[0].min(distant.order()) + 1;
        let count = orders[1].min(self.order()) + 1;
        let between = length(green, shift.norm_sqr().sqrt());
        let waves = outgoing(green, shift, between, given + count);
        let shrink = powers(distant.length / between, given);
        let sources = distant
            .halves
            .each_ref()
            .map(|half| half.times(&shrink, given));
        let shrink = powers(self.length / between, count);
        let couplings = couplings(green, between, given.max(count));
        for (own, out) in self.halves.iter_mut().enumerate() {
            let (mut sums, mut coupled) = (Terms::zeros(count), Terms::zeros(count));
            sums.add_correlation(&sources[own], 0, &waves[1 - own]);
            if !green.is_laplace() {
                let weighted = sources[1 - own].times(&couplings, given);
                sums.add_convolution(&weighted, 1, &waves[1 - own]);
                coupled.add_correlation(&waves[own], 1, &sources[1 - own]);
            } else {
                let terms = (1..given).map(|m| sources[1 - own].get(m) * waves[own].get(m));
                coupled.set(0, terms.sum());
            }
            for n in 0..count {
                out.add(n, (sums.get(n) + coupled.get(n) * couplings[n]) * shrink[n]);
            }
        }
    }

    /// Adds the field that has these values on the rim, at [`rim_directions`].
    pub(crate) fn add_rim(&mut self, green: &Green, values: &[Complex64; RIM_POINTS]) {
        let count = (self.order() + 1).min(RIM_POINTS / 2);
        let (waves, directions) = (
            regular(green, self.length.into(), self.length, count),
            rim_directions(),
        );
        for (own, out) in self.halves.iter_mut().enumerate() {
            for n in 0..count {
                let turns = [RIM_POINTS - n, n][own];
                let sum: Complex64 = (0..RIM_POINTS)
                    .map(|j| values[j] * directions[j * turns % RIM_POINTS])
                    .sum();
                out.add(n, sum / (waves[own].get(n) * RIM_POINTS as f64));
            }
        }
    }

    /// Adds the field in a larger disc. `shift` leads from its centre to this one.
    pub(crate) fn add_field(&mut self, green: &Green, parent: &Self, shift: Complex64) {
        let (count, given) = (self.order() + 1, parent.order() + 1);
        let reach = if green.is_laplace() {
            given
        } else {
            count + given
        };
        let waves = regular(green, shift, parent.length, reach);
        let shrink = powers(self.length / parent.length, count);
        let couplings = couplings(green, parent.length, count);
        for (own, out) in self.halves.iter_mut().enumerate() {
            let (mut sums, mut coupled) = (Terms::zeros(count), Terms::zeros(count));
            sums.add_correlation(&waves[own], 0, &parent.halves[own]);
            if !green.is_laplace() {
                let weighted = waves[1 - own].times(&couplings, count);
                sums.add_convolution(&weighted, 1, &parent.halves[own]);
                coupled.add_correlation(&parent.halves[1 - own], 1, &waves[1 - own]);
            } else {
                let known = given.min(waves[0].len());
                let terms =
                    (1..known).map(|n| parent.halves[1 - own].get(n) * waves[1 - own].get(n));
                coupled.set(0, terms.sum());
            }
            for n in 0..count {
                out.add(n, (sums.get(n) + coupled.get(n) * couplings[n]) * shrink[n]);
            }
        }
    }
}
