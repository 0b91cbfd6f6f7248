//! `oq_options`, the one struct that may grow.

use super::pointers::input;
use super::status::{guard, oq_status};
use crate::common::{check, error::require, memory, options::MAX_BREAKS};
use crate::{Options, Result};
use std::ffi::{CString, c_char, c_void};
use std::ops::ControlFlow;

/// Hears the name of a stage of a long solve, and the fraction of that stage, from
/// 0 to 1, that is done. Returning non-zero cancels the call with OQ_ABORTED.
/// `ctx` is the options' `progress_ctx`.
/// codegen: arrays = stage
pub type oq_progress_fn =
    Option<unsafe extern "C" fn(stage: *const c_char, fraction: f64, ctx: *mut c_void) -> i32>;

/// NULL stands for the defaults. The struct may grow at its end: the library
/// reads and writes only the first `size` bytes.
///     oq_options opt; oq_options_init(&opt, sizeof opt);
#[repr(C)]
#[derive(Clone, Copy)]
pub struct oq_options {
    /// The size of the caller's struct, set by oq_options_init.
    pub size: usize,
    /// The absolute tolerance. Default 0.
    pub abs_tol: f64,
    /// The relative tolerance. Default 1e-10.
    pub rel_tol: f64,
    /// The most points at which a function is evaluated. Default 1000000.
    pub max_evals: usize,
    /// Where the integrand jumps, kinks, peaks or is singular, if known; in any order.
    pub breaks: *const f64,
    /// The length of `breaks`, at most 4194304. Default 0.
    pub n_breaks: usize,
    /// The most threads used; 1 starts none. The default, 0, obeys OQ_NUM_THREADS,
    /// then OMP_NUM_THREADS, and otherwise uses as many as pay off.
    pub threads: usize,
    /// Called during long boundary solves. Default NULL. Unlike other callbacks it is
    /// kept: it and `progress_ctx` must stay valid for as long as the oq_boundary is used.
    pub progress: oq_progress_fn,
    /// Passed to `progress` untouched.
    pub progress_ctx: *mut c_void,
    /// A function is seen at no fewer points than this, spread evenly over a finite
    /// range, geometrically over an infinite one, and evenly in t on each curve. It
    /// buys the finding of narrow peaks. At most `max_evals`. Default 0.
    pub min_evals: usize,
    /// The relative error of the function's own values, if known; less than 1. It is
    /// then the floor: nothing is refined below it, and `error` includes it.
    /// The default, 0, is to find out.
    pub noise: f64,
    /// If not 0, the floor is no success: OQ_OK means that `error` is at most
    /// max(abs_tol, rel_tol |value|), and nothing else. Default 0.
    pub strict: i32,
}

/// No release will have a larger struct, so a larger `size` is a stray value.
const MAX_SIZE: usize = 4096;

fn defaults(size: usize) -> oq_options {
    let Options {
        abs_tol,
        rel_tol,
        max_evals,
        threads,
        ..
    } = Options::default();
    oq_options {
        size,
        abs_tol,
        rel_tol,
        max_evals,
        breaks: std::ptr::null(),
        n_breaks: 0,
        threads,
        progress: None,
        progress_ctx: std::ptr::null_mut(),
        min_evals: 0,
        noise: 0.0,
        strict: 0,
    }
}

/// How many of the caller's `size` bytes this release knows.
fn known_bytes(name: &str, size: usize) -> Result<usize> {
    let word = size_of::<usize>();
    require!(
        (word..=MAX_SIZE).contains(&size) && size.is_multiple_of(word),
        "{name} = {size} is not the size of an oq_options: \
         call oq_options_init(&options, sizeof options)"
    );
    Ok(size.min(size_of::<oq_options>()))
}

/// Sets `options` to the defaults. `size` is `sizeof(oq_options)`.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_options_init(options: *mut oq_options, size: usize) -> oq_status {
    guard(|| {
        require!(!options.is_null(), "options is NULL");
        let known = known_bytes("size", size)?;
        let (defaults, bytes) = (defaults(size), options.cast::<u8>());
        // SAFETY: the caller's struct has `size` bytes, and `known` is at most either struct's size.
        unsafe {
            bytes.write_bytes(0, size);
            bytes.copy_from_nonoverlapping((&raw const defaults).cast(), known);
        }
        Ok(())
    })
}

/// The caller's options, with defaults for NULL and for fields past its `size`.
pub(super) unsafe fn read_options(pointer: *const oq_options) -> Result<Options> {
    if pointer.is_null() {
        return Ok(Options::default());
    }
    // SAFETY: every release's struct starts with its size.
    let size = unsafe { pointer.cast::<usize>().read() };
    let known = known_bytes("options.size", size)?;
    let mut given = defaults(size);
    // SAFETY: `known` is at most either struct's size, and ends between two fields.
    unsafe {
        (&raw mut given)
            .cast::<u8>()
            .copy_from_nonoverlapping(pointer.cast(), known)
    };

    check::count("options.n_breaks", given.n_breaks, 0, MAX_BREAKS)?;
    // SAFETY: the caller's `breaks` holds `n_breaks` numbers.
    let breaks = unsafe { input("options.breaks", given.breaks, given.n_breaks) }?;
    let mut options = Options::default()
        .abs_tol(given.abs_tol)
        .rel_tol(given.rel_tol)
        .max_evals(given.max_evals)
        .breaks(memory::collected("options.breaks", breaks.iter().copied())?)
        .threads(given.threads)
        .min_evals(given.min_evals)
        .noise(given.noise)
        .strict(given.strict != 0);
    if let Some(progress) = given.progress {
        // An address, unlike a pointer, may sit in a shared handle. Only calling threads use it.
        let address = given.progress_ctx.expose_provenance();
        options = options.progress(move |stage, fraction| {
            let stage = CString::new(stage).unwrap_or_default();
            let ctx = std::ptr::with_exposed_provenance_mut(address);
            // SAFETY: the caller keeps the callback and `ctx` valid, and `stage` outlives the call.
            match unsafe { progress(stage.as_ptr(), fraction, ctx) } {
                0 => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            }
        });
    }
    Ok(options)
}
