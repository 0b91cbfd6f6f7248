//! The caller's drawing, as panels and the regions between them.
//!
//! An `edge` is a `curve`, which `outline` traces into `piece`s, or a `path` through points. Both
//! become `panel`s that carry a `rule`. With a `tree` of discs, `crossing` refuses panels that meet,
//! or `contact` cuts them there. `graph` then finds the regions, and `locate` says which holds a
//! point. `clusters` groups panels for the fast methods. `point` holds the coordinates, and
//! `partition` the sets of things that are joined.

pub(crate) mod clusters;
pub(crate) mod contact;
pub(crate) mod crossing;
pub(crate) mod curve;
pub(crate) mod edge;
pub(crate) mod graph;
pub(crate) mod locate;
pub(crate) mod outline;
pub(crate) mod panel;
pub(crate) mod partition;
pub(crate) mod path;
pub(crate) mod piece;
pub(crate) mod point;
pub(crate) mod rule;
pub(crate) mod tree;
