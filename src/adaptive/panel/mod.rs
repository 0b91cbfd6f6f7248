//! One panel.

pub(crate) mod fit;
pub(crate) mod span;
