//! The field of point charges in the plane.

use super::options::{oq_options, read_options};
use super::oq_complex;
use super::pointers::{blank_on_failure, input_apart, optional_output, output, trusted};
use super::status::{guard, oq_status};
use crate::boundary::{MAX_SOURCES, MAX_TARGETS, log_sum};
use crate::common::check;

/// The sums u[i] = sum over j of charges[j] log|targets[i] - sources[j]|, by a fast
/// multipole method, in time about proportional to n_sources + n_targets. A source
/// that coincides with a target is left out of that target's sum.
///
/// `sources` and `charges` have `n_sources` elements, at most 1e8. `targets`, `u`, and
/// the derivatives `ux` and `uy` have `n_targets`, at most 1e9. `ux`, `uy` and `options`
/// may be NULL. `targets` may be `sources`, but no output may overlap another array.
/// Coordinates may be up to 1e300 in size. Real charges are the faster.
///
/// With Q the sum of |charges[j]| and eps the larger of rel_tol and abs_tol / Q, the
/// error is at most eps Q in `u`, and eps times the sum of |charges[j]| / distance in
/// a derivative, besides the rounding of the logarithms. An eps under 1e-14 gives
/// OQ_NOT_CONVERGED, with sums that are right to rounding.
/// codegen: arrays = sources, charges, targets, u, ux, uy
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_log_sum(
    n_sources: usize,
    sources: *const oq_complex,
    charges: *const oq_complex,
    n_targets: usize,
    targets: *const oq_complex,
    options: *const oq_options,
    u: *mut oq_complex,
    ux: *mut oq_complex,
    uy: *mut oq_complex,
) -> oq_status {
    // SAFETY: each pointer is the caller's, NULL or as the header describes it.
    let status = guard(|| unsafe {
        check::count("n_sources", n_sources, 0, MAX_SOURCES)?;
        check::count("n_targets", n_targets, 0, MAX_TARGETS)?;
        let outputs = (&[u, ux, uy][..], n_targets);
        log_sum(
            &input_apart("sources", sources, n_sources, outputs)?,
            &input_apart("charges", charges, n_sources, outputs)?,
            &input_apart("targets", targets, n_targets, outputs)?,
            &read_options(options)?,
            output("u", u, n_targets)?,
            optional_output("ux", ux, n_targets)?,
            optional_output("uy", uy, n_targets)?,
        )
    });
    for array in [u, ux, uy] {
        // SAFETY: each output is NULL or as long as stated, and is no longer borrowed.
        unsafe { blank_on_failure(status, array, trusted(n_targets, MAX_TARGETS)) };
    }
    status
}
