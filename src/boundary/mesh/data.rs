//! The caller's boundary values.

use crate::common::error::{Result, fail};
use crate::common::memory;
use crate::{Batch, Complex64};

/// The values that a solution takes on the curves.
///
/// Closures `|curve: usize, t: f64, z: Complex64| ...` that return `f64` or `Complex64` implement
/// it, and so does a [`Batch`] with the arguments of [`eval`](Self::eval).
pub trait BoundaryData {
    /// Sets `u[j]` to the value at the point `z[j]` = z(`t[j]`) of curve number `curve`. An error
    /// stops the call, which returns it.
    fn eval(&mut self, curve: usize, t: &[f64], z: &[Complex64], u: &mut [Complex64])
    -> Result<()>;
}

impl<T: Into<Complex64>, F: FnMut(usize, f64, Complex64) -> T> BoundaryData for F {
    fn eval(
        &mut self,
        curve: usize,
        t: &[f64],
        z: &[Complex64],
        u: &mut [Complex64],
    ) -> Result<()> {
        for ((&t, &z), u) in t.iter().zip(z).zip(u) {
            *u = self(curve, t, z).into();
        }
        Ok(())
    }
}

impl<F: FnMut(usize, &[f64], &[Complex64], &mut [Complex64]) -> Result<()>> BoundaryData
    for Batch<F>
{
    fn eval(
        &mut self,
        curve: usize,
        t: &[f64],
        z: &[Complex64],
        u: &mut [Complex64],
    ) -> Result<()> {
        self.0(curve, t, z, u)
    }
}

/// The values, all finite, at the points `z` = z(`t`) of curve number `curve`.
pub(crate) fn sample_data(
    data: &mut dyn BoundaryData,
    curve: usize,
    t: &[f64],
    z: &[Complex64],
) -> Result<Vec<Complex64>> {
    debug_assert_eq!(t.len(), z.len());
    let mut u = memory::filled("the boundary values", t.len(), Complex64::ZERO)?;
    if !t.is_empty() {
        data.eval(curve, t, z, &mut u)?;
    }
    match u.iter().position(|u| !u.is_finite()) {
        Some(j) => fail!(
            NotFinite,
            "data is NaN or infinite at t = {:?} on curve {curve}",
            t[j]
        ),
        None => Ok(u),
    }
}
