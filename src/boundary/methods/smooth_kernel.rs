//! The caller's own kernel.

use crate::common::error::{Result, fail};
use crate::{Batch, Complex64};

/// A smooth kernel b(s, t), of period 2π in each variable. t is the variable of integration.
///
/// Closures `|s: f64, t: f64| ...` that return `f64` or `Complex64` implement it, and so does a
/// [`Batch`] with the arguments of [`eval`](Self::eval).
pub trait SmoothKernel {
    /// Sets `b[j]` to b(`s[j]`, `t`). An error stops the call, which returns it.
    fn eval(&mut self, s: &[f64], t: f64, b: &mut [Complex64]) -> Result<()>;
}

impl<T: Into<Complex64>, F: FnMut(f64, f64) -> T> SmoothKernel for F {
    fn eval(&mut self, s: &[f64], t: f64, b: &mut [Complex64]) -> Result<()> {
        s.iter().zip(b).for_each(|(&s, b)| *b = self(s, t).into());
        Ok(())
    }
}

impl<F: FnMut(&[f64], f64, &mut [Complex64]) -> Result<()>> SmoothKernel for Batch<F> {
    fn eval(&mut self, s: &[f64], t: f64, b: &mut [Complex64]) -> Result<()> {
        self.0(s, t, b)
    }
}

/// [`SmoothKernel::eval`], with the values checked.
pub(super) fn sample_kernel(
    kernel: &mut dyn SmoothKernel,
    s: &[f64],
    t: f64,
    b: &mut [Complex64],
) -> Result<()> {
    kernel.eval(s, t, b)?;
    match b.iter().position(|b| !b.is_finite()) {
        Some(j) => fail!(
            NotFinite,
            "smooth_kernel({:?}, {t:?}) is NaN or infinite",
            s[j]
        ),
        None => Ok(()),
    }
}
