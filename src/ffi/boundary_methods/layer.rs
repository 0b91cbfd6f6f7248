//! `oq_layer`, the result of a named boundary method.

use crate::Result;
use crate::boundary::{BoundaryData, Curve, methods::Layer};
use crate::common::error::require;
use crate::ffi::curve::{oq_curve, oq_data_fn, read_curve, read_data};
use crate::ffi::oq_complex;
use crate::ffi::pointers::{
    blank_on_failure, check_array, free, input, mutable, output, reference,
};
use crate::ffi::status::{guard, oq_status};
use crate::{Batch, Outcome};
use std::ffi::c_void;

/// A single-layer density found by a named method, with its paper's formula for
/// the potential. Immutable, and safe to evaluate from many threads.
///
/// Each method solves its paper's equation on the mesh it is given, and has no
/// error estimate. A curve of logarithmic capacity 1 gives OQ_SINGULAR, unless a
/// wavenumber, an extra kernel or another omega makes the equation regular.
pub struct oq_layer(Layer);

/// Guards a call that returns a `Layer` or an `Outcome<Layer>`, and writes `layer`.
unsafe fn guard_layer<T: Into<Outcome<Layer>>>(
    layer: *mut *mut oq_layer,
    call: impl FnOnce() -> Result<T>,
) -> oq_status {
    let status = guard(|| {
        require!(!layer.is_null(), "layer is NULL");
        let outcome: Outcome<Layer> = call()?.into();
        // SAFETY: it was found not to be NULL above, so it has room for one value.
        Ok(outcome.map(|found| unsafe { layer.write(Box::into_raw(Box::new(oq_layer(found)))) }))
    });
    // SAFETY: the output is NULL or has room for one value, and is no longer borrowed.
    unsafe { blank_on_failure(status, layer, 1) };
    status
}

/// The caller's boundary values, under a type that a closure can name.
pub(super) type Data<'a> =
    Batch<&'a mut dyn FnMut(usize, &[f64], &[oq_complex], &mut [oq_complex]) -> Result<()>>;

/// Guards a method that takes a curve and its data, and writes `layer`.
pub(super) unsafe fn guard_method<T: Into<Outcome<Layer>>>(
    (curve, data, ctx): (*const oq_curve, oq_data_fn, *mut c_void),
    layer: *mut *mut oq_layer,
    method: impl FnOnce(&mut Curve, Data) -> Result<T>,
) -> oq_status {
    // SAFETY: `layer` is NULL or as the header describes.
    unsafe {
        guard_layer(layer, || {
            let (mut curve, mut data) = (read_curve("curve", curve)?, read_data(data, ctx)?);
            method(
                &mut curve,
                Batch(&mut |index, t, z, u| data.eval(index, t, z, u)),
            )
        })
    }
}

/// Guards an accessor that maps the array `from` to the array `to`, each given with its name.
unsafe fn guard_values<T>(
    layer: *const oq_layer,
    n: usize,
    (from_name, from): (&str, *const T),
    (to_name, to): (&str, *mut oq_complex),
    evaluate: fn(&Layer, &[T]) -> Result<Vec<oq_complex>>,
) -> oq_status {
    // SAFETY: `layer`, `from` and `to` are each NULL or as the header describes.
    let status = guard(|| unsafe {
        let layer = reference("layer", layer)?;
        check_array(to_name, to, n)?;
        let values = evaluate(&layer.0, input(from_name, from, n)?)?;
        output(to_name, to, n)?.copy_from_slice(&values);
        Ok(())
    });
    // SAFETY: each output is NULL or as long as stated, and is no longer borrowed.
    unsafe { blank_on_failure(status, to, n) };
    status
}

/// Sets density[j], for j < n, to the density of `layer` at x[j], a value of its
/// paper's own variable, in which the density is periodic. A method whose unknowns
/// are values at nodes gives their trigonometric interpolant.
/// codegen: arrays = x, density
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_layer_density(
    layer: *const oq_layer,
    n: usize,
    x: *const f64,
    density: *mut oq_complex,
) -> oq_status {
    // SAFETY: `layer`, `x` and `density` are each NULL or as the header describes.
    unsafe { guard_values(layer, n, ("x", x), ("density", density), Layer::density) }
}

/// Sets u[j], for j < n, to the potential of `layer` at z[j], by its paper's
/// quadrature formula. That loses its accuracy within a few mesh steps of the
/// curve, and gives OQ_NOT_FINITE at one of its nodes.
/// codegen: arrays = z, u
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_layer_potential(
    layer: *const oq_layer,
    n: usize,
    z: *const oq_complex,
    u: *mut oq_complex,
) -> oq_status {
    // SAFETY: `layer`, `z` and `u` are each NULL or as the header describes.
    unsafe { guard_values(layer, n, ("z", z), ("u", u), Layer::potential) }
}

/// Sets `constant` to the constant in the potential of `layer`: its value at
/// infinity after oq_atkinson_sloan_solve with `bounded` set, and otherwise 0.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_layer_constant(
    layer: *const oq_layer,
    constant: *mut oq_complex,
) -> oq_status {
    // SAFETY: `layer` and `constant` are each NULL or as the header describes.
    let status = guard(|| unsafe {
        *mutable("constant", constant)? = reference("layer", layer)?.0.constant();
        Ok(())
    });
    // SAFETY: the output is NULL or has room for one value, and is no longer borrowed.
    unsafe { blank_on_failure(status, constant, 1) };
    status
}

/// Richardson's extrapolation of density and potential: a new `layer` in which an
/// error proportional to h^order cancels, for a positive `order`. `coarse` and `fine`
/// must come from the same call but for a larger n in `fine`. Both may then be freed.
/// Layers of different curves, methods or degrees are refused. Different data go unseen.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_layer_extrapolate(
    coarse: *const oq_layer,
    fine: *const oq_layer,
    order: f64,
    layer: *mut *mut oq_layer,
) -> oq_status {
    // SAFETY: `coarse`, `fine` and `layer` are each NULL or as the header describes.
    unsafe {
        guard_layer(layer, || {
            Layer::extrapolate(
                &reference("coarse", coarse)?.0,
                &reference("fine", fine)?.0,
                order,
            )
        })
    }
}

/// Sets errors[j], for j < n, to Richardson's estimate of the error in the potential of
/// `fine` at z[j]: its distance from that of oq_layer_extrapolate, with `coarse` and `order`
/// as there. It holds once both meshes are fine enough for the error to fall as h^order.
/// codegen: arrays = z, errors
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_layer_estimate(
    coarse: *const oq_layer,
    fine: *const oq_layer,
    order: f64,
    n: usize,
    z: *const oq_complex,
    errors: *mut f64,
) -> oq_status {
    // SAFETY: `coarse`, `fine`, `z` and `errors` are each NULL or as the header describes.
    let status = guard(|| unsafe {
        let (coarse, fine) = (reference("coarse", coarse)?, reference("fine", fine)?);
        check_array("errors", errors, n)?;
        let found = Layer::estimate(&coarse.0, &fine.0, order, input("z", z, n)?)?;
        output("errors", errors, n)?.copy_from_slice(&found);
        Ok(())
    });
    // SAFETY: `errors` is NULL or as the header describes.
    unsafe { blank_on_failure(status, errors, n) };
    status
}

/// Frees `layer`, which may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_layer_free(layer: *mut oq_layer) {
    // SAFETY: the handle is NULL or was made by this library, and the caller frees it once.
    unsafe { free(layer) }
}
