//! What the engine hands back: the sum, its error, the pieces, and why it fell short if it did.

use super::integrand::Integrand;
use super::mesh::{MOST_PIECES, Mesh, Totals};
use super::oscillator::Share;
use super::sampling::{Step, refuse};
use crate::{Complex64, Integral, Options, Outcome};
use twofloat::TwoFloat;

/// An error under this share of the integral of |f| is the rounding of a formula of some length.
const ROUNDING: f64 = 4096.0 * f64::EPSILON;

/// How the loop ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// All that can be refined is within the tolerance, or under the floor.
    Converged,
    /// What cannot be refined is over the tolerance.
    Stuck,
    Spent,
    Crowded,
}

/// One piece of a resolved range.
pub(crate) struct Leaf {
    pub(crate) share: Share,
    /// A panel's edges; or where the panels stop, and the singular point or infinity past them.
    pub(crate) range: [f64; 2],
    /// A tail that has an integral at every frequency but 0.
    pub(crate) is_divergent: bool,
}

pub(crate) struct Resolution {
    pub(super) mesh: Mesh,
    pub(crate) integral: Integral,
    /// The part of the error that is due to rounding or noise.
    pub(crate) floor: f64,
    /// What the relative tolerance referred to.
    pub(crate) size: f64,
    /// The part of the floor that belongs to no leaf.
    pub(crate) extra_floor: f64,
    pub(crate) shortfall: Option<String>,
    /// More evaluations might have done better.
    pub(super) is_out_of_budget: bool,
}

/// The integral as far as each of the last steps of the tails, and its error, the latest last.
#[derive(Default)]
pub(super) struct PartialSums([Option<(Complex64, f64)>; 4]);

impl PartialSums {
    pub(super) fn record(&mut self, totals: &Totals) {
        self.0.rotate_left(1);
        self.0[3] = Some((totals.value, totals.whole_error()));
    }

    /// The partial sums of a tail that oscillates scatter about their limit, unless they still grow.
    fn settled(&self) -> Option<(Complex64, f64)> {
        let [first, second, third, last] = self.0;
        let (earlier, (value, error)) = ([first?.0, second?.0, third?.0], last?);
        let scatter = earlier
            .map(|sum| (sum - value).norm())
            .into_iter()
            .fold(0.0, f64::max);
        let scatter_before = (earlier[0] - earlier[2])
            .norm()
            .max((earlier[1] - earlier[2]).norm());
        (scatter < 4.0 * scatter_before).then_some((value, error + 4.0 * scatter))
    }
}

fn leaves(mesh: &Mesh) -> impl Iterator<Item = Leaf> {
    let with_noise = |share: Share, noise: f64| Share {
        floor: share.floor + noise,
        ..share
    };
    let panels = mesh.pieces.iter().map(move |piece| Leaf {
        share: with_noise(piece.share, piece.noise),
        range: piece.span.edges.map(|edge| edge.x),
        is_divergent: false,
    });
    panels.chain(mesh.frontiers.iter().map(move |frontier| Leaf {
        share: match frontier.closure {
            Some(closure) => with_noise(closure.share, closure.noise),
            None => Share::dropped(f64::INFINITY, 0.0),
        },
        range: [frontier.edge.x, frontier.goal()],
        is_divergent: frontier.diverges_at_zero,
    }))
}

impl Resolution {
    /// Sums up. `partial_sums` is `None` if some of the range has no piece.
    pub(super) fn new(
        integrand: &Integrand,
        mesh: Mesh,
        options: &Options,
        ending: Ending,
        partial_sums: Option<&PartialSums>,
    ) -> Step<Self> {
        let totals = mesh.totals();
        let zero = TwoFloat::from(0.0);
        let (re, im) = leaves(&mesh).fold((zero, zero), |(re, im), leaf| {
            (re + leaf.share.value.re, im + leaf.share.value.im)
        });
        let (mut value, mut error) = (Complex64::new(re.hi(), im.hi()), totals.whole_error());
        if totals.has_open_tail || partial_sums.is_none() {
            (value, error) = partial_sums
                .and_then(PartialSums::settled)
                .unwrap_or((value, f64::INFINITY));
        }
        if !value.is_finite()
            || error.is_nan()
            || (ending == Ending::Converged && error.is_infinite())
        {
            refuse!(NotFinite, "the integral overflows");
        }
        let size = integrand.kernel.size(value, totals.largest_mass);
        // Stated noise may be a bias, which no oscillation averages out.
        let unstated = (options.noise * size - totals.floor).max(0.0);
        let (error, tolerance) = (error + unstated, options.tolerance(size));
        let cause = match ending {
            Ending::Converged if error <= tolerance => None,
            Ending::Converged => fault_of_floor(integrand, options, &totals, size, tolerance),
            Ending::Stuck if totals.noise > totals.stuck_error => Some(noise_message(integrand)),
            Ending::Stuck => Some("the integrand cannot be resolved any further".into()),
            Ending::Spent => Some(format!(
                "options.max_evals = {} was reached",
                options.max_evals
            )),
            Ending::Crowded => Some(format!("the limit of {MOST_PIECES} panels was reached")),
        };
        let shortfall = cause.map(|cause| {
            let bound = match error.is_finite() {
                true => format!("an error of {error:.1e} against a tolerance of {tolerance:.1e}"),
                false => "no bound on the error".into(),
            };
            let advice = if ending == Ending::Converged {
                String::new()
            } else {
                advice(&mesh)
            };
            format!("{cause}, with {bound}{advice}")
        });
        Ok(Self {
            integral: Integral {
                value,
                error,
                evals: integrand.source.evals(),
            },
            floor: totals.floor + totals.noise + unstated,
            size,
            extra_floor: mesh.extra_floor,
            is_out_of_budget: ending == Ending::Spent
                || (ending == Ending::Stuck && integrand.source.room() < integrand.source.evals()),
            shortfall,
            mesh,
        })
    }

    pub(crate) fn leaves(&self) -> impl Iterator<Item = Leaf> {
        leaves(&self.mesh)
    }

    /// The whole, as a part of a larger integral.
    pub(crate) fn share(&self) -> Share {
        let Integral { value, error, .. } = self.integral;
        Share {
            value,
            error: error - self.floor,
            floor: self.floor,
            mass: value.norm(),
            slot: None,
        }
    }

    pub(crate) fn into_outcome(self) -> Outcome<Integral> {
        Outcome::new(self.integral, self.shortfall)
    }
}

/// Why an error that is over the tolerance, and that no refinement can lower, is no success.
fn fault_of_floor(
    integrand: &Integrand,
    options: &Options,
    totals: &Totals,
    size: f64,
    tolerance: f64,
) -> Option<String> {
    /// The floor of a rounded phase is success only where it leaves three digits.
    const THREE_DIGITS: f64 = 1e-3;
    let rounding = ROUNDING.max(8.0 * options.noise) * totals.mass;
    if totals.noise > rounding.max(totals.floor).max(0.1 * tolerance) {
        Some(noise_message(integrand))
    } else if options.strict {
        Some("options.strict is set, and the floor is over the tolerance".into())
    } else if integrand.has_phase && totals.floor > rounding.max(THREE_DIGITS * size) {
        Some("rounding in omega g(x) leaves fewer than three digits: take any large constant out of g".into())
    } else {
        None
    }
}

fn noise_message(integrand: &Integrand) -> String {
    match integrand.precision.loudest_share {
        0.0 => "the integrand is noisy: loosen the tolerance".into(),
        share => format!(
            "{} has noise of about {share:.0e} of its size: loosen the tolerance, or state it in options.noise",
            integrand.source.name()
        ),
    }
}

fn advice(mesh: &Mesh) -> String {
    let worst = leaves(mesh).max_by(|a, b| a.share.error.total_cmp(&b.share.error));
    match worst.map(|leaf| leaf.range) {
        Some([_, x]) if x.is_infinite() => format!(
            "; the tail toward x = {x:?} may diverge, decay too slowly, or oscillate in a way that is not smooth"
        ),
        Some([a, b]) => format!(
            "; it is worst near x = {:?}: look there for noise or a singularity, and try options.breaks or a looser tolerance",
            0.5 * a + 0.5 * b
        ),
        None => String::new(),
    }
}
