//! Resolves an integrand f(x) K(ω g(x)) into polynomial panels, over any range.
//!
//! This is the part that the front doors share: jumps, kinks, peaks, singular ends, infinite tails,
//! noise and the budget. A [`Rule`] supplies the integral over one panel. docs/architecture.md has
//! the outline.

mod driver;
mod ends;
mod examine;
mod features;
mod integrand;
mod law;
mod layout;
mod oscillator;
mod panel;
mod resolution;
mod split;

pub(crate) use driver::resolve;
pub(crate) use integrand::{Channel, Integrand};
pub(crate) use law::EndModel;
pub(crate) use oscillator::{Panel, Rule, Share, Verdict};
pub(crate) use panel::fit::{DAMPED_FROM, Fit, Quality, damping};
pub(crate) use resolution::Resolution;
