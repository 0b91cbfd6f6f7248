//! Resolves an integrand f(x) K(ω g(x)) into polynomial panels, over any range.
//!
//! This is the part that the front doors share: jumps, kinks, peaks, singular ends, infinite tails,
//! noise and the budget. A [`Rule`] supplies the integral over one panel. docs/architecture.md has
//! the outline.

mod coarse;
mod engine;
mod fit;
mod frontier;
mod integrand;
mod ladder;
mod layout;
mod lookout;
mod panel;
mod power_law;
mod probe;
mod resolution;
mod rule;
mod scale;
mod span;
mod split;
mod tail;

pub(crate) use engine::resolve;
pub(crate) use fit::{DAMPED_FROM, Fit, Quality, damping};
pub(crate) use integrand::{Channel, Integrand};
pub(crate) use power_law::EndModel;
pub(crate) use resolution::Resolution;
pub(crate) use rule::{Panel, Rule, Share, Verdict};
