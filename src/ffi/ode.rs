//! The C entry points of `ode`.
