//! The C ABI: each function checks pointers, calls the Rust API and maps the error.
//!
//! cbindgen reads this folder alone, in the order below, and copies the doc comments of its `pub`
//! items into the header. The caller's side of every `unsafe` contract is stated there: pointers
//! are NULL or good for their stated lengths, and callbacks have their stated types and return normally.
#![allow(unsafe_code, non_camel_case_types, clippy::missing_safety_doc)]

mod status;

mod callback;
/// cbindgen:ignore
mod environment;
mod options;
mod pointers;
mod result;
mod rule;

mod fourier;

mod phase;

mod spectrum;

mod hankel;

mod table;
mod vector;

mod principal;

mod classic;

mod ode;

mod curve;

mod boundary;

mod edges;

mod log_sum;

mod fourier_methods;

mod gauss_methods;

mod phase_methods;

mod descent_methods;

mod boundary_methods;

/// Declared by hand in the header, as the caller's own complex type.
pub type oq_complex = num_complex::Complex64;
