//! Fourier and other highly oscillatory integrals, and logarithmic-kernel integral equations.
//!
//! Front doors take a problem and a tolerance, choose a method, and say how well they did.
//! Named methods, in each family's `methods` module, are published rules with their own
//! parameters.
//!
//! | Problem | Front door |
//! |---|---|
//! | ∫ f(x) K(ω x) dx, over any range | [`fourier::integrate`] |
//! | ∫ f(x) K(ω g(x)) dx | [`phase::integrate`] |
//! | ∫ f(x) B(ω x) dx, for a Bessel function B | [`hankel::integrate`] |
//! | The principal value of ∫ f(x) K(ω x) / (x - pole) dx | [`principal::integrate`] |
//! | The transform of a function, of samples or of a table, at many frequencies | [`spectrum::Spectrum`] |
//! | y″ + g(t) y = 0 | [`ode::solve`] |
//! | Laplace's or Helmholtz's equation, among walls and materials | [`boundary::Boundary`] |
//!
//! A call that has no answer returns an [`Error`]. One that can miss its tolerance wraps its answer
//! in an [`Outcome`], so that a shortfall cannot be overlooked.
//!
//! ```
//! use oscquad::{Kernel, Options, fourier};
//! use std::f64::consts::FRAC_PI_2;
//!
//! // The integral of cos(3x) / (1 + x²) from 0 to infinity.
//! let f = |x: f64| 1.0 / (1.0 + x * x);
//! let options = Options::default().rel_tol(1e-12);
//! let integral = fourier::integrate(f, 0.0, f64::INFINITY, 3.0, Kernel::Cos, &options)?.converged()?;
//! assert!((integral.value.re - FRAC_PI_2 * (-3.0_f64).exp()).abs() < 1e-13);
//! # Ok::<(), oscquad::Error>(())
//! ```
//!
//! The crate also builds the C library liboscquad, which `include/oscquad.h` declares.

pub mod boundary;
pub mod fourier;
pub mod hankel;
pub mod ode;
pub mod phase;
pub mod principal;
pub mod spectrum;

mod adaptive;
mod common;
mod ffi;
mod numerics;

pub use common::bessel::Bessel;
pub use common::complex_rule::ComplexRule;
pub use common::error::{Error, Result};
pub use common::function::{Batch, ComplexFunction, Function, VectorFunction};
pub use common::kernel::Kernel;
pub use common::options::Options;
pub use common::outcome::{Integral, Outcome};
pub use common::rule::Rule;
pub use num_complex::Complex64;
pub use numerics::polynomials::node_set::NodeSet;
pub use numerics::simd::instruction_set;
