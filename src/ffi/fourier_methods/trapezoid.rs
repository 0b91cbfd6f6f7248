//! Temme's trapezoidal rules.

use crate::Function;
use crate::common::error::require;
use crate::ffi::callback::{function, optional_function, oq_function};
use crate::ffi::options::{oq_options, read_options};
use crate::ffi::result::{guard_integral, oq_result};
use crate::ffi::status::oq_status;
use crate::fourier::methods::{self, TrapezoidGrid};

fn read_grid(h: f64, shift: f64, symmetric: i32) -> TrapezoidGrid {
    TrapezoidGrid::new(h).shift(shift).symmetric(symmetric != 0)
}

/// One trapezoidal sum (Temme) for the integral of `f` from `a` to `b` > a. Either may
/// be infinite. The nodes lie (j + `shift`) `h` from the origin, for whole j, with h > 0
/// and shift in [0, 1). The origin is a, or b if only b is finite, or 0 on the whole
/// line. If `symmetric` is non-zero, f is even about the middle of the range, which
/// is then the origin; shift must be 0 or 0.5, and half the nodes are spared.
///
/// `f2` and `f4` are the second and fourth derivatives of f; f4 may be NULL, or both.
/// They do the work of a step half or a third as long, if f is periodic or vanishes
/// with all its derivatives at both ends. A finite sum has at most 2^22 nodes, and an
/// infinite one must fall below rounding in 2^20 steps. The error in `result` is NaN.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_trapezoid(
    f: *const oq_function,
    f2: *const oq_function,
    f4: *const oq_function,
    a: f64,
    b: f64,
    h: f64,
    shift: f64,
    symmetric: i32,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `f2`, `f4` and `result` are each NULL or as the header describes.
    unsafe {
        guard_integral(result, || {
            require!(f4.is_null() || !f2.is_null(), "f2 is NULL, but f4 is given");
            let mut given = [optional_function("f2", f2)?, optional_function("f4", f4)?];
            let mut derivatives: Vec<_> = given
                .iter_mut()
                .flatten()
                .map(|d| d as &mut dyn Function)
                .collect();
            methods::trapezoid(
                function("f", f)?,
                &mut derivatives,
                a,
                b,
                read_grid(h, shift, symmetric),
            )
        })
    }
}

/// oq_trapezoid without derivatives, and `f`, `a`, `b`, `shift` and `symmetric` as there.
/// The step starts from `h`, shortened to divide a finite range, and is halved until
/// `result` meets the tolerance of `options`, which may be NULL.
///
/// h should be no wider than the narrowest peak of f. On an infinite range f must decay
/// quickly, and must not rise again once it is negligible. options.breaks is not used.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_trapezoid_auto(
    f: *const oq_function,
    a: f64,
    b: f64,
    h: f64,
    shift: f64,
    symmetric: i32,
    options: *const oq_options,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `options` and `result` are each NULL or as the header describes.
    unsafe {
        guard_integral(result, || {
            let grid = read_grid(h, shift, symmetric);
            methods::trapezoid_auto(function("f", f)?, a, b, grid, &read_options(options)?)
        })
    }
}
