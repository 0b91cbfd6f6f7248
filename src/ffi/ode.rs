//! The C entry points of `ode`.

use super::callback::{function, optional_function, oq_function};
use super::options::{oq_options, read_options};
use super::oq_complex;
use super::pointers::{
    Blank, blank_on_failure, check_array, input, optional_output, output, trusted,
};
use super::status::{guard, oq_status};
use crate::common::check::{count, not_negative};
use crate::ode::{self, Trajectory, methods::MAX_STEPS};
use crate::{Function, Outcome, Result};

/// Guards a call that gives a trajectory of n points, and writes `y` and `dy`.
unsafe fn guard_trajectory<T: Blank>(
    n: usize,
    y: *mut T,
    dy: *mut T,
    call: impl FnOnce() -> Result<Outcome<Trajectory<T>>>,
) -> oq_status {
    let status = guard(|| {
        count("n", n, 0, MAX_STEPS)?;
        // Checked before the work, but borrowed after it: `y` may be the array of times.
        check_array("y", y, n)?;
        let outcome = call()?;
        // SAFETY: `y` and `dy` are each NULL or as the header describes.
        let (y, dy) = unsafe { (output("y", y, n)?, optional_output("dy", dy, n)?) };
        Ok(outcome.map(|run| {
            y.copy_from_slice(run.y());
            if let Some(dy) = dy {
                dy.copy_from_slice(run.dy());
            }
        }))
    });
    // SAFETY: `y` and `dy` are each NULL or as the header describes.
    unsafe {
        blank_on_failure(status, y, trusted(n, MAX_STEPS));
        blank_on_failure(status, dy, trusted(n, MAX_STEPS));
    }
    status
}

/// Solves y'' + g(t) y = 0 with y(t0) = y0 and y'(t0) = dy0, for a real `g` of
/// either sign. Sets y[j] and dy[j] to y and y' at t[j], for j < n. The times `t`
/// lead away from `t0` in order, in either direction, and may repeat or equal `t0`.
/// `n` is at most 100000000. `options` and `dy` may be NULL.
///
/// The tolerance holds for the whole run: OQ_OK means that at every t[j] the errors
/// in y and in y'/k are at most max(abs_tol, rel_tol * hypot(y, y'/k)), where k is
/// sqrt|g|, or near a zero of g the inverse of the time over which y changes.
/// Otherwise the status is OQ_NOT_CONVERGED and oq_last_error() gives the error
/// estimate; times that options.max_evals did not suffice to reach hold NaN.
/// A solution that overflows gives OQ_NOT_FINITE. Name kinks and narrow pulses of
/// g in options.breaks, or raise options.min_evals to find them. options.noise is
/// the relative error of g, and counts in the error. The call is always strict.
///
/// g may be singular at t0, as 2/t - 1 is at 0. If no solution has the initial
/// values there, or more than one, the status is OQ_SINGULAR.
/// codegen: arrays = t, y, dy
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_ode_solve(
    g: *const oq_function,
    t0: f64,
    y0: f64,
    dy0: f64,
    n: usize,
    t: *const f64,
    options: *const oq_options,
    y: *mut f64,
    dy: *mut f64,
) -> oq_status {
    // SAFETY: `g`, `t`, `options`, `y` and `dy` are each NULL or as the header describes.
    unsafe {
        guard_trajectory(n, y, dy, || {
            let (g, t) = (function("g", g)?, input("t", t, n)?);
            ode::solve(g, t0, y0, dy0, t, &read_options(options)?)
        })
    }
}

/// Solves y'' + p(t) y' + q(t) y = 0, where `p` and `q` are real or complex, and p
/// may be NULL. `initial` holds two numbers: y and y' at `t0`. Sets y[j] and dy[j] to
/// y and y' at t[j], for j < n. `t`, `n`, `options` and `dy`, the tolerance and the
/// statuses are as for oq_ode_solve, with k = sqrt|q|. `options` and `dy` may be NULL.
///
/// The cost depends neither on the frequency nor on the strength of the damping.
/// options.max_evals counts times, at each of which both p and q are evaluated.
/// Either may be singular at t0, as p = 1/t is at 0.
/// codegen: arrays = initial, t, y, dy
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_ode_solve_complex(
    p: *const oq_function,
    q: *const oq_function,
    t0: f64,
    initial: *const oq_complex,
    n: usize,
    t: *const f64,
    options: *const oq_options,
    y: *mut oq_complex,
    dy: *mut oq_complex,
) -> oq_status {
    // SAFETY: `p`, `q`, `initial`, `t`, `options`, `y` and `dy` are each NULL or as the header
    // describes.
    unsafe {
        guard_trajectory(n, y, dy, || {
            let (mut p, mut q) = (optional_function("p", p)?, function("q", q)?);
            let (initial, t) = (input("initial", initial, 2)?, input("t", t, n)?);
            let p = p.as_mut().map(|p| p as &mut dyn Function);
            ode::solve_damped(
                p,
                &mut q,
                t0,
                [initial[0], initial[1]],
                t,
                &read_options(options)?,
            )
        })
    }
}

/// Iserles's modified Magnus method of `order` 4 or 6, with Filon-Lobatto
/// quadrature, for y'' + g(t) y = 0 with y(t0) = y0 and y'(t0) = dy0. Takes `n`
/// steps (at most 100000000) of the non-zero length `h`, which may be negative and
/// may span many oscillations. Sets y[j] and dy[j] to y and y' at t0 + (j + 1) h,
/// for j < n. `dy` may be NULL. `g` is real, of either sign. There is no error
/// control: for that, use oq_ode_solve.
/// codegen: arrays = y, dy
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_ode_magnus(
    g: *const oq_function,
    t0: f64,
    y0: f64,
    dy0: f64,
    h: f64,
    order: i32,
    n: usize,
    y: *mut f64,
    dy: *mut f64,
) -> oq_status {
    // SAFETY: `g`, `y` and `dy` are each NULL or as the header describes.
    unsafe {
        guard_trajectory(n, y, dy, || {
            let order = not_negative("order", order)?;
            ode::methods::magnus(function("g", g)?, t0, y0, dy0, h, order, n).map(Outcome::from)
        })
    }
}
