//! Which panels to solve on.
//!
//! `grading` cuts them, and `samples` holds the caller's `data` on them.

pub(crate) mod data;
pub(crate) mod grading;
pub(crate) mod samples;
