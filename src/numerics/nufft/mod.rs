//! Non-uniform FFTs, accurate to rounding, with the window of Barnett, Magland and af Klinteberg
//! ("A parallel non-uniform fast Fourier transform library based on an exponential of semicircle
//! kernel", 2019).

mod type2;
mod window;

pub(crate) use type2::Oversampled;
