//! The named rules for Fourier integrals.

pub(super) mod finite;

mod knots;

mod half_line;

mod trapezoid;
