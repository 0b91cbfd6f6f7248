//! What panels alone do not show.
//!
//! | File | Job |
//! |---|---|
//! | `scale` | The length on which an amplitude changes, where the range gives none |
//! | `support` | A place where an amplitude that seems to be 0 is not |
//! | `noise` | Telling noise from a faint ripple or a sharp peak |
//! | `cancellation` | Noise that grows toward an end until it drowns the function |
//! | `anchor` | The samples between an end and the nearest node, which show thin layers |
//! | `locate` | Jumps, kinks, singularities and peaks |
//! | `ringing` | How fast an amplitude oscillates by itself |

pub(super) mod anchor;
pub(super) mod cancellation;
pub(super) mod locate;
pub(super) mod noise;
pub(super) mod ringing;
pub(super) mod scale;
pub(super) mod support;
