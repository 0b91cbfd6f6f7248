//! Boundaries and their solutions, and Dirichlet problems on curves that do not touch.

use super::curve::{oq_curve, oq_data_fn, read_curve, read_data, read_wavenumber};
use super::options::{oq_options, read_options};
use super::oq_complex;
use super::pointers::{
    Blank, blank_on_failure, check_array, free, input, input_apart, optional_output, output,
    reference,
};
use super::status::{guard, oq_status};
use crate::boundary::{Boundary, MAX_CURVES, Solution};
use crate::common::{check, error::fail, error::require};
use crate::{Outcome, Result};
use std::ffi::c_void;
use std::sync::{Mutex, MutexGuard, TryLockError};

/// Edges and materials, with factorisations kept for reuse. Only one call at a
/// time may use it: another, from a callback or a thread, gets OQ_INVALID_ARGUMENT.
pub struct oq_boundary(Mutex<Boundary>);

impl oq_boundary {
    pub(super) fn boxed(boundary: Boundary) -> *mut Self {
        Box::into_raw(Box::new(Self(Mutex::new(boundary))))
    }
}

pub(super) unsafe fn claim<'a>(boundary: *mut oq_boundary) -> Result<MutexGuard<'a, Boundary>> {
    // SAFETY: `boundary` is NULL or as the header describes.
    match unsafe { reference("boundary", boundary) }?.0.try_lock() {
        Ok(claimed) => Ok(claimed),
        Err(TryLockError::WouldBlock) => {
            fail!(InvalidArgument, "boundary is in use by another call")
        }
        Err(TryLockError::Poisoned(_)) => fail!(
            InvalidArgument,
            "boundary was spoilt by a call that gave OQ_INTERNAL"
        ),
    }
}

/// A field. Its density sigma is epsilon du/dn, summed over the faces of an edge. From
/// oq_boundary_new and oq_boundary_solve, u(z) = c + the integral over the curves of
/// G(|z - w|) sigma(w) |dw|. Laplace: G(r) = -log(r) / (2 pi), and sigma totals zero.
/// Helmholtz: G(r) = (i/4) H0(k r), and c = 0. It is immutable, may outlive its
/// boundary, and is safe to use from many threads.
pub struct oq_solution(pub(super) Solution);

/// Guards a call that gives one value, and writes it to the output called `name`.
pub(super) unsafe fn guard_value<T: Blank>(
    name: &str,
    pointer: *mut T,
    call: impl FnOnce() -> Result<Outcome<T>>,
) -> oq_status {
    let status = guard(|| {
        require!(!pointer.is_null(), "{name} is NULL");
        // SAFETY: it was found not to be NULL above, so it has room for one value.
        Ok(call()?.map(|value| unsafe { pointer.write(value) }))
    });
    // SAFETY: the output is NULL or has room for one value, and is no longer borrowed.
    unsafe { blank_on_failure(status, pointer, 1) };
    status
}

/// Guards a call that reads `n` values from a solution, and writes them to the output `name`.
unsafe fn guard_reading<T: Blank, V: AsRef<[T]>>(
    solution: *const oq_solution,
    (name, pointer, n): (&str, *mut T, usize),
    read: impl FnOnce(&Solution) -> Result<V>,
) -> oq_status {
    let status = guard(|| {
        // SAFETY: `solution` is NULL or as the header describes.
        let solution = unsafe { reference("solution", solution) }?;
        check_array(name, pointer, n)?;
        let values = read(&solution.0)?;
        // SAFETY: `pointer` is NULL or as the header describes.
        unsafe { output(name, pointer, n) }?.copy_from_slice(values.as_ref());
        Ok(())
    });
    // SAFETY: each output is NULL or as long as stated, and is no longer borrowed.
    unsafe { blank_on_failure(status, pointer, n) };
    status
}

/// Makes `boundary` from the `n_curves` (1 to 8192) `curves`, closed or open, which
/// may not cross or touch. The wavenumber is `k_re` + i `k_im`, with k_im >= 0. Zero
/// selects Laplace, whose fields are bounded at infinity; Helmholtz fields radiate.
/// `options` may be NULL, and holds for every later call on the boundary and its
/// solutions; its max_evals applies to each curve. The limit on unknowns is 4194304
/// for Laplace and 2097152 for Helmholtz, whose curves may be 3000 wavelengths round.
/// Free the result with oq_boundary_free.
/// codegen: arrays = curves
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_boundary_new(
    curves: *const oq_curve,
    n_curves: usize,
    k_re: f64,
    k_im: f64,
    options: *const oq_options,
    boundary: *mut *mut oq_boundary,
) -> oq_status {
    // SAFETY: `curves`, `options` and `boundary` are each NULL or as the header describes.
    unsafe {
        guard_value("boundary", boundary, || {
            check::count("n_curves", n_curves, 1, MAX_CURVES)?;
            let options = read_options(options)?;
            let given = input("curves", curves, n_curves)?.iter().enumerate();
            let curves = given.map(|(j, curve)| read_curve(&format!("curves[{j}]"), curve));
            let curves = curves.collect::<Result<Vec<_>>>()?;
            let made = Boundary::new(curves, read_wavenumber(k_re, k_im)?, &options)?;
            Ok(oq_boundary::boxed(made).into())
        })
    }
}

/// Makes the `solution` that takes the values `data` on the curves of `boundary`,
/// on both sides of each. `ctx` is passed to `data` untouched, and may be NULL.
/// Refines until the tolerance, relative to the largest |u| on the curves, is met.
/// OQ_NOT_CONVERGED gives a solution too. Free it with oq_solution_free.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_boundary_solve(
    boundary: *mut oq_boundary,
    data: oq_data_fn,
    ctx: *mut c_void,
    solution: *mut *mut oq_solution,
) -> oq_status {
    // SAFETY: `boundary`, `data` and `solution` are each NULL or as the header describes.
    unsafe {
        guard_value("solution", solution, || {
            let solved = claim(boundary)?.solve(read_data(data, ctx)?)?;
            Ok(solved.map(|solved| Box::into_raw(Box::new(oq_solution(solved)))))
        })
    }
}

/// Sets `capacity` to the logarithmic capacity (transfinite diameter) of all the
/// curves of `boundary` together. The boundary must be one for Laplace.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_boundary_capacity(
    boundary: *mut oq_boundary,
    capacity: *mut f64,
) -> oq_status {
    // SAFETY: `boundary` and `capacity` are each NULL or as the header describes.
    unsafe { guard_value("capacity", capacity, || claim(boundary)?.capacity()) }
}

/// Frees `boundary`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_boundary_free(boundary: *mut oq_boundary) {
    // SAFETY: the handle is NULL or was made by this library, and the caller frees it once.
    unsafe { free(boundary) }
}

/// Sets `u` to the field of `solution` at the points `z`, however close to a curve
/// or on it, and `ux` and `uy` to its derivatives in x and y. Each array has `n`
/// elements, none overlaps another, and `ux` and `uy` may be NULL. On a curve the
/// gradient is that of one side or the other, and at a corner or the end of an arc
/// it has no meaning. On an edge it is that of the left face, if that has a field. In
/// a region with no field, and at a point source, all three are NaN.
/// For Helmholtz, k times the distance from the curves is at most 1e11.
/// codegen: arrays = z, u, ux, uy
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_solution_at(
    solution: *const oq_solution,
    n: usize,
    z: *const oq_complex,
    u: *mut oq_complex,
    ux: *mut oq_complex,
    uy: *mut oq_complex,
) -> oq_status {
    // SAFETY: `solution`, `z`, `u`, `ux` and `uy` are each NULL or as the header describes.
    let status = guard(|| unsafe {
        let solution = &reference("solution", solution)?.0;
        let z = input_apart("z", z, n, (&[u, ux, uy], n))?;
        solution.evaluate(
            &z,
            output("u", u, n)?,
            optional_output("ux", ux, n)?,
            optional_output("uy", uy, n)?,
        )
    });
    for pointer in [u, ux, uy] {
        // SAFETY: each output is NULL or as long as stated, and is no longer borrowed.
        unsafe { blank_on_failure(status, pointer, n) };
    }
    status
}

/// Sets `value` to the limit of `solution` at infinity, less the incident field and
/// the logarithm of any net charge. It is NaN if the unbounded region has no field.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_solution_at_infinity(
    solution: *const oq_solution,
    value: *mut oq_complex,
) -> oq_status {
    // SAFETY: `solution` and `value` are each NULL or as the header describes.
    unsafe { guard_reading(solution, ("value", value, 1), |s| Ok([s.at_infinity()])) }
}

/// Sets `density` to sigma, the charge per unit length of `solution`, at the
/// parameters `t` of curve number `curve`, counted from 0. Both arrays have `n`
/// elements. Each t lies in [0, 2 pi], or on an arc strictly between -1 and 1.
/// codegen: arrays = t, density
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_solution_density(
    solution: *const oq_solution,
    curve: usize,
    n: usize,
    t: *const f64,
    density: *mut oq_complex,
) -> oq_status {
    // SAFETY: `solution`, `t` and `density` are each NULL or as the header describes.
    unsafe {
        guard_reading(solution, ("density", density, n), |s| {
            s.density(curve, input("t", t, n)?)
        })
    }
}

/// Sets `charge` to the integral of the density of `solution` over curve number
/// `curve`, counted from 0: the integral of epsilon du/dn over its faces. An edge
/// that touches a Dirichlet edge with another value gives OQ_DIVERGENT.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_solution_charge(
    solution: *const oq_solution,
    curve: usize,
    charge: *mut oq_complex,
) -> oq_status {
    // SAFETY: `solution` and `charge` are each NULL or as the header describes.
    unsafe { guard_reading(solution, ("charge", charge, 1), |s| Ok([s.charge(curve)?])) }
}

/// Sets the 2 `coefficients` to the limits of sigma sqrt(r) at the ends t = -1 and
/// t = 1 of the arc number `curve`, counted from 0, of `solution`. Here r is the
/// distance from the end. Straight ahead of it, u changes by -coefficient sqrt(r).
/// codegen: arrays = coefficients
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_solution_end_coefficients(
    solution: *const oq_solution,
    curve: usize,
    coefficients: *mut oq_complex,
) -> oq_status {
    // SAFETY: `solution` and `coefficients` are each NULL or as the header describes.
    unsafe {
        guard_reading(solution, ("coefficients", coefficients, 2), |s| {
            s.end_coefficients(curve)
        })
    }
}

/// Sets `values` to the far field F of the Helmholtz `solution` at the `angles`, in
/// radians: less the incident field, u(r exp(i angle))
/// tends to F(angle) exp(i k r) / sqrt(r). Both arrays
/// have `n` elements.
/// codegen: arrays = angles, values
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_solution_far_field(
    solution: *const oq_solution,
    n: usize,
    angles: *const f64,
    values: *mut oq_complex,
) -> oq_status {
    // SAFETY: `solution`, `angles` and `values` are each NULL or as the header describes.
    unsafe {
        guard_reading(solution, ("values", values, n), |s| {
            s.far_field(input("angles", angles, n)?)
        })
    }
}

/// Sets `error` to an estimate of the largest error of `solution`, anywhere in the plane.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_solution_error(
    solution: *const oq_solution,
    error: *mut f64,
) -> oq_status {
    // SAFETY: `solution` and `error` are each NULL or as the header describes.
    unsafe { guard_reading(solution, ("error", error, 1), |s| Ok([s.error()])) }
}

/// Sets `unknowns` to the number of unknowns that the density of `solution` has.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_solution_unknowns(
    solution: *const oq_solution,
    unknowns: *mut usize,
) -> oq_status {
    // SAFETY: `solution` and `unknowns` are each NULL or as the header describes.
    unsafe { guard_reading(solution, ("unknowns", unknowns, 1), |s| Ok([s.unknowns()])) }
}

/// Sets `iterations` to the Krylov iterations that `solution` took, on all meshes.
/// Equations that are factorised take none.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_solution_iterations(
    solution: *const oq_solution,
    iterations: *mut usize,
) -> oq_status {
    // SAFETY: `solution` and `iterations` are each NULL or as the header describes.
    unsafe {
        guard_reading(solution, ("iterations", iterations, 1), |s| {
            Ok([s.iterations()])
        })
    }
}

/// Frees `solution`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_solution_free(solution: *mut oq_solution) {
    // SAFETY: the handle is NULL or was made by this library, and the caller frees it once.
    unsafe { free(solution) }
}
