//! One trapezoidal sum, on a finite or an infinite range, with or without derivatives.
//!
//! Temme, "The numerical computation of special functions by use of quadrature rules for saddle
//! point integrals I": (1.9), (1.31), and Kress's rules (1.30) and (1.44).

use crate::common::error::{Result, fail, require};
use crate::common::rule::{BLOCK, MAX_NODES};
use crate::common::sum::Sum;
use crate::common::{check, function::Sampler};
use crate::numerics::polynomials::interval::Interval;
use crate::{Complex64, Function, Integral};
use std::f64::consts::TAU;

/// The nodes of a trapezoidal sum: (j + shift) h from the origin, for whole j.
///
/// The origin is a, or b if only b is finite, or 0 on the whole line. With symmetry it is the
/// middle of the range.
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub struct TrapezoidGrid {
    pub(super) h: f64,
    pub(super) shift: f64,
    symmetric: bool,
}

impl TrapezoidGrid {
    /// The step h, with no shift and no symmetry.
    ///
    /// ```
    /// # use oscquad::fourier::methods::TrapezoidGrid;
    /// let whole_numbers = TrapezoidGrid::new(1.0);
    /// ```
    pub fn new(h: f64) -> Self {
        Self {
            h,
            shift: 0.0,
            symmetric: false,
        }
    }

    /// Sets the shift, as a fraction of h in [0, 1). Temme's d is shift · h.
    ///
    /// ```
    /// # use oscquad::fourier::methods::TrapezoidGrid;
    /// let midpoints = TrapezoidGrid::new(1.0).shift(0.5);
    /// ```
    pub fn shift(self, shift: f64) -> Self {
        Self { shift, ..self }
    }

    /// Promises that f is even about the middle of the range, so that only the upper half is
    /// sampled. The shift must then be 0 or 1/2.
    ///
    /// ```
    /// # use oscquad::fourier::methods::TrapezoidGrid;
    /// let for_an_even_f = TrapezoidGrid::new(1.0).symmetric(true);
    /// ```
    pub fn symmetric(self, symmetric: bool) -> Self {
        Self { symmetric, ..self }
    }

    /// The grid whose step divides this length exactly, if this one's does but for its last digits.
    fn dividing(self, length: f64) -> Self {
        // A step that was typed to six digits, or kept in single precision.
        const MISMATCH: f64 = 1e-5;
        let steps = length / self.h;
        if self.h > 0.0 && (steps - steps.round()).abs() < MISMATCH * steps {
            return Self {
                h: length / steps.round(),
                ..self
            };
        }
        self
    }
}

/// What remains of a series whose last two terms have these sizes, if it goes on geometrically;
/// and at least the last term.
pub(super) fn remainder(last: f64, previous: f64) -> f64 {
    // For terms that do not fall. A ratio of 0.999 gives as much.
    const MAX_FACTOR: f64 = 1000.0;
    let factor = if last < previous {
        last / (previous - last)
    } else {
        MAX_FACTOR
    };
    last * factor.clamp(1.0, MAX_FACTOR)
}

/// Sets the integrand's values at some nodes.
pub(super) type Integrand<'a> = dyn FnMut(&[f64], &mut [Complex64]) -> Result<()> + 'a;

/// A part of the range that runs from the origin to `end`.
struct Ray {
    end: f64,
    /// How far the sums go. On an infinite ray it only grows.
    reach: f64,
}

/// A range, ready for sums with any step.
pub(super) struct Range {
    origin: f64,
    rays: Vec<Ray>,
    /// 2 if the one ray stands for its mirror image too.
    copies: f64,
    /// Infinite rays are summed to this distance, and then to twice as far at a time.
    first_reach: f64,
    max_reach: f64,
    pub(super) nodes_left: usize,
}

/// A trapezoidal sum, the sum of its terms' sizes, and a bound on the terms left out.
pub(super) struct Truncated {
    pub(super) value: Complex64,
    pub(super) mass: f64,
    pub(super) tail: f64,
}

impl Range {
    /// All the sums together may take `max_nodes` nodes, and go `max_steps` steps along an infinite ray.
    pub(super) fn new(
        a: f64,
        b: f64,
        grid: TrapezoidGrid,
        max_nodes: usize,
        max_steps: usize,
    ) -> Result<Self> {
        const FIRST_STEPS: f64 = 4.0;
        let TrapezoidGrid {
            h,
            shift,
            symmetric,
        } = grid;
        require!(a < b, "a = {a:?} must be less than b = {b:?}");
        check::positive("h", h)?;
        require!(
            (0.0..1.0).contains(&shift),
            "shift = {shift:?} must lie in [0, 1)"
        );
        require!(
            !symmetric || (a.is_finite() == b.is_finite() && (2.0 * shift).fract() == 0.0),
            "symmetric needs a and b both finite or both infinite, and a shift of 0 or 0.5"
        );
        let (origin, ends) = match (a.is_finite(), b.is_finite()) {
            (true, true) => (
                Interval::checked(a, b)?.at(if symmetric { 0.0 } else { -1.0 }),
                vec![b],
            ),
            (true, false) => (a, vec![b]),
            (false, true) => (b, vec![a]),
            (false, false) => (0.0, if symmetric { vec![b] } else { vec![a, b] }),
        };
        let (first_reach, max_reach) = (FIRST_STEPS * h, max_steps as f64 * h);
        let ray = |end: f64| Ray {
            end,
            reach: if end.is_finite() {
                end - origin
            } else {
                first_reach
            },
        };
        let range = Self {
            origin,
            rays: ends.into_iter().map(ray).collect(),
            copies: if symmetric { 2.0 } else { 1.0 },
            first_reach,
            max_reach,
            nodes_left: max_nodes,
        };
        require!(
            range.length().is_some() || (origin.abs() + first_reach + max_reach).is_finite(),
            "h = {h:?} is so large that the nodes overflow"
        );
        require!(
            range.resolves(h),
            "h = {h:?} is lost in the rounding of a = {a:?} and b = {b:?}"
        );
        Ok(range)
    }

    /// The length that is sampled, if it is finite.
    pub(super) fn length(&self) -> Option<f64> {
        let ray = &self.rays[0];
        ray.end.is_finite().then_some(ray.reach)
    }

    /// Whether nodes this far apart are distinct, with some digits to spare.
    pub(super) fn resolves(&self, h: f64) -> bool {
        const LEAST_ULPS: f64 = 256.0;
        h.is_normal() && h >= LEAST_ULPS * f64::EPSILON * self.origin.abs()
    }

    /// The most nodes that a sum with this step takes, unless it has to reach further.
    pub(super) fn cost(&self, h: f64) -> f64 {
        self.rays
            .iter()
            .map(|ray| (ray.reach / h).ceil() + 1.0)
            .sum()
    }

    /// The sum with this step, out to where the terms are under `negligible(sum so far)`.
    /// The caller has checked its [`cost`](Self::cost).
    pub(super) fn sum(
        &mut self,
        f: &mut Integrand,
        h: f64,
        shift: f64,
        negligible: &dyn Fn(&Sum) -> f64,
    ) -> Result<Truncated> {
        let mut spare = self.nodes_left as f64 - self.cost(h);
        let mut total = Sum::default();
        // For each ray: the next node, the mass of the last stretch, and the tail once it has ended.
        let mut walks = vec![(0, 0.0, None); self.rays.len()];
        let mut distance = self.length().unwrap_or(self.first_reach);
        while walks.iter().any(|walk| walk.2.is_none()) {
            for (r, (next, last_mass, tail)) in walks
                .iter_mut()
                .enumerate()
                .filter(|(_, walk)| walk.2.is_none())
            {
                let mass =
                    self.add_stretch(f, self.rays[r].end, (h, shift), next, distance, &mut total)?;
                let (ray, rest) = (&mut self.rays[r], remainder(mass, *last_mass));
                *last_mass = mass;
                let further = (distance / h).ceil() + 1.0;
                if ray.end.is_finite() {
                    *tail = Some(0.0);
                } else if distance >= ray.reach {
                    let settled = total.mass > 0.0 && rest <= negligible(&total);
                    if settled || 2.0 * distance > self.max_reach || further > spare {
                        *tail = Some(rest);
                    } else {
                        (ray.reach, spare) = (2.0 * distance, spare - further);
                    }
                }
            }
            distance *= 2.0;
        }
        let tail = walks.iter().filter_map(|walk| walk.2).sum();
        Ok(Truncated {
            value: total.value,
            mass: total.mass,
            tail,
        })
    }

    /// Adds the terms towards `end`, from number `next` out to `distance`, and returns their mass.
    fn add_stretch(
        &mut self,
        f: &mut Integrand,
        end: f64,
        (h, shift): (f64, f64),
        next: &mut usize,
        distance: f64,
        total: &mut Sum,
    ) -> Result<f64> {
        let (step, shift) = if end > self.origin {
            (h, shift)
        } else {
            (-h, (1.0 - shift).fract())
        };
        // A node within rounding of a finite end is on it.
        let slack = 4.0 * f64::EPSILON * (distance + self.origin.abs()) / h;
        let last = distance / h - shift;
        let stop = ((last + slack).floor() + 1.0) as usize;
        let on_end = |j: usize| end.is_finite() && j as f64 >= last - slack;
        let node = |j: usize| {
            if on_end(j) {
                end
            } else {
                (j as f64 + shift).mul_add(step, self.origin)
            }
        };
        let halved = |j: usize| on_end(j) || j as f64 + shift == 0.0;
        let plain = |j: usize| if halved(j) { 0.5 } else { 1.0 };
        // If h does not divide a finite range, the last node makes the weights add up to its length.
        let mut leftover = 0.0;
        if end.is_finite() {
            require!(
                stop > 0,
                "h = {h:?} with this shift puts no node between a and b"
            );
            let halves = usize::from(halved(0)) + usize::from(stop > 1 && halved(stop - 1));
            leftover = distance / h - (stop as f64 - 0.5 * halves as f64);
        }
        let extra = |j: usize| {
            if j + 1 == stop && leftover.abs() > slack {
                leftover
            } else {
                0.0
            }
        };
        let weight = |j: usize| self.copies * h * (plain(j) + extra(j));

        let (mut x, mut y, mut mass) = ([0.0; BLOCK], [Complex64::ZERO; BLOCK], 0.0);
        for first in (*next..stop).step_by(BLOCK) {
            let count = BLOCK.min(stop - first);
            (0..count).for_each(|k| x[k] = node(first + k));
            f(&x[..count], &mut y[..count])?;
            let terms = (0..count).map(|k| y[k] * weight(first + k));
            total.add(terms.inspect(|term| mass += term.l1_norm()))?;
        }
        self.nodes_left = self.nodes_left.saturating_sub(stop - *next);
        *next = stop;
        Ok(mass)
    }
}

/// One trapezoidal sum for the integral of f from a to b > a, either of which may be infinite.
///
/// `derivatives` holds nothing, or f'', or f'' and f'''': Temme's p = 0, 2 and 4. They do the work of
/// a step half or a third as long, if f is periodic or vanishes with all its derivatives at both ends.
/// A node on an end has half weight. A step that divides a finite range to five digits is made to
/// divide it exactly; with any other, the last node's weight makes the sum exact for a constant. An infinite sum stops where its terms fall below rounding, which
/// must be within 2^20 steps. The `error` is NaN.
///
/// ```
/// use oscquad::fourier::methods::{TrapezoidGrid, trapezoid};
/// use std::f64::consts::PI;
/// let (f, line) = (|x: f64| (-x * x).exp(), f64::INFINITY);
/// let sum = trapezoid(f, &mut [], -line, line, TrapezoidGrid::new(0.5))?;
/// assert!((sum.value.re - PI.sqrt()).abs() < 1e-14);
/// # Ok::<(), oscquad::Error>(())
/// ```
///
/// # Errors
///
/// - [`InvalidArgument`](crate::Error::InvalidArgument) if an argument is outside its range, or the
///   grid has no node in the range.
/// - [`TooLarge`](crate::Error::TooLarge) if the sum needs too many nodes, as when f decays slowly.
/// - [`NotFinite`](crate::Error::NotFinite) if a value of f or of a derivative is NaN or infinite.
/// - Any error that one of them returns.
pub fn trapezoid(
    mut f: impl Function,
    derivatives: &mut [&mut dyn Function],
    a: f64,
    b: f64,
    grid: TrapezoidGrid,
) -> Result<Integral> {
    sum_with_derivatives(Sampler::new("f", &mut f), derivatives, a, b, grid)
}

fn sum_with_derivatives(
    mut f: Sampler,
    derivatives: &mut [&mut dyn Function],
    a: f64,
    b: f64,
    grid: TrapezoidGrid,
) -> Result<Integral> {
    const MAX_STEPS: usize = 1 << 20;
    let grid = grid.dividing(b - a);
    let TrapezoidGrid { h, shift, .. } = grid;
    check::count("the number of derivatives", derivatives.len(), 0, 2)?;
    let mut range = Range::new(a, b, grid, MAX_NODES, MAX_STEPS)?;
    if range.cost(h) > MAX_NODES as f64 {
        fail!(
            TooLarge,
            "h = {h:?} gives {:?} nodes, past the limit of {MAX_NODES}",
            range.cost(h)
        );
    }
    // The coefficients of (1 + z²) or (1 + z²)(1 + z²/4), where z = (h / 2π) d/dx: (1.26).
    let z2 = (h / TAU).powi(2);
    let coefficients = if derivatives.len() == 2 {
        [1.25 * z2, 0.25 * z2 * z2]
    } else {
        [z2, 0.0]
    };
    let mut integrand = |x: &[f64], y: &mut [Complex64]| {
        f.sample(x, y)?;
        for ((derivative, name), c) in derivatives.iter_mut().zip(["f2", "f4"]).zip(coefficients) {
            let values = Sampler::new(name, &mut **derivative).values(x)?;
            y.iter_mut()
                .zip(values)
                .for_each(|(y, value)| *y += value * c);
        }
        Ok(())
    };
    let sum = range.sum(&mut integrand, h, shift, &|sum| f64::EPSILON * sum.mass)?;
    if sum.tail > f64::EPSILON * sum.mass * 2.0 {
        fail!(
            TooLarge,
            "f is not negligible within the limit of {MAX_STEPS} steps of h = {h:?}: \
             substitute x = sinh t, or give finite a and b"
        );
    }
    Ok(Integral::unestimated(sum.value, f.evals()))
}
