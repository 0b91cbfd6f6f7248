//! Status codes, the thread's message, and the guard around every call.

use super::environment;
use crate::numerics::parallel;
use crate::numerics::simd;
use crate::{Error, Outcome, Result};
use std::cell::{Cell, RefCell};
use std::ffi::c_char;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

/// Zero: success. Positive: the outputs hold the best answer found and an honest
/// error estimate, short of the tolerance. Negative: no answer; values are NaN
/// and handles NULL.
pub type oq_status = i32;

/// Success.
pub const OQ_OK: oq_status = 0;
/// The outputs hold the best answer found, which is short of the tolerance.
pub const OQ_NOT_CONVERGED: oq_status = 1;
/// An argument is outside its documented range.
pub const OQ_INVALID_ARGUMENT: oq_status = -1;
/// A callback or an array gave NaN or infinity.
pub const OQ_NOT_FINITE: oq_status = -2;
/// A callback returned non-zero.
pub const OQ_ABORTED: oq_status = -3;
/// The integral does not exist.
pub const OQ_DIVERGENT: oq_status = -4;
/// The equation has no unique solution.
pub const OQ_SINGULAR: oq_status = -5;
/// Past a documented limit, or out of memory.
pub const OQ_TOO_LARGE: oq_status = -6;
/// A caught panic: a bug in the library.
pub const OQ_INTERNAL: oq_status = -7;

const MESSAGE_BYTES: usize = 512;

thread_local! {
    // A fixed buffer needs no destructor, so it works while a thread exits and cannot leak.
    static MESSAGE: RefCell<[u8; MESSAGE_BYTES]> = const { RefCell::new([0; MESSAGE_BYTES]) };
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

fn set_message(text: &str) {
    let length = (0..=text.len().min(MESSAGE_BYTES - 1))
        .rfind(|&end| text.is_char_boundary(end))
        .unwrap_or(0);
    MESSAGE.with_borrow_mut(|buffer| {
        buffer[..length].copy_from_slice(&text.as_bytes()[..length]);
        buffer[length] = 0;
    });
}

/// Keeps the library's panics off the caller's stderr, and leaves a Rust host's own alone.
fn silence_panics() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !GUARDED.get() && std::thread::current().name() != Some(parallel::THREAD_NAME) {
                previous(info);
            }
        }));
    });
}

fn code(error: &Error) -> oq_status {
    match error {
        Error::NotConverged(_) => OQ_NOT_CONVERGED,
        Error::InvalidArgument(_) => OQ_INVALID_ARGUMENT,
        Error::NotFinite(_) => OQ_NOT_FINITE,
        Error::Aborted(_) => OQ_ABORTED,
        Error::Divergent(_) => OQ_DIVERGENT,
        Error::Singular(_) => OQ_SINGULAR,
        Error::TooLarge(_) => OQ_TOO_LARGE,
    }
}

/// Runs one call of the ABI, which returns `()` or an `Outcome<()>`. No panic gets past it, and
/// no change in the floating-point environment. An export must do no arithmetic outside it.
pub(super) fn guard<T: Into<Outcome<()>>>(call: impl FnOnce() -> Result<T>) -> oq_status {
    environment::with_default(|| status_of(call))
}

fn status_of<T: Into<Outcome<()>>>(call: impl FnOnce() -> Result<T>) -> oq_status {
    silence_panics();
    let nested = GUARDED.replace(true);
    let ended = panic::catch_unwind(AssertUnwindSafe(|| call()?.into().converged()));
    GUARDED.set(nested);
    match ended {
        Ok(Ok(())) => {
            set_message("");
            OQ_OK
        }
        Ok(Err(error)) => {
            set_message(&error.to_string());
            code(&error)
        }
        Err(payload) => {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let text = text
                .or(payload.downcast_ref::<&str>().copied())
                .unwrap_or("a panic");
            set_message(&format!("a bug in oscquad, please report it: {text}"));
            OQ_INTERNAL
        }
    }
}

/// The name of `status`, such as "OQ_OK", or "unknown status". Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn oq_status_name(status: oq_status) -> *const c_char {
    let name = match status {
        OQ_OK => c"OQ_OK",
        OQ_NOT_CONVERGED => c"OQ_NOT_CONVERGED",
        OQ_INVALID_ARGUMENT => c"OQ_INVALID_ARGUMENT",
        OQ_NOT_FINITE => c"OQ_NOT_FINITE",
        OQ_ABORTED => c"OQ_ABORTED",
        OQ_DIVERGENT => c"OQ_DIVERGENT",
        OQ_SINGULAR => c"OQ_SINGULAR",
        OQ_TOO_LARGE => c"OQ_TOO_LARGE",
        OQ_INTERNAL => c"OQ_INTERNAL",
        _ => c"unknown status",
    };
    name.as_ptr()
}

/// Why this thread's last call did not return OQ_OK: the argument and its value,
/// or the abscissa, and what to try. Empty after a success, and never NULL.
/// The thread's next call overwrites it; the `_free` functions do not.
#[unsafe(no_mangle)]
pub extern "C" fn oq_last_error() -> *const c_char {
    MESSAGE.with(|buffer| buffer.as_ptr().cast_const().cast())
}

/// The library's version, as "major.minor.patch".
#[unsafe(no_mangle)]
pub extern "C" fn oq_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The instruction set in use: "avx512", "avx2", "neon" or "scalar". It is the
/// machine's best, unless the environment variable OQ_SIMD is "avx2" or "scalar".
#[unsafe(no_mangle)]
pub extern "C" fn oq_instruction_set() -> *const c_char {
    simd::instruction_set_c().as_ptr()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        assert_eq!(
            guard(|| -> Result<()> { panic!("{}", "é".repeat(MESSAGE_BYTES)) }),
            OQ_INTERNAL
        );
        // SAFETY: the message ends in a zero, and no call overwrites it meanwhile.
        let message = unsafe { std::ffi::CStr::from_ptr(oq_last_error()) };
        assert!(message.to_str().unwrap().starts_with("a bug in oscquad"));
    }
}
