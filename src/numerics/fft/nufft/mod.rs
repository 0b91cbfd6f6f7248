//! Non-uniform FFTs, accurate to rounding, with the window of Barnett, Magland and af Klinteberg
//! ("A parallel non-uniform fast Fourier transform library based on an exponential of semicircle
//! kernel", 2019).
//!
//! | File | Job |
//! |---|---|
//! | `sources` | Weighted points, and their sum term by term |
//! | `groups` | The points of a sum, made a group at a time |
//! | `tiles` | Cuts the points and frequencies into tiles, each summed the cheaper way |
//! | `type3` | Scattered points to scattered frequencies |
//! | `type2` | Even points to scattered frequencies |
//! | `window` | The window that both use |

mod groups;
mod sources;
mod tiles;
mod type2;
mod type3;
mod window;

pub(crate) use groups::{Group, ScatteredSum};
pub(crate) use sources::Sources;
pub(crate) use type2::Oversampled;
