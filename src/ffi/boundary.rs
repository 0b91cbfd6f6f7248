//! The C entry points of `boundary`.
