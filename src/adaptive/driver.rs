//! The loop: refine the worst pieces until the errors sum to less than the tolerance.

use super::ends::frontier::{Goal, Role, WING};
use super::ends::{inward, outward};
use super::examine::Bench;
use super::features::{ringing, support};
use super::integrand::Integrand;
use super::layout::{Layout, inherit, inner_anchors, note_lengths_behind};
use super::mesh::{Mesh, Totals};
use super::oscillator::{Oscillator, Share};
use super::panel::span::Span;
use super::resolution::{Ending, PartialSums, Resolution};
use super::round::{Round, try_closing};
use super::sampling::{Source, Step, Stop, refuse};
use super::split::split;
use crate::common::error::require;
use crate::{Error, Options, Result};

/// Wings are followed without a second thought for this many evaluations. After that they get as many
/// again, or half as many as the tolerance itself has cost: a rough function has no end of them.
const FREE_EVALS: usize = 800;

const TOP: Role = Role {
    depth: 0,
    is_wary: true,
    length: None,
};

/// Integrates from `a` to `b`. The leaves run upward even if `b` lies below `a`.
pub(crate) fn resolve(
    source: &mut dyn Source,
    kernel: &mut dyn Oscillator,
    range: [f64; 2],
    options: &Options,
) -> Result<Resolution> {
    resolve_from(source, kernel, range, options, None)
}

/// The same, starting from the mesh of another amplitude if there is one.
pub(super) fn resolve_from(
    source: &mut dyn Source,
    kernel: &mut dyn Oscillator,
    [a, b]: [f64; 2],
    options: &Options,
    old: Option<&Mesh>,
) -> Result<Resolution> {
    options.validate()?;
    require!(!a.is_nan(), "a is NaN");
    require!(!b.is_nan(), "b is NaN");
    for (name, end) in [("a", a), ("b", b)] {
        let rate = kernel.rate();
        let overflows = end.is_finite() && !source.has_phase() && !(rate * end).is_finite();
        require!(
            !overflows,
            "|omega| = {rate:?} times {name} = {end:?} overflows"
        );
    }
    let integrand = &mut Integrand::new(source, kernel, options);
    let mut resolution =
        run(integrand, [a.min(b), a.max(b)], options, TOP, old).map_err(|stop| match stop {
            Stop::Failed(error) => *error,
            _ => Error::TooLarge("the budget ended before any answer".into()),
        })?;
    if b < a {
        resolution.integral.value = -resolution.integral.value;
    }
    Ok(resolution)
}

fn nested(
    source: &mut dyn Source,
    kernel: &mut dyn Oscillator,
    range: [f64; 2],
    options: &Options,
    role: Role,
) -> Step<Share> {
    Ok(run(
        &mut Integrand::new(source, kernel, options),
        range,
        options,
        role,
        None,
    )?
    .share())
}

fn run(
    integrand: &mut Integrand,
    [low, high]: [f64; 2],
    options: &Options,
    role: Role,
    old: Option<&Mesh>,
) -> Step<Resolution> {
    integrand.is_unbounded = !(high - low).is_finite();
    let mut driver = Driver {
        bench: Bench::new(integrand.has_phase),
        first_eval: integrand.source.evals(),
        integrand,
        options,
        mesh: Mesh::default(),
        round: Round::default(),
        goal: Goal {
            allowed: 0.0,
            mass: 0.0,
            role,
            nested,
        },
        is_covered: true,
        partial_sums: PartialSums::default(),
        spent_on_wings: 0,
    };
    let is_zero = low == high || driver.integrand.kernel.is_zero();
    let ending = match if is_zero {
        Ok(Ending::Converged)
    } else {
        driver.cover_and_converge(low, high, old)
    } {
        Ok(ending) => ending,
        Err(Stop::Spent) => Ending::Spent,
        Err(Stop::Crowded) => Ending::Crowded,
        Err(failure) => return Err(failure),
    };
    let partial_sums = driver.is_covered.then_some(&driver.partial_sums);
    Resolution::new(driver.integrand, driver.mesh, options, ending, partial_sums)
}

/// After a failure nothing more is sampled. After any other stop, what was ordered still is.
fn unless_failed<T>(step: Step<T>) -> Step<Step<T>> {
    match step {
        Err(failure @ Stop::Failed(_)) => Err(failure),
        other => Ok(other),
    }
}

struct Driver<'a, 'i> {
    integrand: &'a mut Integrand<'i>,
    options: &'a Options,
    mesh: Mesh,
    bench: Bench,
    round: Round,
    goal: Goal,
    /// Every part of the range has a piece or a frontier.
    is_covered: bool,
    partial_sums: PartialSums,
    /// The source's count when this run began.
    first_eval: usize,
    spent_on_wings: usize,
}

/// What a round refines.
struct Due {
    /// Pieces with an error this large,
    error: f64,
    /// those that could hide wings,
    wings: bool,
    /// and open tails.
    tails: bool,
}

impl Driver<'_, '_> {
    fn evals(&self) -> usize {
        self.integrand.source.evals() - self.first_eval
    }

    fn cover_and_converge(&mut self, low: f64, high: f64, mut old: Option<&Mesh>) -> Step<Ending> {
        let (mut support, mut length) = (None, self.goal.role.length);
        loop {
            let anchors = inner_anchors(low, high, &self.options.breaks, support)?;
            let layout = Layout::new(
                [low, high],
                &anchors,
                self.options.min_evals,
                self.integrand.room(),
                length,
            );
            let inner = anchors.iter().copied();
            let stretches = [low]
                .into_iter()
                .chain(inner.clone())
                .zip(inner.chain([high]));
            (self.mesh, self.is_covered) = (Mesh::default(), false);
            let laid = match old
                .take()
                .map(|old| inherit(self.integrand, old))
                .transpose()?
                .flatten()
            {
                Some(mesh) => {
                    self.mesh = mesh;
                    Ok(())
                }
                None => stretches.clone().try_for_each(|(from, to)| {
                    layout.cover(self.integrand, &mut self.mesh, from, to)
                }),
            };
            let laid = unless_failed(laid)?;
            note_lengths_behind(&mut self.mesh, [low, high], &anchors);
            self.sample_orders(laid.is_ok())?;
            laid?;
            let ending = match self.converge(length.is_none())? {
                Ok(ending) => ending,
                Err(shorter) => {
                    length = Some(shorter);
                    continue;
                }
            };
            let is_blank = self.mesh.pieces.iter().all(|piece| piece.share.mass == 0.0)
                && self.mesh.totals().whole_error() == 0.0;
            if !is_blank || support.is_some() {
                return Ok(ending);
            }
            self.is_covered = false;
            for (from, to) in stretches {
                support = if support.is_none() {
                    support::find(self.integrand, from, to)?
                } else {
                    support
                };
            }
            self.is_covered = true;
            if support.is_none() {
                return Ok(ending);
            }
        }
    }

    /// Turns the orders into pieces, which cover the range if `will_cover`.
    fn sample_orders(&mut self, will_cover: bool) -> Step<()> {
        self.is_covered = false;
        self.round
            .run(self.integrand, &mut self.mesh, &mut self.bench, &self.goal)?;
        self.is_covered = will_cover;
        Ok(())
    }

    /// The error that refinement may leave, and whether the tolerance is out of reach.
    fn allowed(&self, totals: &Totals) -> (f64, bool) {
        let tolerance = self.options.tolerance(
            self.integrand
                .kernel
                .size(totals.value, totals.largest_mass),
        );
        // There is little point in going far under the floor.
        let floor = totals.floor + totals.noise;
        let allowed = if floor < 0.9 * tolerance {
            tolerance - floor
        } else {
            floor / 2.0
        };
        match totals.stuck_error < 0.9 * allowed || totals.stuck_error == 0.0 {
            true => (allowed - totals.stuck_error, false),
            false => (
                allowed.max(totals.stuck_error.min(1e-3 * totals.largest_mass)),
                true,
            ),
        }
    }

    /// Refines until nothing is due. If `may_restart`, it gives instead a shorter length for the
    /// rays' first panels, should those turn out to hold thousands of oscillations.
    fn converge(&mut self, mut may_restart: bool) -> Step<std::result::Result<Ending, f64>> {
        loop {
            let (totals, evals) = (self.mesh.totals(), self.evals());
            if !totals.value.is_finite() {
                refuse!(NotFinite, "the integral overflows");
            }
            let (allowed, is_hopeless) = self.allowed(&totals);
            (self.goal.allowed, self.goal.mass) = (allowed, totals.mass);
            self.bench.faint = f64::EPSILON * totals.ambient();
            let is_met = totals.error <= allowed && !totals.is_doubtful;
            let has_wing_budget = (evals <= FREE_EVALS && self.integrand.room() > 4 * FREE_EVALS)
                || (is_met
                    && self.spent_on_wings <= FREE_EVALS.max((evals - self.spent_on_wings) / 2));
            let due = Due {
                // Each round takes all pieces that must go, so the sums are redone only a few times.
                error: match totals.error > allowed {
                    true => allowed.min(totals.worst / 4.0).max(totals.worst * 1e-4),
                    false => f64::INFINITY,
                },
                wings: self.goal.role.is_wary && has_wing_budget,
                // A tail waits for the range behind it, so that the budget never ends on guesswork alone.
                tails: !(totals.worst_rough > allowed.max(1e-6 * totals.largest_mass)),
            };
            if totals.has_open_tail && due.tails {
                self.partial_sums.record(&totals);
            } else if totals.has_open_tail && may_restart && evals > 2 * FREE_EVALS {
                may_restart = false;
                if let Some(shorter) = self.shorter_first_length()? {
                    return Ok(Err(shorter));
                }
            }
            let mut refined = self.refine(&due);
            if is_met && evals < self.options.min_evals && matches!(refined, Ok(false)) {
                refined = self.top_up(self.options.min_evals - evals);
            }
            let refined = unless_failed(refined)?;
            self.sample_orders(true)?;
            self.spent_on_wings += if is_met { self.evals() - evals } else { 0 };
            let ending = if is_hopeless {
                Ending::Stuck
            } else {
                Ending::Converged
            };
            match refined {
                Ok(false) if is_met => return Ok(Ok(ending)),
                // Nothing is due and the tolerance is not met only if an error is NaN.
                Ok(false) => return Ok(Ok(Ending::Stuck)),
                // Wings get only what the budget has to spare.
                Err(Stop::Spent) if is_met => {
                    let totals = self.mesh.totals();
                    return match totals.error <= self.allowed(&totals).0 && !totals.is_doubtful {
                        true => Ok(Ok(ending)),
                        false => Err(Stop::Spent),
                    };
                }
                other => other?,
            };
        }
    }

    fn shorter_first_length(&mut self) -> Step<Option<f64>> {
        /// Up to this many radians are cheaper to finish than to give up.
        const MOST_RADIANS: f64 = 500.0;
        /// One panel resolves this many.
        const RESOLVED: f64 = 16.0;
        for frontier in
            self.mesh.frontiers.iter().filter(|frontier| {
                frontier.anchor.is_none() && frontier.distance() <= frontier.start
            })
        {
            let t = 0.5 * frontier.start;
            let found = ringing::frequency(self.integrand, frontier.ray.at(t), t, f64::INFINITY)?;
            if let Some(frequency) =
                found.filter(|frequency| frequency * frontier.start > MOST_RADIANS)
            {
                return Ok(Some(
                    (RESOLVED / frequency).max(1e-9 * frontier.ray.origin.abs()),
                ));
            }
        }
        Ok(None)
    }

    /// Orders the successors of all that is due, and says whether anything was.
    fn refine(&mut self, due: &Due) -> Step<bool> {
        let (mass, mut any) = (self.goal.mass, false);
        let is_over = |share: &Share| share.error >= due.error && share.error > 0.0;
        let frontiers = self.mesh.frontiers.len();
        for index in (0..self.mesh.pieces.len()).rev() {
            let piece = &self.mesh.pieces[index];
            if !piece.is_stuck
                && (piece.is_doubtful
                    || is_over(&piece.share)
                    || (due.wings && piece.is_veiled(mass)))
            {
                self.refine_piece(index)?;
                any = true;
            }
        }
        for index in 0..frontiers {
            let frontier = &self.mesh.frontiers[index];
            let is_due = match &frontier.closure {
                None => frontier.anchor.is_some() || due.tails,
                Some(closure) => {
                    !closure.is_final
                        && (is_over(&closure.share) || (due.wings && closure.veil > WING * mass))
                }
            };
            if is_due {
                self.step(index)?;
                any = true;
            }
        }
        Ok(any)
    }

    /// Halves pieces until about `missing` more evaluations are ordered, and says whether any was.
    fn top_up(&mut self, missing: usize) -> Step<bool> {
        for index in (0..self.mesh.pieces.len()).rev() {
            let piece = &mut self.mesh.pieces[index];
            if piece.span.can_split() && self.integrand.reserved < missing {
                piece.is_doubtful = true;
                self.refine_piece(index)
                    .inspect_err(|_| self.mesh.pieces[index].is_doubtful = false)?;
            }
        }
        Ok(self.integrand.reserved > 0)
    }

    /// Replaces a piece by orders for finer ones, or leaves it whole if that fails.
    fn refine_piece(&mut self, index: usize) -> Step<()> {
        let piece = &mut self.mesh.pieces[index];
        let (error, half_width) = (piece.share.error, piece.span.half_width());
        if !piece.is_doubtful && piece.deviation.max(error / half_width) <= self.bench.faint {
            // It is under the rounding of the amplitude at large, as a Gaussian's wings are.
            let from_fit = piece.deviation * half_width;
            piece.share.floor += if error > 1.01 * from_fit {
                error
            } else {
                error.min(8.0 * piece.damping * from_fit)
            };
            (piece.share.error, piece.veil) = (0.0, 0.0);
        } else if !piece.span.can_split() {
            piece.is_stuck = true;
        } else {
            let (span, plan) = (piece.span, piece.plan.clone());
            self.mesh
                .all_or_nothing(self.integrand, |mesh, integrand| {
                    split(integrand, mesh, &span, &plan)
                })?;
            self.mesh.pieces.swap_remove(index);
        }
        Ok(())
    }

    fn step(&mut self, index: usize) -> Step<()> {
        let frontier = &mut self.mesh.frontiers[index];
        if std::mem::take(&mut frontier.is_inherited) {
            try_closing(self.integrand, frontier, &mut self.mesh.anchors, &self.goal)?;
            if frontier.closure.is_some() {
                return Ok(());
            }
        }
        let span = match frontier.anchor {
            Some(anchor) => inward::step(
                self.integrand,
                frontier,
                &mut self.mesh.anchors[anchor as usize],
                &self.goal,
            )?,
            None => outward::step(self.integrand, frontier, &self.goal)?,
        };
        let Some(span) = span else {
            return Ok(());
        };
        let (ray, parts) = (
            frontier.ray,
            if frontier.distance() < frontier.dense.0 {
                frontier.dense.1
            } else {
                1
            },
        );
        if parts == 1 {
            return self.mesh.order(self.integrand, span, Some(index));
        }
        let [from, to] = span.edges.map(|edge| ray.distance(edge.x));
        let cuts = (1..parts).map(|j| ray.at(from * (to / from).powf(j as f64 / parts as f64)));
        let part = |a, b| Span::part(&span, a, b);
        self.mesh.all_or_nothing(self.integrand, |mesh, integrand| {
            mesh.order_parts(integrand, &span, cuts, Some(index), part)
        })
    }
}
