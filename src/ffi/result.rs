//! What the calls that compute one integral share: the kernel and the result.

use super::oq_complex;
use super::pointers::{Blank, blank_on_failure};
use super::status::{guard, oq_status};
use crate::common::error::{fail, require};
use crate::{Integral, Kernel, Outcome, Result};

/// The oscillating factor K of an integrand: OQ_EXP, OQ_COS or OQ_SIN.
pub type oq_kernel = i32;
/// K(t) = exp(it).
pub const OQ_EXP: oq_kernel = 0;
/// K(t) = cos t.
pub const OQ_COS: oq_kernel = 1;
/// K(t) = sin t.
pub const OQ_SIN: oq_kernel = 2;

/// One integral. From a call that takes a tolerance, OQ_OK means
/// error <= max(abs_tol, rel_tol * |value|), or that `error` is at the floor
/// that rounding in the integrand sets (an integral that is 0).
#[repr(C)]
#[derive(Clone, Copy)]
pub struct oq_result {
    /// The integral.
    pub value: oq_complex,
    /// Estimated |value - exact|; NaN from a rule that has no estimate.
    pub error: f64,
    /// Points at which the amplitude was evaluated; 0 after a negative status.
    pub evals: usize,
}

impl Blank for oq_result {
    const BLANK: Self = Self {
        value: oq_complex::BLANK,
        error: f64::NAN,
        evals: 0,
    };
}

impl From<Integral> for oq_result {
    fn from(found: Integral) -> Self {
        Self {
            value: found.value,
            error: found.error,
            evals: found.evals,
        }
    }
}

pub(super) fn read_kernel(kernel: oq_kernel) -> Result<Kernel> {
    match kernel {
        OQ_EXP => Ok(Kernel::Exp),
        OQ_COS => Ok(Kernel::Cos),
        OQ_SIN => Ok(Kernel::Sin),
        _ => fail!(
            InvalidArgument,
            "kernel = {kernel} is none of OQ_EXP, OQ_COS and OQ_SIN"
        ),
    }
}

/// Guards a call that returns an `Integral` or an `Outcome<Integral>`, and writes `result`.
pub(super) unsafe fn guard_integral<T: Into<Outcome<Integral>>>(
    result: *mut oq_result,
    call: impl FnOnce() -> Result<T>,
) -> oq_status {
    let status = guard(|| {
        require!(!result.is_null(), "result is NULL");
        let outcome: Outcome<Integral> = call()?.into();
        Ok(outcome.map(|found| {
            // SAFETY: it was found not to be NULL above, so it has room for one value.
            unsafe { result.write(found.into()) }
        }))
    });
    // SAFETY: the output is NULL or has room for one value, and is no longer borrowed.
    unsafe { blank_on_failure(status, result, 1) };
    status
}
