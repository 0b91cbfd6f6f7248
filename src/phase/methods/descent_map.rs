//! The change of variable z(t) that gives a phase its normal form near an end, a saddle point, or a
//! pair of them (Huybrechs, Kuijlaars and Lejon, 2019, sections 2.1 and 7).
//!
//! The paper applies Newton's method from one guess. Here the map is continued from the point where
//! it is known, in steps short enough that it cannot change branch.

use crate::common::error::{Result, fail};
use crate::common::function::complex_values;
use crate::{Complex64, ComplexFunction};
use std::f64::consts::TAU;

/// A step is kept if its prediction was off by at most this share of its length, and of the
/// distance to a saddle, beyond which another branch lies.
const TRUSTED_ERROR: f64 = 0.2;
/// Nor may z′ change by more than this share of itself.
const TRUSTED_TURN: f64 = 0.5;
/// A residual over this share of the phase is not its rounding, however much cancels in g.
const ROUGHEST_PHASE: f64 = 1e-8;
const MAX_STEPS: usize = 400;
const MAX_NEWTON_STEPS: usize = 10;

/// Near a saddle z′ = N′(t) / ωg′(z) is 0/0. Within this share of the saddle's width the map is
/// taken as its mean over a circle of three times that radius.
const NEAR_SADDLE: f64 = 0.08;
const CIRCLE_POINTS: usize = 16;

/// ω g, for ω > 0.
pub(super) struct Phase<'a> {
    pub(super) g: &'a mut dyn ComplexFunction,
    pub(super) dg: &'a mut dyn ComplexFunction,
    pub(super) omega: f64,
}

impl Phase<'_> {
    /// g, without the factor ω.
    pub(super) fn value(&mut self, z: Complex64) -> Result<Complex64> {
        Ok(complex_values("g", self.g, &[z])?[0])
    }

    /// ω g′.
    pub(super) fn slope(&mut self, z: Complex64) -> Result<Complex64> {
        Ok(self.omega * complex_values("dg", self.dg, &[z])?[0])
    }
}

/// N(t), where ω g(z(t)) = ω g(z0) + N(t) − N(t0).
#[derive(Clone, Copy)]
pub(super) enum NormalForm {
    /// i t.
    End,
    /// i t².
    Saddle,
    /// sign (t³/3 − δ t), with saddles at ±t0.
    Pair { sign: f64 },
}

/// A point of the map, and z′ there.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub(super) t: Complex64,
    pub(super) z: Complex64,
    pub(super) slope: Complex64,
}

pub(super) struct Map {
    pub(super) form: NormalForm,
    /// t0 and z0, the end or the saddle. The slope need only be approximate.
    pub(super) start: Point,
    /// g(z0).
    pub(super) level: Complex64,
}

impl Map {
    /// N(t) − N(t0), and N′(t).
    fn normal_form(&self, t: Complex64) -> (Complex64, Complex64) {
        let (i, t0) = (Complex64::I, self.start.t);
        match self.form {
            NormalForm::End => (i * t, i),
            NormalForm::Saddle => (i * t * t, 2.0 * i * t),
            NormalForm::Pair { sign } => (
                sign / 3.0 * (t - t0) * (t - t0) * (t + 2.0 * t0),
                sign * (t - t0) * (t + t0),
            ),
        }
    }

    /// The distance over which N changes by about 1 at the start.
    pub(super) fn width(&self) -> f64 {
        self.start.t.norm().max(1.0).sqrt().recip()
    }

    fn distance_to_saddle(&self, t: Complex64) -> f64 {
        match self.form {
            NormalForm::End => f64::INFINITY,
            _ => (t - self.start.t).norm().min((t + self.start.t).norm()),
        }
    }

    /// One step, by Newton's method from the tangent. `None` if it was too long.
    fn step(&self, phase: &mut Phase, from: Point, t: Complex64) -> Result<Option<Point>> {
        let (target, form_slope) = self.normal_form(t);
        let guess = from.z + from.slope * (t - from.t);
        let reach = (t - from.t).norm().min(self.distance_to_saddle(t));
        let trusted = TRUSTED_ERROR * from.slope.norm() * reach;
        let noise = ROUGHEST_PHASE * (1.0 + target.norm() + phase.omega * self.level.norm());
        let (mut z, mut previous) = (guess, f64::MAX);
        for _ in 0..MAX_NEWTON_STEPS {
            if !((z - guess).norm() <= trusted) {
                break;
            }
            let rate = phase.slope(z)?;
            let residual = phase.omega * (phase.value(z)? - self.level) - target;
            let correction = residual.fdiv(rate);
            // Convergence is quadratic until the rounding of g stops it.
            let size = correction.norm();
            let has_stalled = size > 0.5 * previous && residual.norm() <= noise;
            if size <= f64::EPSILON * z.norm() || has_stalled {
                let slope = form_slope.fdiv(rate);
                let is_smooth = (slope - from.slope).norm() <= TRUSTED_TURN * from.slope.norm();
                return Ok(is_smooth.then_some(Point { t, z, slope }));
            }
            (z, previous) = (z - correction, size);
        }
        Ok(None)
    }

    /// Continues the map along the segment from its start to t.
    fn follow(&self, phase: &mut Phase, t: Complex64) -> Result<Point> {
        let (mut point, mut done, mut share) = (self.start, 0.0, 1.0);
        for _ in 0..MAX_STEPS {
            let goal = f64::min(done + share, 1.0);
            match self.step(phase, point, t + (self.start.t - t) * (1.0 - goal))? {
                Some(next) if goal == 1.0 => return Ok(next),
                Some(next) => (point, done, share) = (next, goal, 2.0 * (goal - done)),
                None => share = 0.5 * (goal - done),
            }
        }
        let Complex64 { re, im } = self.start.z;
        fail!(
            Singular,
            "the path of steepest descent from {re:?}{im:+?}i cannot be followed: it meets a \
             saddle or a singularity of g, dg is not the derivative of g, or omega is extreme"
        )
    }

    pub(super) fn at(&self, phase: &mut Phase, t: Complex64) -> Result<Point> {
        let near = NEAR_SADDLE * self.width();
        if self.distance_to_saddle(t) >= near {
            return self.follow(phase, t);
        }
        let (mut shift, mut slope) = (Complex64::ZERO, Complex64::ZERO);
        for j in 0..CIRCLE_POINTS {
            let angle = TAU * (j as f64 + 0.5) / CIRCLE_POINTS as f64;
            let point = self.follow(phase, t + Complex64::from_polar(3.0 * near, angle))?;
            shift += (point.z - self.start.z) / CIRCLE_POINTS as f64;
            slope += point.slope / CIRCLE_POINTS as f64;
        }
        Ok(Point {
            t,
            z: self.start.z + shift,
            slope,
        })
    }
}
