//! The search for a rule on [0, ∞) that meets a tolerance, among rules with a few whole parameters.
//!
//! Each parameter is enlarged by itself, and only those that move the value are kept enlarged, so the
//! rule that comes back is lean. Its error is measured against an independent value.

use super::double_exponential_check::Reference;
use super::verdict::strict_shortfall;
use crate::common::error::Result;
use crate::common::function::Sampler;
use crate::{Complex64, Error, Integral, Kernel, Options, Outcome, Rule};

/// A parameter is enlarged if it moves the value by this share of what the best one does.
const WORTH: f64 = 0.1;

/// The evaluations that the independent value must leave, for the first rules.
const RESERVE: usize = 512;

/// Each parameter grows by half, so that none is still within its limit after this many rounds.
const MAX_ROUNDS: usize = 160;

/// Half as much again.
fn enlarged(parameter: usize) -> usize {
    parameter + parameter.div_ceil(2)
}

/// The integral of f(x) K(ω x), and the parameters of the rule that gave it. `advice` says what the
/// rule needs of f.
pub(super) fn refine<const N: usize>(
    f: &mut Sampler,
    (omega, kernel): (f64, Kernel),
    options: &Options,
    mut parameters: [usize; N],
    rule: &dyn Fn([usize; N]) -> Result<Rule>,
    advice: &str,
) -> Result<Outcome<(Integral, [usize; N])>> {
    options.validate()?;
    let first = rule(parameters)?;
    let reference = Reference::new(f, omega, kernel, options, RESERVE.max(first.nodes().len()))?;
    let target = options
        .tolerance(reference.value.norm())
        .max(reference.floor);
    let miss = |value: Complex64| (value - reference.value).norm();
    // `None` for a rule that is past a limit or the budget.
    let apply = |f: &mut Sampler, parameters: [usize; N]| match rule(parameters) {
        Ok(rule) if f.evals() + rule.nodes().len() <= options.max_evals => {
            rule.apply(f).map(|sum| Some(sum.value))
        }
        Ok(_) | Err(Error::TooLarge(_)) => Ok(None),
        Err(error) => Err(error),
    };

    let mut value = first.apply(f)?.value;
    let mut best = (value, parameters);
    let is_done = |value| match reference.doubt {
        None => miss(value) + reference.error <= target,
        Some(_) => miss(value) <= reference.error,
    };
    'rounds: for _ in 0..MAX_ROUNDS {
        let mut changes = [0.0; N];
        for which in 0..N {
            if is_done(best.0) {
                break 'rounds;
            }
            let mut trial = parameters;
            trial[which] = enlarged(trial[which]);
            let Some(moved) = apply(f, trial)? else {
                continue;
            };
            changes[which] = (moved - value).norm().max(f64::MIN_POSITIVE);
            if miss(moved) < miss(best.0) {
                best = (moved, trial);
            }
        }
        let most = changes.into_iter().fold(0.0, f64::max);
        if most == 0.0 || is_done(best.0) {
            break;
        }
        // If none accounts for the error, it is from something that no rule has reached yet.
        let least = if most < WORTH * miss(value) {
            0.0
        } else {
            WORTH * most
        };
        for which in (0..N).filter(|&which| changes[which] > least) {
            parameters[which] = enlarged(parameters[which]);
        }
        let Some(next) = apply(f, parameters)? else {
            break;
        };
        value = next;
        if miss(value) < miss(best.0) {
            best = (value, parameters);
        }
    }
    let error = miss(best.0) + reference.error;
    let answer = Integral {
        value: best.0,
        error,
        evals: f.evals(),
    };
    let reason = (!(error <= target && error.is_finite())).then(|| {
        let spent = || format!("options.max_evals allows no finer rule: {advice}");
        let obstacle = reference.doubt.map_or_else(spent, Into::into);
        format!("the error is about {error:.1e}, against {target:.1e}, and {obstacle}")
    });
    let reason = reason.or_else(|| strict_shortfall(&answer, options));
    Ok(Outcome::new((answer, best.1), reason))
}
