//! The vocabulary that every family shares: errors, options, callbacks and results.

pub(crate) mod bessel;
pub(crate) mod check;
pub(crate) mod complex_rule;
pub(crate) mod error;
pub(crate) mod function;
pub(crate) mod kernel;
pub(crate) mod memory;
pub(crate) mod options;
pub(crate) mod outcome;
pub(crate) mod rule;
pub(crate) mod sum;
