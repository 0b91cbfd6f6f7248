//! Spectra of samples and of functions, and the classic pair.

mod arguments;
mod classic;
mod estimates;
mod even;
mod reference;
mod uneven;
