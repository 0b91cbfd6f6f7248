//! Integrals of f(x) against a Bessel function.
