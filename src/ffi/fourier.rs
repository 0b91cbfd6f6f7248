//! The C entry points of `fourier`.
