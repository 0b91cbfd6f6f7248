//! Bessel kernels: `hankel::integrate` and `Spectrum::hankel`.

mod families;
#[path = "../support/random.rs"]
mod random;
mod functions;
mod integral;
mod samples;
