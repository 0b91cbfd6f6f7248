//! Fourier and other highly oscillatory integrals, and logarithmic-kernel integral equations.
//!
//! Front doors take a problem and a tolerance, choose a method, and say how well they did.
//! Named methods, in each family's `methods` module, are published rules with their own
//! parameters.

pub mod boundary;
pub mod fourier;
pub mod ode;
pub mod phase;
pub mod spectrum;

mod common;
mod ffi;
mod numerics;

pub use common::complex_rule::ComplexRule;
pub use common::error::{Error, Result};
pub use common::function::{Batch, ComplexFunction, Function};
pub use common::kernel::Kernel;
pub use common::options::Options;
pub use common::outcome::{Integral, Outcome};
pub use num_complex::Complex64;
pub use numerics::simd::instruction_set;
