//! The caller's curves, as panels.
//!
//! `curve` is traced by `outline` into `piece`s, which become `panel`s that carry a `rule`.
//! `crossing` checks them with a `tree` of discs. `point` holds the coordinates.

pub(crate) mod crossing;
pub(crate) mod curve;
pub(crate) mod outline;
pub(crate) mod panel;
pub(crate) mod piece;
pub(crate) mod point;
pub(crate) mod rule;
pub(crate) mod tree;
