//! The spectrum of a function: polynomial panels, found once and integrated exactly at any frequency.

mod collect;
mod edges;
mod pieces;
mod sum;

use super::frequencies::Frequencies;
use crate::common::memory;
use crate::numerics::parallel;
use crate::numerics::polynomials::filon::BEYOND_FROM;
use crate::numerics::simd::{MAX_LANES, dispatch_wide};
use crate::{Complex64, Options, Outcome, Result};
use collect::{Polynomial, Remainder, Resolver, collect};
use edges::{Edges, FAST_TURN};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Frequencies that are evaluated together.
const BLOCK: usize = 256;
/// A job for a thread has about this many pairs of a panel and a frequency: a tenth of a millisecond.
const JOB_SIZE: usize = 1 << 15;

/// The smooth run of panels that ends an infinite range.
struct Tail {
    direction: f64,
    /// In outward order, each with the |ω| from which it can stand for all the rest.
    panels: Vec<(Polynomial, f64)>,
    rest: Remainder,
}

impl Tail {
    /// Takes the run off the end of `sorted`, which is in outward order.
    fn split_off(sorted: &mut Vec<Polynomial>, rest: Remainder) -> Self {
        let direction = rest.to.signum();
        let (mut panels, mut narrowest, mut is_joined) = (Vec::new(), f64::INFINITY, true);
        while let Some(panel) = sorted.pop_if(|panel| is_joined && panel.is_smooth) {
            // By parts skips all that follows, so every later panel must turn fast too.
            narrowest = narrowest.min(panel.placement.half_width.hi());
            is_joined = panel.continues[usize::from(direction < 0.0)];
            panels.push((panel, BEYOND_FROM / narrowest));
        }
        panels.reverse();
        Self {
            direction,
            panels,
            rest,
        }
    }
}

pub(super) struct Panels {
    /// In order of position.
    body: Vec<Polynomial>,
    /// The least half-width in the body.
    narrowest: f64,
    /// The body again, for high frequencies. It is made when a call first has many of them.
    edges: OnceLock<Result<Edges>>,
    remainders: Vec<Remainder>,
    tails: Vec<Tail>,
    /// The least and the greatest x.
    range: [f64; 2],
    /// -1 if the range runs downward.
    sign: f64,
    extra_floor: f64,
    tolerance: f64,
    rel_tol: f64,
    /// Why the amplitude was not resolved, if it was not.
    shortfall: Option<String>,
}

impl Panels {
    pub(super) fn new(
        resolver: &mut Resolver,
        a: f64,
        b: f64,
        options: &Options,
    ) -> Result<Outcome<Self>> {
        let (mut all, mut found) = collect(resolver, None, options)?;
        let tolerance = options.tolerance(found.size).max(found.floor);
        // An unbounded F has no largest value for `rel_tol` to refer to, so it gets all that can be had.
        let is_unbounded = all.remainders.iter().any(|rest| rest.mass.is_nan());
        // Noise in f would otherwise take the whole budget.
        let spent = found.integral.evals;
        let spare = (options.max_evals.saturating_sub(spent)).min(spent.saturating_mul(8));
        if is_unbounded && found.shortfall.is_none() && options.abs_tol == 0.0 && spare > 0 {
            let finest = options
                .clone()
                .rel_tol(f64::EPSILON)
                .max_evals(spare)
                .min_evals(options.min_evals.min(spare));
            let (finer, checked) = collect(resolver, None, &finest)?;
            if options.min_evals <= spare && checked.integral.error < found.integral.error {
                (all, found.extra_floor) = (finer, checked.extra_floor);
            }
        }
        let mut body = all.polynomials;
        let (ends, remainders): (Vec<_>, Vec<_>) = all
            .remainders
            .into_iter()
            .partition(|rest| rest.to.is_infinite());
        let mut tails = Vec::new();
        for rest in ends {
            let outward = |panel: &Polynomial| panel.placement.centre.hi() * rest.to.signum();
            body.sort_unstable_by(|a, b| outward(a).total_cmp(&outward(b)));
            tails.push(Tail::split_off(&mut body, rest));
        }
        // Beside a singular point, centres may differ by less than an ulp.
        body.sort_unstable_by(|a, b| {
            let (a, b) = (a.placement.centre, b.placement.centre);
            a.hi().total_cmp(&b.hi()).then(a.lo().total_cmp(&b.lo()))
        });
        let panels = Self {
            narrowest: body
                .iter()
                .map(|panel| panel.placement.half_width.hi())
                .fold(f64::INFINITY, f64::min),
            edges: OnceLock::new(),
            body,
            remainders,
            tails,
            range: [a.min(b), a.max(b)],
            sign: if b < a { -1.0 } else { 1.0 },
            // A range that the budget did not cover has no error bound.
            extra_floor: if found.integral.error.is_finite() {
                found.extra_floor
            } else {
                f64::INFINITY
            },
            tolerance,
            rel_tol: options.rel_tol,
            shortfall: found.shortfall.clone(),
        };
        Ok(Outcome::new(panels, found.shortfall))
    }

    /// The largest |x| at which every frequency takes a phase.
    pub(super) fn reach(&self) -> f64 {
        let first_of_tails = self
            .tails
            .iter()
            .filter_map(|tail| Some(&tail.panels.first()?.0));
        let reach = |panel: &Polynomial| {
            panel.placement.centre.hi().abs() + panel.placement.half_width.hi()
        };
        self.body
            .iter()
            .chain(first_of_tails)
            .map(reach)
            .fold(0.0, f64::max)
    }

    pub(super) fn evaluate(
        &self,
        threads: usize,
        omega: Frequencies,
        values: &mut [Complex64],
        errors: Option<&mut [f64]>,
    ) -> Result<Outcome<()>> {
        let panels = self.body.len()
            + self
                .tails
                .iter()
                .map(|tail| tail.panels.len().min(8))
                .sum::<usize>();
        let job_length = (JOB_SIZE / (panels + 1)).max(1).next_multiple_of(BLOCK);
        let mut errors = errors.map(|errors| errors.chunks_mut(job_length));
        let jobs = values.chunks_mut(job_length).enumerate();
        let jobs = memory::collected(
            "the jobs",
            jobs.map(|(job, values)| {
                (
                    job * job_length,
                    values,
                    errors.as_mut().and_then(Iterator::next),
                )
            }),
        )?;
        let first_miss = AtomicUsize::new(usize::MAX);
        parallel::for_each(threads, jobs.into_iter(), |(start, values, mut errors)| {
            let mut block_errors = [0.0; BLOCK];
            for (block, values) in values.chunks_mut(BLOCK).enumerate() {
                let (offset, length) = (block * BLOCK, values.len());
                if !self.evaluate_block(omega, start + offset, values, &mut block_errors) {
                    first_miss.fetch_min(start + offset, Ordering::Relaxed);
                }
                if let Some(errors) = &mut errors {
                    errors[offset..][..length].copy_from_slice(&block_errors[..length]);
                }
            }
        });
        let first_miss = first_miss.into_inner();
        let shortfall = self
            .shortfall
            .clone()
            .or_else(|| (first_miss < omega.len()).then(|| self.explain_miss(omega, first_miss)));
        Ok(Outcome::new((), shortfall))
    }

    /// Whether all of the values meet the tolerance.
    fn evaluate_block(
        &self,
        omega: Frequencies,
        start: usize,
        values: &mut [Complex64],
        errors: &mut [f64; BLOCK],
    ) -> bool {
        let (mut padded, length) = ([0.0; BLOCK], values.len());
        omega.fill(start, &mut padded[..length]);
        padded[length..length.next_multiple_of(MAX_LANES)].fill(omega.get(start + length - 1));
        dispatch_wide(sum::Block {
            panels: self,
            omega: &padded[..length.next_multiple_of(MAX_LANES)],
            values,
            errors,
        })
    }

    /// The body by its edges, if that pays for `count` frequencies from `least` up.
    fn edges_for(&self, count: usize, least: f64) -> Option<&Edges> {
        if count < BLOCK / 4 || self.body.is_empty() || !(least * self.narrowest >= FAST_TURN) {
            return None;
        }
        self.edges
            .get_or_init(|| Edges::new(&self.body, self.narrowest))
            .as_ref()
            .ok()
    }

    /// Names the first frequency from `start` on that misses the tolerance.
    fn explain_miss(&self, omega: Frequencies, start: usize) -> String {
        let (mut value, mut errors) = ([Complex64::ZERO], [0.0; BLOCK]);
        let j = (start..omega.len())
            .find(|&j| !self.evaluate_block(omega, j, &mut value, &mut errors))
            .unwrap_or(start);
        let cause = match (omega.get(j), value[0].is_finite()) {
            (0.0, false) => "the integral diverges, so its value is NaN and its error infinite".into(),
            (_, false) => "the tail of f is out of reach, so its value is NaN and its error infinite: try a single Fourier integral".into(),
            (_, true) => format!("the error is {:.1e}, against a tolerance of {:.1e}", errors[0], self.tolerance),
        };
        format!(
            "at frequency {j}, omega = {:?}, {cause}; the other frequencies are unaffected",
            omega.get(j)
        )
    }
}
