//! The field of point charges in the plane.

use crate::common::error::{fail, require};
use crate::common::{check, memory};
use crate::numerics::multipole::{MAX_COORDINATE, Plan};
use crate::{Complex64, Options, Outcome, Result};

pub(crate) const MAX_SOURCES: usize = 100_000_000;
pub(crate) const MAX_TARGETS: usize = 1_000_000_000;

/// What rounding may cost, relative to the size of the terms.
const ROUNDING: f64 = 1e-14;

fn check_points(name: &str, points: &[Complex64]) -> Result<()> {
    // Sizes are ordered as their bits are, with NaN last, and whole numbers compare faster.
    let size = |z: &Complex64| z.re.abs().to_bits().max(z.im.abs().to_bits());
    let reach = f64::from_bits(points.iter().map(size).fold(0, u64::max));
    if !(reach <= MAX_COORDINATE) {
        check::all_finite(name, points)?;
    }
    require!(
        reach <= MAX_COORDINATE,
        "{name} has a coordinate of size {reach:?}, past {MAX_COORDINATE:?}"
    );
    Ok(())
}

/// Sets `u[i]` to the sum over j of `charges[j]` ln|`targets[i]` − `sources[j]`|, and `ux` and `uy`
/// to its derivatives, by a fast multipole method.
///
/// A source that coincides with a target is left out of that target's sum. With Q the sum of the
/// charges' moduli and ε the larger of `rel_tol` and `abs_tol` / Q, the error is at most ε Q in `u`
/// and ε Σ |charge| / distance in a derivative, besides the rounding of the logarithms. An ε
/// under 1e-14 is a shortfall. There may be 1e8 sources and 1e9 targets, with coordinates up to 1e300.
///
/// ```
/// use oscquad::{Complex64, Options, boundary::log_sum};
/// let sources = [Complex64::new(0.0, 0.0), Complex64::new(3.0, 4.0)];
/// let mut u = [Complex64::ZERO; 2];
/// log_sum(&sources, &[Complex64::ONE; 2], &sources, &Options::default(), &mut u, None, None)?.converged()?;
/// assert!((u[0] - 5.0_f64.ln()).norm() < 1e-14);
/// # Ok::<(), oscquad::Error>(())
/// ```
pub fn log_sum(
    sources: &[Complex64],
    charges: &[Complex64],
    targets: &[Complex64],
    options: &Options,
    u: &mut [Complex64],
    mut ux: Option<&mut [Complex64]>,
    mut uy: Option<&mut [Complex64]>,
) -> Result<Outcome<()>> {
    options.validate()?;
    check::count("the number of sources", sources.len(), 0, MAX_SOURCES)?;
    check::count("the number of targets", targets.len(), 0, MAX_TARGETS)?;
    check::same_length("charges", charges.len(), sources.len())?;
    for (name, output) in named(u, &ux, &uy) {
        check::same_length(name, output.len(), targets.len())?;
    }
    check_points("sources", sources)?;
    check_points("targets", targets)?;
    check::all_finite("charges", charges)?;

    // A bound on Q that needs no square roots.
    let total: f64 = charges.iter().map(Complex64::l1_norm).sum();
    let tolerance = options.rel_tol.max(options.abs_tol / total);
    let mut spare;
    let gradient = match (ux.as_deref_mut(), uy.as_deref_mut()) {
        (None, None) => None,
        (ux, uy) => {
            let missing = if ux.is_some() && uy.is_some() {
                0
            } else {
                targets.len()
            };
            spare = memory::filled("the gradient", missing, Complex64::ZERO)?;
            let mut spare = Some(spare.as_mut_slice());
            Some([ux, uy].map(|wanted| wanted.or_else(|| spare.take()).unwrap_or_default()))
        }
    };
    let threads = options.threads;
    let plan = Plan::new(sources, targets.len(), tolerance, threads)?;
    if targets == sources {
        plan.at_sources(charges, threads, u, gradient)?;
    } else {
        plan.charge(charges, threads)?
            .at(targets, threads, u, gradient);
    }

    for (name, output) in named(u, &ux, &uy) {
        if check::all_finite(name, output).is_err() {
            fail!(NotFinite, "{name} overflows: scale the charges down");
        }
    }
    let shortfall = (total > 0.0 && tolerance < ROUNDING).then(|| {
        format!(
            "rounding may exceed the tolerance: options.rel_tol = {:?} is under {ROUNDING:?}",
            options.rel_tol
        )
    });
    Ok(Outcome::new((), shortfall))
}

/// The outputs that are wanted, with their names.
fn named<'a>(
    u: &'a [Complex64],
    ux: &'a Option<&mut [Complex64]>,
    uy: &'a Option<&mut [Complex64]>,
) -> impl Iterator<Item = (&'static str, &'a [Complex64])> {
    let all = [("u", Some(u)), ("ux", ux.as_deref()), ("uy", uy.as_deref())];
    all.into_iter()
        .filter_map(|(name, output)| Some((name, output?)))
}
