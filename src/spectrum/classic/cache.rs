//! The single-precision `dftint`: a spectrum of the function, kept by each thread between calls.

use super::probes::{Probes, Sample};
use crate::common::check;
use crate::spectrum::Spectrum;
use crate::{Complex64, Options, Outcome, Result};
use std::cell::RefCell;

/// Spectra that a thread keeps, for loops that take turns among functions or ranges.
const MOST_KEPT: usize = 16;
/// One ulp of a float, relative to the largest |F|.
const TOLERANCE: f64 = f32::EPSILON as f64;
/// Far more than a function needs whose noise is only that of floats.
const MOST_EVALS: usize = 100_000;
/// A range this many of its lengths from 0 holds so few floats that rounding to them shows.
const FAR_OFF: f32 = 8.0;

/// The function's address, and the bits of the limits.
type Key = (usize, u32, u32);

struct Entry {
    key: Key,
    spectrum: Spectrum,
    probes: Probes,
}

thread_local! {
    /// The latest used comes last. It is never borrowed while the function runs, which may call in.
    static KEPT: RefCell<Vec<Entry>> = const { RefCell::new(Vec::new()) };
}

/// Acts on this thread's entries. A thread that is exiting has none, and keeps none.
fn with_kept<T>(action: impl FnOnce(&mut Vec<Entry>) -> T) -> Option<T> {
    KEPT.try_with(|kept| action(&mut kept.borrow_mut())).ok()
}

fn take(key: Key) -> Option<Entry> {
    with_kept(|kept| Some(kept.remove(kept.iter().rposition(|entry| entry.key == key)?)))?
}

fn keep(entry: Entry) {
    with_kept(|kept| {
        // A call from inside the function may have left one for the same key.
        kept.retain(|other| other.key != entry.key);
        if kept.len() == MOST_KEPT {
            kept.remove(0);
        }
        kept.push(entry);
    });
}

/// Forgets all that this thread has kept.
pub(crate) fn reset() {
    with_kept(std::mem::take);
}

fn resolve(key: Key, func: &dyn Fn(f32) -> f32, a: f32, b: f32) -> Result<Entry> {
    // Rounding must not carry an abscissa onto a limit, where the function may be singular.
    let (low, high) = (a.min(b).next_up(), a.max(b).next_down());
    let mut samples = Vec::new();
    let mut sample = |x: f32| {
        let y = func(x);
        samples.push(Sample { x, y });
        f64::from(y)
    };
    let is_sparse = low < high && low.abs().max(high.abs()) > FAR_OFF * (high - low);
    let recorded = |x: f64| {
        let near = (x as f32).max(low).min(high);
        if !is_sparse {
            return sample(near);
        }
        // The line through two neighbouring floats takes out the rounding of the abscissa.
        let goes_down = near == high || (near > low && x < f64::from(near));
        let other = if goes_down {
            near.next_down()
        } else {
            near.next_up()
        };
        let (y, share) = (
            sample(near),
            (x - f64::from(near)) / f64::from(other - near),
        );
        y + share * (sample(other) - y)
    };
    let mut options = options()
        .rel_tol(TOLERANCE)
        .max_evals(MOST_EVALS)
        .threads(1);
    options.coarse_rounding = f32::EPSILON.into();
    // Each evaluation repeats the shortfall, if there is one.
    let spectrum = Spectrum::from_function(recorded, a.into(), b.into(), &options)?.best();
    Ok(Entry {
        key,
        spectrum,
        probes: Probes::new(samples),
    })
}

/// The default options, with the amplitude under its classic name.
pub(crate) fn options() -> Options {
    let mut options = Options::default();
    options.amplitude_name = "func";
    options
}

/// The integral of func(x) exp(iwx) from `a` to `b`. `address` tells one function from another.
pub(crate) fn dftint(
    address: usize,
    func: &dyn Fn(f32) -> f32,
    a: f32,
    b: f32,
    w: f32,
) -> Result<Outcome<Complex64>> {
    for (name, value) in [("a", a), ("b", b), ("w", w)] {
        check::finite(name, value.into())?;
    }
    if a == b {
        return Ok(Complex64::ZERO.into());
    }
    let key = (address, a.to_bits(), b.to_bits());
    let confirmed = take(key).and_then(|mut entry| entry.probes.confirm(func).then_some(entry));
    let entry = match confirmed {
        Some(entry) => entry,
        None => resolve(key, func, a, b)?,
    };
    let mut value = [Complex64::ZERO];
    let outcome = entry.spectrum.at(&[w.into()], &mut value, None);
    keep(entry);
    Ok(outcome?.map(|()| value[0]))
}
