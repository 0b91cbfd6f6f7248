//! The C entry points of `spectrum`.
