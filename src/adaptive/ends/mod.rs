//! The ways to close a singular or an infinite end.
//!
//! Panels advance toward an end behind a [`Frontier`](frontier::Frontier). Each way of closing it is
//! a function `close`, which gives the [`Closure`](frontier::Closure) of all that lies beyond, or
//! nothing if its claim does not hold yet.
//!
//! | File | Job |
//! |---|---|
//! | `frontier` | Where the panels stop, and what has been learnt of the way ahead |
//! | `trend` | Whether a function decays at all, as far as doubles reach |
//! | `survey` | Whether a tail is smooth |
//! | `ladder` | Samples at geometric distances, and the powers that fit them |
//! | `envelope`, `smoothing` | The size of a ringing tail, and what is left of it after local averaging |
//! | `dead` | Closing a tail that holds nothing |
//! | `by_parts` | Closing an end where the kernel turns fast |
//! | `power_law` | Closing an end by extrapolation |
//! | `cut_off` | Closing a tail that oscillates by itself |
//! | `inward`, `outward` | The steps toward a singular point and toward infinity, and which way to try when |

mod by_parts;
mod cut_off;
mod dead;
mod envelope;
pub(super) mod frontier;
pub(super) mod inward;
mod ladder;
pub(super) mod outward;
mod power_law;
mod smoothing;
mod survey;
mod trend;
