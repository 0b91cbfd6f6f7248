//! Spectra of samples and of functions, and the classic pair.

mod arguments;
mod campaign;
mod classic;
mod estimates;
mod even;
mod poles;
mod reference;
#[path = "../support/random.rs"]
mod support;
mod tables;
mod uneven;
