//! A user's program: the integral of exp(-x) cos(3x) over [0, inf) is 1/10.

use oscquad::{Kernel, Options, fourier};

fn main() -> oscquad::Result<()> {
    let decay = |x: f64| (-x).exp();
    let outcome = fourier::integrate(decay, 0.0, f64::INFINITY, 3.0, Kernel::Cos, &Options::default())?;
    assert!((outcome.converged()?.value - 0.1).norm() < 1e-10);
    Ok(())
}
