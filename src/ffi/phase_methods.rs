//! The C entry points of `phase_methods`.
