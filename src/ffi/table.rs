//! The C entry point for tables.

use super::options::{oq_options, read_options};
use super::pointers::{blank_on_failure, input, mutable, reference};
use super::spectrum::{oq_samples, oq_spectrum};
use super::status::{guard, oq_status};
use crate::Result;
use crate::common::error::{fail, require};
use crate::common::{check, memory};
use crate::spectrum::{Extension, MOST_SAMPLES, Spectrum};

/// How far a table is continued past its rows: 0, or a sum of the OQ_EXTEND constants.
pub type oq_extension = i32;
/// Continue f from the least x, which is positive, down to 0.
pub const OQ_EXTEND_TO_ZERO: oq_extension = 1;
/// Continue f from the greatest x upward.
pub const OQ_EXTEND_TO_INFINITY: oq_extension = 2;

fn read_extension(extension: oq_extension) -> Result<Extension> {
    const BOTH: oq_extension = OQ_EXTEND_TO_ZERO + OQ_EXTEND_TO_INFINITY;
    Ok(match extension {
        0 => Extension::None,
        OQ_EXTEND_TO_ZERO => Extension::ToZero,
        OQ_EXTEND_TO_INFINITY => Extension::ToInfinity,
        BOTH => Extension::Both,
        _ => fail!(
            InvalidArgument,
            "extension = {extension} must be 0, OQ_EXTEND_TO_ZERO, OQ_EXTEND_TO_INFINITY or their sum"
        ),
    })
}

fn even_abscissae(&oq_samples { n, a, b, .. }: &oq_samples) -> Result<Vec<f64>> {
    check::finite("samples.a", a)?;
    check::finite("samples.b", b)?;
    require!(
        (b - a).is_normal(),
        "samples.a = {a:?} and samples.b = {b:?} must differ, by a finite amount"
    );
    let at = |j: usize| {
        if j + 1 == n {
            b
        } else {
            a + (b - a) * (j as f64 / (n - 1) as f64)
        }
    };
    memory::collected("samples.n abscissae", (0..n).map(at))
}

/// Sets `*spectrum` to the spectrum of the function behind the table `samples`, over
/// increasing x, or to NULL on failure. Rows come in any order. Rows at the same x
/// are repeated measurements, and a row that holds a NaN is missing. `sigma` is NULL,
/// for noise to be estimated, or the standard error of each row. The errors of every
/// transform cover noise (at three standard errors), interpolation and `extension`.
/// If no law fits an end that is to be extended, the call returns OQ_NOT_CONVERGED:
/// the spectrum stops at that end, and its errors are infinite. `options` may be
/// NULL; only its `threads` has an effect. Release the spectrum with
/// oq_spectrum_free, after OQ_NOT_CONVERGED too.
/// codegen: arrays = sigma
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_spectrum_from_table(
    samples: *const oq_samples,
    sigma: *const f64,
    extension: oq_extension,
    options: *const oq_options,
    spectrum: *mut *mut oq_spectrum,
) -> oq_status {
    // SAFETY: each pointer is checked, and the caller vouches for what it points to.
    let status = guard(|| unsafe {
        let handle = mutable("spectrum", spectrum)?;
        let samples = reference("samples", samples)?;
        check::count("samples.n", samples.n, 0, MOST_SAMPLES)?;
        let (values, extension) = (samples.values()?, read_extension(extension)?);
        let sigma = (!sigma.is_null()).then(|| input("sigma", sigma, samples.n));
        let even;
        let x = if samples.x.is_null() {
            even = even_abscissae(samples)?;
            &even
        } else {
            input("samples.x", samples.x, samples.n)?
        };
        let built = Spectrum::from_table(
            values,
            x,
            sigma.transpose()?,
            extension,
            &read_options(options)?,
        )?;
        Ok(built.map(|built| *handle = Box::into_raw(Box::new(oq_spectrum(built)))))
    });
    // SAFETY: `spectrum` is NULL or the caller's to write.
    unsafe { blank_on_failure(status, spectrum, 1) };
    status
}
