//! Resolves an integrand f(x) K(g(x)) into polynomial panels, over any range.
//!
//! This is the part that the front doors share: jumps, kinks, peaks, singular ends, infinite tails,
//! noise and the budget. It knows the kernel K only as an [`Oscillator`]. docs/architecture.md has
//! the outline and a glossary.
//!
//! | File | Job |
//! |---|---|
//! | `sampling` | Where samples come from, and the budget |
//! | `law` | Sums of powers, which stand for an amplitude near an end |
//! | `panel/` | A span, the polynomial on it, and how it would be cut |
//! | `oscillator` | What the engine may ask of a kernel |
//! | `integrand` | The samples and the kernel together |
//! | `features/` | Jumps, kinks, peaks, layers and lengths; telling noise from signal |
//! | `ends/` | The ways to close a singular or an infinite end |
//! | `mesh` | The pieces so far, and their totals |
//! | `layout`, `split` | The first panels, and the finer ones that replace a panel |
//! | `judge`, `examine`, `round` | Judging a fit; turning it into a piece; sampling a round's panels together |
//! | `resolution` | The sum, its error and its status |
//! | `driver` | The loop |
//! | `components` | Many amplitudes from one computation |

mod components;
mod driver;
mod ends;
mod examine;
mod features;
mod integrand;
mod judge;
mod law;
mod layout;
mod mesh;
mod oscillator;
mod panel;
mod resolution;
mod round;
mod sampling;
mod split;

pub(crate) use components::{Components, MAX_COMPONENTS};
pub(crate) use driver::resolve;
pub(crate) use law::EndModel;
pub(crate) use oscillator::{Oscillator, Panel, Share, Verdict};
pub(crate) use panel::fit::{DAMPED_FROM, Fit, Quality, damping};
pub(crate) use resolution::Resolution;
pub(crate) use sampling::{Channel, Functions};
