//! One panel.
//!
//! | File | Job |
//! |---|---|
//! | `span` | Its edges, and where its nodes lie |
//! | `fit` | The polynomial through its samples, and how good that is |
//! | `trouble` | Where a rough fit is rough, and how the panel would be cut |

pub(super) mod fit;
pub(super) mod span;
pub(super) mod trouble;
