//! The C entry points of `fourier_methods`.
