//! The C entry points of `boundary_methods`.
