//! Bessel kernels: `hankel::integrate` and `Spectrum::hankel`.

mod families;
mod functions;
mod integral;
#[path = "../support/random.rs"]
mod random;
mod samples;
mod tables;
