//! The front doors for integrals: `fourier::integrate`, `phase::integrate` and spectra of functions.

mod amplitudes;
mod campaign;
mod closed_forms;
mod cost;
mod hard_kinds;
mod options;
mod phases;
#[path = "../support/random.rs"]
mod random;
mod spectra;
mod traps;
mod vectors;
