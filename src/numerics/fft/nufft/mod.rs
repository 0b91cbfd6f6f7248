//! Non-uniform FFTs, accurate to rounding, with the window of Barnett, Magland and af Klinteberg
//! ("A parallel non-uniform fast Fourier transform library based on an exponential of semicircle
//! kernel", 2019).

mod sources;
mod tiles;
mod type2;
mod type3;
mod window;

pub(crate) use sources::Sources;
pub(crate) use tiles::{Group, ScatteredSum};
pub(crate) use type2::Oversampled;
