//! Curves and boundary values, as the Rust API takes them.

use super::callback::{fill_by_callback, function, oq_function};
use super::oq_complex;
use super::pointers::{input, reference};
use crate::boundary::{BoundaryData, Curve};
use crate::common::{check, error::fail, error::require};
use crate::{Batch, Function, Result};
use std::ffi::c_void;

/// Each corner takes dozens of unknowns, so no solver could use more.
const MAX_CORNERS: usize = 1 << 20;

/// z(t) through `position.batch`: t in [0, 2 pi) if closed, else in [-1, 1].
/// Either orientation. No derivative is asked for.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct oq_curve {
    /// The point x + iy at the parameter t.
    pub position: oq_function,
    /// Non-zero for a closed curve, 0 for an open arc.
    pub closed: i32,
    /// The values of t at which z' jumps, in any order. May be NULL if there are none.
    pub corners: *const f64,
    /// The length of `corners`, at most 1048576.
    pub n_corners: usize,
}

/// Sets the boundary values u[j] at the points z[j] = z(t[j]) of curve number
/// `curve`, for j < n, and returns 0. Any other return value stops the call with
/// OQ_ABORTED. `ctx` is the caller's own pointer, passed through.
/// codegen: arrays = t, z, u
pub type oq_data_fn = Option<
    unsafe extern "C" fn(
        curve: usize,
        n: usize,
        t: *const f64,
        z: *const oq_complex,
        u: *mut oq_complex,
        ctx: *mut c_void,
    ) -> i32,
>;

/// Checks the curve called `name`, such as `curves[2]`. Drop the result before the call returns.
pub(super) unsafe fn read_curve(name: &str, pointer: *const oq_curve) -> Result<Curve<'static>> {
    // SAFETY: the caller's pointer is NULL or points to an initialised value.
    let given = *unsafe { reference(name, pointer) }?;
    let position_name = format!("{name}.position");
    // SAFETY: the pointer comes from a reference.
    unsafe { function(&position_name, &given.position) }?;
    check::count(
        &format!("{name}.n_corners"),
        given.n_corners,
        0,
        MAX_CORNERS,
    )?;
    // SAFETY: the caller's `corners` holds `n_corners` numbers.
    let corners = unsafe { input(&format!("{name}.corners"), given.corners, given.n_corners) }?;
    let position = Batch(move |t: &[f64], z: &mut [oq_complex]| {
        // SAFETY: the pointer comes from a reference.
        unsafe { function(&position_name, &given.position) }?.eval(t, z)
    });
    Ok(Curve::new(Box::new(position), given.closed != 0).corners(corners))
}

/// Checks the argument `data`. Drop the result before the call returns.
pub(super) unsafe fn read_data(data: oq_data_fn, ctx: *mut c_void) -> Result<impl BoundaryData> {
    let Some(data) = data else {
        fail!(InvalidArgument, "data is NULL");
    };
    Ok(Batch(
        move |curve: usize, t: &[f64], z: &[oq_complex], u: &mut [oq_complex]| {
            let (z, u) = (&z[..t.len()], &mut u[..t.len()]);
            // SAFETY: the callback gets its own `ctx`, and arrays of the length that it is told.
            fill_by_callback("data", u, |u| unsafe {
                data(curve, t.len(), t.as_ptr(), z.as_ptr(), u, ctx)
            })
        },
    ))
}

/// Rust has one complex k, so its messages would not name the two arguments that C has.
pub(super) fn read_wavenumber(k_re: f64, k_im: f64) -> Result<oq_complex> {
    check::finite("k_re", k_re)?;
    check::finite("k_im", k_im)?;
    require!(k_im >= 0.0, "k_im = {k_im:?} must not be negative");
    Ok(oq_complex::new(k_re, k_im))
}
