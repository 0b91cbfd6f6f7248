//! Integrals with a general phase.

pub mod methods;
