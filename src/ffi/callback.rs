//! The caller's functions, as the Rust API takes them.

use super::oq_complex;
use super::pointers::{Blank, reference};
use crate::common::error::{fail, require};
use crate::{ComplexFunction, Function, Result};
use std::ffi::c_void;

/// Returns the value at `x`. `ctx` is the caller's own pointer, passed through.
pub type oq_real_fn = Option<unsafe extern "C" fn(x: f64, ctx: *mut c_void) -> f64>;

/// Sets y[j] to the value at x[j], for j < n, and returns 0. Any other return
/// value stops the call with OQ_ABORTED. `ctx` is the caller's own pointer.
/// codegen: arrays = x, y
pub type oq_batch_fn = Option<
    unsafe extern "C" fn(n: usize, x: *const f64, y: *mut oq_complex, ctx: *mut c_void) -> i32,
>;

/// A function of one real variable. Set exactly one of `real` and `batch`:
///     oq_function f = {.real = my_function};
#[repr(C)]
#[derive(Clone, Copy)]
pub struct oq_function {
    /// For a real function, one point at a time.
    pub real: oq_real_fn,
    /// For a real or complex function, many points at a time.
    pub batch: oq_batch_fn,
    /// Passed to the callback untouched.
    pub ctx: *mut c_void,
}

/// An `oq_function` with exactly one callback set.
pub(super) struct Callback<'a> {
    name: &'a str,
    function: oq_function,
}

/// Checks the argument called `name`.
pub(super) unsafe fn function(name: &str, pointer: *const oq_function) -> Result<Callback<'_>> {
    // SAFETY: the caller's pointer is NULL or points to an initialised value.
    let function = *unsafe { reference(name, pointer) }?;
    require!(
        function.real.is_some() != function.batch.is_some(),
        "set exactly one of {name}.real and {name}.batch"
    );
    Ok(Callback { name, function })
}

/// Runs a callback that fills `values` and returns a code. What it leaves unset reads as NaN.
pub(super) fn fill_by_callback<T: Blank>(
    name: &str,
    values: &mut [T],
    call: impl FnOnce(*mut T) -> i32,
) -> Result<()> {
    values.fill(T::BLANK);
    match call(values.as_mut_ptr()) {
        0 => Ok(()),
        code => fail!(Aborted, "the callback {name} returned {code}"),
    }
}

/// [`function`], for an argument that may be NULL.
pub(super) unsafe fn optional_function(
    name: &str,
    pointer: *const oq_function,
) -> Result<Option<Callback<'_>>> {
    (!pointer.is_null())
        // SAFETY: the caller's pointer is NULL or points to an initialised value.
        .then(|| unsafe { function(name, pointer) })
        .transpose()
}

/// Writes both parts at once: a load that spans two recent stores stalls.
#[inline(always)]
fn store_real(to: &mut oq_complex, value: f64) {
    // SAFETY: `to` is two doubles, and every x86-64 has these instructions.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        use std::arch::x86_64::{_mm_set_sd, _mm_storeu_pd};
        _mm_storeu_pd(std::ptr::from_mut(to).cast(), _mm_set_sd(value));
    }
    #[cfg(not(target_arch = "x86_64"))]
    (*to = value.into());
}

impl Function for Callback<'_> {
    fn eval(&mut self, x: &[f64], y: &mut [oq_complex]) -> Result<()> {
        let oq_function { real, batch, ctx } = self.function;
        if let Some(real) = real {
            x.iter()
                .zip(y)
                // SAFETY: the callback has its declared type, and gets its own `ctx`.
                .for_each(|(&x, y)| store_real(y, unsafe { real(x, ctx) }));
        } else if let Some(batch) = batch {
            let y = &mut y[..x.len()];
            // SAFETY: the callback gets its own `ctx`, and arrays of the length that it is told.
            fill_by_callback(self.name, y, |y| unsafe {
                batch(x.len(), x.as_ptr(), y, ctx)
            })?;
        }
        Ok(())
    }
}

/// Sets y[j] to the value at the complex point z[j], for j < n, and returns 0.
/// Any other return value stops the call with OQ_ABORTED. `ctx` is the caller's own.
/// codegen: arrays = z, y
pub type oq_complex_fn = Option<
    unsafe extern "C" fn(
        n: usize,
        z: *const oq_complex,
        y: *mut oq_complex,
        ctx: *mut c_void,
    ) -> i32,
>;

/// An analytic function of one complex variable:
///     oq_complex_function f = {.batch = my_function};
#[repr(C)]
#[derive(Clone, Copy)]
pub struct oq_complex_function {
    /// Evaluates many points at a time. Never NULL.
    pub batch: oq_complex_fn,
    /// Passed to the callback untouched.
    pub ctx: *mut c_void,
}

/// An `oq_complex_function` whose callback is set.
pub(super) struct ComplexCallback<'a> {
    name: &'a str,
    function: oq_complex_function,
}

/// Checks the argument called `name`.
pub(super) unsafe fn complex_function(
    name: &str,
    pointer: *const oq_complex_function,
) -> Result<ComplexCallback<'_>> {
    // SAFETY: the caller's pointer is NULL or points to an initialised value.
    let function = *unsafe { reference(name, pointer) }?;
    require!(function.batch.is_some(), "{name}.batch is NULL");
    Ok(ComplexCallback { name, function })
}

impl ComplexFunction for ComplexCallback<'_> {
    fn eval(&mut self, z: &[oq_complex], y: &mut [oq_complex]) -> Result<()> {
        let oq_complex_function { batch, ctx } = self.function;
        batch.map_or(Ok(()), |batch| {
            // SAFETY: the callback gets its own `ctx`, and arrays of the length that it is told.
            fill_by_callback(self.name, &mut y[..z.len()], |y| unsafe {
                batch(z.len(), z.as_ptr(), y, ctx)
            })
        })
    }
}
