//! The global loop: refine the worst pieces until the errors sum to less than the tolerance.

use crate::adaptive::ends::frontier::Frontier;
use crate::adaptive::examine::Plan;
use crate::adaptive::integrand::Integrand;
use crate::adaptive::layout::inner_anchors;
use crate::adaptive::oscillator::{Rule, Share};
use crate::adaptive::panel::span::Span;
use crate::adaptive::resolution::Resolution;
use crate::common::error::{fail, require};
use crate::{Complex64, Error, Kernel, Options, Result};

/// Each takes about 300 bytes. The default budget allows 30,000.
const MOST_PIECES: usize = 1 << 22;

#[derive(Clone, Debug)]
pub(crate) enum Work {
    /// `deviation` is that of the amplitude's fit, and `damping` is as in [`Verdict`](super::Verdict).
    Panel {
        span: Span,
        plan: Plan,
        deviation: f64,
        damping: f64,
    },
    Frontier(Frontier),
}

#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub(crate) share: Share,
    /// It must be refined, whatever its error.
    pub(crate) is_doubtful: bool,
    pub(crate) is_rough: bool,
    /// It cannot be refined.
    pub(crate) is_stuck: bool,
    pub(crate) work: Work,
}

impl Piece {
    pub(crate) fn place(&self) -> f64 {
        match &self.work {
            Work::Panel { span, .. } => span.centre(),
            Work::Frontier(frontier) => frontier.goal(),
        }
    }

    /// Whether its error is a mere placeholder.
    fn is_open(&self) -> bool {
        self.is_doubtful
            && (matches!(self.work, Work::Frontier(_)) || self.share.error.is_infinite())
    }

    fn is_open_tail(&self) -> bool {
        self.is_doubtful
            && matches!(
                self.work,
                Work::Frontier(Frontier {
                    is_outward: true,
                    ..
                })
            )
    }
}

#[derive(Default)]
pub(crate) struct Totals {
    value: Complex64,
    pub(crate) floor: f64,
    /// Of the pieces that can be refined, open frontiers apart.
    pub(crate) error: f64,
    worst: f64,
    worst_rough: f64,
    pub(crate) stuck_error: f64,
    /// Of the open frontiers toward singular points.
    pub(crate) open_error: f64,
    is_doubtful: bool,
    pub(crate) has_open_tail: bool,
    pub(crate) largest_mass: f64,
    /// The mass of the resolved panels, and the width of all.
    resolved_mass: f64,
    width: f64,
}

pub(crate) struct Engine<'a, 'f> {
    pub(crate) integrand: &'a mut Integrand<'f>,
    pub(crate) rule: &'a mut dyn Rule,
    pub(crate) options: &'a Options,
    pub(crate) pieces: Vec<Piece>,
    /// Rounding error that belongs to no one piece.
    pub(crate) extra_floor: f64,
    /// The integral as far as each of the last steps of the tails, and its error, the latest last.
    pub(crate) partial_sums: [Option<(Complex64, f64)>; 4],
}

/// Integrates from `a` to `b`. The leaves run upward even if `b` lies below `a`.
pub(crate) fn resolve(
    integrand: &mut Integrand,
    rule: &mut dyn Rule,
    a: f64,
    b: f64,
    options: &Options,
) -> Result<Resolution> {
    options.validate()?;
    require!(!a.is_nan(), "a is NaN");
    require!(!b.is_nan(), "b is NaN");
    crate::common::check::finite("omega", integrand.omega)?;

    for (name, end) in [("a", a), ("b", b)] {
        let overflows =
            end.is_finite() && !integrand.has_phase() && !(integrand.omega * end).is_finite();
        require!(
            !overflows,
            "omega = {:?} times {name} = {end:?} overflows",
            integrand.omega
        );
    }
    integrand.max_evals = options.max_evals;
    let is_zero = a == b || (integrand.kernel == Kernel::Sin && integrand.omega == 0.0);
    let pieces = Vec::with_capacity(if (a - b).is_finite() { 3 } else { 24 });
    let mut engine = Engine {
        integrand,
        rule,
        options,
        pieces,
        extra_floor: 0.0,
        partial_sums: [None; 4],
    };
    let mut is_covered = is_zero;
    let obstacle = match if is_zero {
        Ok(None)
    } else {
        engine.run(a.min(b), a.max(b), &mut is_covered)
    } {
        Ok(obstacle) => obstacle,
        Err(Error::NotConverged(budget)) => Some(budget),
        Err(error) => return Err(error),
    };
    let mut resolution = engine.finish(obstacle, is_covered)?;
    if b < a {
        resolution.integral.value = -resolution.integral.value;
    }
    Ok(resolution)
}

impl Engine<'_, '_> {
    /// Inlined, so that a piece is built where it will lie.
    #[inline(always)]
    pub(crate) fn push(&mut self, piece: Piece) -> Result<()> {
        self.pieces.push(piece);
        // Room for the next is made afterward, so that pushing never allocates.
        if self.pieces.len() < self.pieces.capacity().min(MOST_PIECES) {
            return Ok(());
        }
        self.make_room()
    }

    #[cold]
    fn make_room(&mut self) -> Result<()> {
        if self.pieces.len() >= MOST_PIECES {
            fail!(
                NotConverged,
                "the limit of {MOST_PIECES} panels was reached"
            );
        } else if self.pieces.try_reserve(1).is_err() {
            fail!(
                TooLarge,
                "out of memory with {} panels: lower options.max_evals",
                self.pieces.len()
            );
        }
        Ok(())
    }

    /// Returns what kept it from the tolerance, if anything did.
    fn run(&mut self, low: f64, high: f64, is_covered: &mut bool) -> Result<Option<String>> {
        let mut support = None;
        loop {
            let anchors = inner_anchors(
                low,
                high,
                self.options.breaks.iter().copied().chain(support),
            );
            let ends = [low]
                .into_iter()
                .chain(anchors.iter().copied())
                .zip(anchors.iter().copied().chain([high]));
            *is_covered = false;
            self.pieces.clear();
            for (from, to) in ends.clone() {
                self.lay_out(from, to)?;
            }
            *is_covered = true;
            let obstacle = self.converge()?;
            let is_blank = self
                .pieces
                .iter()
                .all(|piece| piece.share.mass == 0.0 && piece.share.error == 0.0);
            if !is_blank || support.is_some() {
                return Ok(obstacle);
            }
            *is_covered = false;
            for (from, to) in ends {
                support = if support.is_none() {
                    self.find_support(from, to)?
                } else {
                    support
                };
            }
            *is_covered = true;
            if support.is_none() {
                return Ok(obstacle);
            }
        }
    }

    pub(crate) fn totals(&self) -> Totals {
        let mut totals = Totals {
            floor: self.extra_floor,
            ..Totals::default()
        };
        for piece in &self.pieces {
            let share = &piece.share;
            totals.value += share.value;
            totals.floor += share.floor;
            totals.largest_mass = totals.largest_mass.max(share.mass);
            if piece.is_stuck {
                totals.stuck_error += share.error;
                continue;
            }
            totals.is_doubtful |= piece.is_doubtful;
            totals.has_open_tail |= piece.is_open_tail();
            if piece.is_open() {
                totals.open_error += if piece.is_open_tail() {
                    0.0
                } else {
                    share.error
                };
            } else {
                totals.error += share.error;
                totals.worst = totals.worst.max(share.error);
            }
            if let Work::Panel { span, .. } = &piece.work {
                totals.width += 2.0 * span.half_width();
                match piece.is_rough {
                    true => totals.worst_rough = totals.worst_rough.max(share.error),
                    false => totals.resolved_mass += share.mass,
                }
            }
        }
        totals
    }

    /// The error that may remain beside the floor. There is little point in going far under the floor.
    fn allowed(&self, totals: &Totals) -> f64 {
        let tolerance = self
            .options
            .tolerance(self.rule.size(totals.value, totals.largest_mass));
        if totals.floor < 0.9 * tolerance {
            tolerance - totals.floor
        } else {
            totals.floor / 2.0
        }
    }

    fn converge(&mut self) -> Result<Option<String>> {
        loop {
            let totals = self.totals();
            if !totals.value.is_finite() {
                fail!(NotFinite, "the integral overflows");
            }
            let mut allowed = self.allowed(&totals);
            let is_hopeless = !(totals.stuck_error < 0.9 * allowed) && totals.stuck_error != 0.0;
            allowed = match is_hopeless {
                true => allowed.max(totals.stuck_error.min(1e-3 * totals.largest_mass)),
                false => allowed - totals.stuck_error,
            };
            if totals.error <= allowed && !totals.is_doubtful {
                return Ok(
                    is_hopeless.then(|| "double precision cannot resolve the integrand".into())
                );
            }

            // Each round takes all pieces that must go, so the sums are redone only a few times.
            let threshold = match totals.error > allowed {
                true => allowed.min(totals.worst / 4.0).max(totals.worst * 1e-4),
                false => f64::INFINITY,
            };
            // A tail waits for the range behind it, so that the budget never ends on guesswork alone.
            let tails_wait = totals.worst_rough > allowed.max(1e-6 * totals.largest_mass);
            if totals.has_open_tail && !tails_wait {
                self.partial_sums.rotate_left(1);
                self.partial_sums[3] = Some((
                    totals.value,
                    totals.error + totals.floor + totals.stuck_error,
                ));
            }
            let ambient = totals.resolved_mass / totals.width;
            for index in (0..self.pieces.len()).rev() {
                let piece = &self.pieces[index];
                let is_due = piece.is_doubtful
                    || (piece.share.error >= threshold && piece.share.error > 0.0);
                if is_due && !piece.is_stuck && !(tails_wait && piece.is_open_tail()) {
                    self.refine(index, allowed, ambient)?;
                }
            }
        }
    }

    /// Replaces a piece by finer ones, or leaves it whole if that fails. `ambient` is the
    /// amplitude's typical magnitude.
    fn refine(&mut self, index: usize, allowed: f64, ambient: f64) -> Result<()> {
        let count = self.pieces.len();
        let piece = &mut self.pieces[index];
        let (before, was_open) = (piece.share, piece.is_doubtful);
        let replaced = match piece.work.clone() {
            // Under the rounding of the amplitude at large, as in a Gaussian's wings.
            Work::Panel {
                span,
                deviation,
                damping,
                ..
            } if !was_open
                && deviation.max(before.error / span.half_width()) <= f64::EPSILON * ambient =>
            {
                let from_fit = deviation * span.half_width();
                let left = if before.error > 1.01 * from_fit {
                    before.error
                } else {
                    before.error.min(8.0 * damping * from_fit)
                };
                piece.share = Share {
                    error: 0.0,
                    floor: before.floor + left,
                    ..before
                };
                return Ok(());
            }
            Work::Panel { span, .. } if !span.can_split() => {
                piece.is_stuck = true;
                return Ok(());
            }
            Work::Panel { span, plan, .. } => self.split(&span, &plan),
            Work::Frontier(frontier) if frontier.is_outward => self.step_outward(frontier, allowed),
            Work::Frontier(frontier) => {
                let stepped = self.step_inward(frontier, allowed);
                // A good model that gets worse nearer to the end has met the function's own noise.
                let is_worse = |after: &Piece| after.share.error > 4.0 * before.error;
                if stepped.is_ok()
                    && before.error < 1e-6 * before.mass
                    && self
                        .pieces
                        .last()
                        .is_some_and(|after| after.share.mass > 0.0 && is_worse(after))
                {
                    self.pieces.truncate(count);
                    let piece = &mut self.pieces[index];
                    piece.is_stuck = true;
                    if before.error < 1e-12 * before.mass {
                        piece.share = Share {
                            error: 0.0,
                            floor: before.floor + 2.0 * before.error,
                            ..before
                        };
                    }
                    return Ok(());
                }
                stepped
            }
        };
        match replaced {
            Ok(()) => drop(self.pieces.swap_remove(index)),
            Err(_) => self.pieces.truncate(count),
        }
        replaced
    }
}
