//! The half-cycle, sinc and double exponential rules on [0, infinity).

use crate::common::{check, error::fail};
use crate::ffi::callback::{function, oq_function};
use crate::ffi::options::{oq_options, read_options};
use crate::ffi::oq_complex;
use crate::ffi::pointers::{blank_on_failure, mutable, report};
use crate::ffi::result::{guard_integral, oq_kernel, oq_result, read_kernel};
use crate::ffi::rule::{guard_applied, guard_rule};
use crate::ffi::status::{guard, oq_status};
use crate::fourier::methods::{self, DoubleExponentialMap, Grid, Pilot};
use crate::{Result, Rule};

/// Hurwitz and Zweifel's rule for the integral of f(x) K(omega x) from 0 to
/// infinity, where K is `kernel` and `omega` is not 0. It suits an analytic `f`
/// that is even, for the cosine, or odd, for the sine. OQ_EXP takes both rules, so it
/// asks f to be both: to vanish at 0 with all its derivatives. For any other f the
/// error falls only as 1 / points^2.
///
/// Each of `half_cycles` half cycles has `points` nodes: 2N for their Gauss rule,
/// or 1. points * half_cycles is at most 2^22. The partial sums are averaged
/// `averagings` times: at most 1000, and fewer than half_cycles. The error in
/// `result` is NaN.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_half_cycle(
    f: *const oq_function,
    omega: f64,
    kernel: oq_kernel,
    points: usize,
    half_cycles: usize,
    averagings: usize,
    result: *mut oq_result,
) -> oq_status {
    let make =
        || methods::half_cycle_rule(omega, read_kernel(kernel)?, points, half_cycles, averagings);
    // SAFETY: `f` and `result` are each NULL or as the header describes.
    unsafe { guard_applied(f, result, make) }
}

/// The `n` `nodes` and `weights` of oq_half_cycle, with `omega`, `kernel`,
/// `points`, `half_cycles` and `averagings` as there. n must be
/// points * half_cycles for OQ_SIN, points / 2 (rounded down) fewer for OQ_COS, and
/// the sum of the two for OQ_EXP.
/// codegen: arrays = nodes, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_half_cycle_rule(
    omega: f64,
    kernel: oq_kernel,
    points: usize,
    half_cycles: usize,
    averagings: usize,
    n: usize,
    nodes: *mut f64,
    weights: *mut oq_complex,
) -> oq_status {
    let make =
        || methods::half_cycle_rule(omega, read_kernel(kernel)?, points, half_cycles, averagings);
    // SAFETY: `nodes` and `weights` are each NULL or as the header describes.
    unsafe { guard_rule(n, nodes, weights, make) }
}

/// oq_half_cycle, with `f`, `omega` and `kernel` as there, to the tolerance of `options`,
/// which may be NULL. `points`, `half_cycles` and `averagings`, which may be NULL, get the
/// rule that gave `result`. Its error is measured as in oq_double_exponential_auto.
/// options.breaks is not used.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_half_cycle_auto(
    f: *const oq_function,
    omega: f64,
    kernel: oq_kernel,
    options: *const oq_options,
    points: *mut usize,
    half_cycles: *mut usize,
    averagings: *mut usize,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `options`, `points`, `half_cycles`, `averagings` and `result` are each NULL or
    // as the header describes.
    unsafe {
        let status = guard_integral(result, || {
            let (f, kernel) = (function("f", f)?, read_kernel(kernel)?);
            let outcome = methods::half_cycle_auto(f, omega, kernel, &read_options(options)?)?;
            Ok(outcome.map(|(integral, size)| {
                report(points, size.points);
                report(half_cycles, size.half_cycles);
                report(averagings, size.averagings);
                integral
            }))
        });
        blank_grid(
            status,
            std::ptr::null_mut(),
            &[points, half_cycles, averagings],
        )
    }
}

/// Lund's sinc rule for the integral of f(x) K(`omega` x) from 0 to infinity, where
/// K is `kernel`. `f` may be singular at 0. The nodes are asinh(exp(j h)), for j
/// from -`below` to `above`, each at most 2^21, and `h` > 0.
///
/// For an f that decays slowly, Euler's transformation sums the last `euler_terms`
/// half cycles, at most 1000; pi / (|omega| h) must then be a whole number.
/// oq_sinc_grid chooses all four. The error in `result` is NaN.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_sinc(
    f: *const oq_function,
    omega: f64,
    kernel: oq_kernel,
    h: f64,
    below: usize,
    above: usize,
    euler_terms: usize,
    result: *mut oq_result,
) -> oq_status {
    let grid = Grid::new(h, below, above);
    // SAFETY: `f` and `result` are each NULL or as the header describes.
    unsafe {
        guard_applied(f, result, || {
            methods::sinc_rule(omega, read_kernel(kernel)?, grid, euler_terms)
        })
    }
}

/// The `n` `nodes` and `weights` of oq_sinc, with `omega`, `kernel`, `h`, `below`,
/// `above` and `euler_terms` as there. n must be below + above + 1.
/// codegen: arrays = nodes, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_sinc_rule(
    omega: f64,
    kernel: oq_kernel,
    h: f64,
    below: usize,
    above: usize,
    euler_terms: usize,
    n: usize,
    nodes: *mut f64,
    weights: *mut oq_complex,
) -> oq_status {
    let grid = Grid::new(h, below, above);
    // SAFETY: `nodes` and `weights` are each NULL or as the header describes.
    unsafe {
        guard_rule(n, nodes, weights, || {
            methods::sinc_rule(omega, read_kernel(kernel)?, grid, euler_terms)
        })
    }
}

/// Sets `h`, `below`, `above` and `euler_terms` to Lund's a priori choice for oq_sinc
/// at the frequency `omega`. It aims at an error of 10^-`digits`, with digits from
/// 1 to 32, but does not guarantee it, and nothing checks it.
///
/// f is of size 1, behaves as x^(`power` - 1) near 0, with power > 0, and is analytic
/// where |arg sinh x| < `strip` <= pi/2. Far out it behaves as exp(-`decay` x). A
/// decay of 0 stands for any slower one, and selects Euler's transformation.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_sinc_grid(
    omega: f64,
    digits: f64,
    strip: f64,
    power: f64,
    decay: f64,
    h: *mut f64,
    below: *mut usize,
    above: *mut usize,
    euler_terms: *mut usize,
) -> oq_status {
    // SAFETY: `h`, `below`, `above` and `euler_terms` are each NULL or as the header describes.
    let status = guard(|| unsafe {
        let (grid, terms) = if decay == 0.0 {
            methods::sinc_euler_grid(omega, digits, strip, power)?
        } else {
            (methods::sinc_grid(omega, digits, strip, power, decay)?, 0)
        };
        *mutable("h", h)? = grid.h;
        *mutable("below", below)? = grid.below;
        *mutable("above", above)? = grid.above;
        *mutable("euler_terms", euler_terms)? = terms;
        Ok(())
    });
    // SAFETY: each output is NULL or as long as stated, and is no longer borrowed.
    unsafe { blank_grid(status, h, &[below, above, euler_terms]) }
}

/// Sets `above` to Lund's practical cut-off for oq_sinc, with `f`, `omega`, `h` and
/// `euler_terms` as there. Euler's transformation then starts at the first zero of
/// sin(omega x) past x = 1 where |f| <= `share` |omega| h / pi. share is in (0, 1], for an
/// f of size 1. The grid is far shorter than oq_sinc_grid's, and nothing checks it.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_sinc_cutoff(
    f: *const oq_function,
    omega: f64,
    h: f64,
    euler_terms: usize,
    share: f64,
    above: *mut usize,
) -> oq_status {
    // SAFETY: `f` and `above` are each NULL or as the header describes.
    let status = guard(|| unsafe {
        let (f, above) = (function("f", f)?, mutable("above", above)?);
        *above = methods::sinc_cutoff(f, omega, h, euler_terms, share)?;
        Ok(())
    });
    // SAFETY: `above` is NULL or as the header describes.
    unsafe { blank_on_failure(status, above, 1) };
    status
}

/// oq_sinc, with `f` and `kernel` as there and an `omega` that is not 0, to the tolerance
/// of `options`, which may be NULL. `h`, `below`, `above` and `euler_terms`, which may be
/// NULL, get the rule that gave `result`. Its error is measured as in
/// oq_double_exponential_auto. options.breaks is not used.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_sinc_auto(
    f: *const oq_function,
    omega: f64,
    kernel: oq_kernel,
    options: *const oq_options,
    h: *mut f64,
    below: *mut usize,
    above: *mut usize,
    euler_terms: *mut usize,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `options`, `h`, `below`, `above`, `euler_terms` and `result` are each NULL or as
    // the header describes.
    unsafe {
        let status = guard_integral(result, || {
            let (f, kernel) = (function("f", f)?, read_kernel(kernel)?);
            let outcome = methods::sinc_auto(f, omega, kernel, &read_options(options)?)?;
            Ok(outcome.map(|(integral, grid, terms)| {
                report(h, grid.h);
                report(below, grid.below);
                report(above, grid.above);
                report(euler_terms, terms);
                integral
            }))
        });
        blank_grid(status, h, &[below, above, euler_terms])
    }
}

unsafe fn blank_grid(status: oq_status, h: *mut f64, counts: &[*mut usize]) -> oq_status {
    // SAFETY: each output is NULL or as long as stated, and is no longer borrowed.
    unsafe {
        blank_on_failure(status, h, 1);
        counts
            .iter()
            .for_each(|&count| blank_on_failure(status, count, 1));
    }
    status
}

/// The map t / (1 - exp(-u(t))) of a double exponential rule: OQ_DE_SINH or OQ_DE_ROBUST.
pub type oq_de_map = i32;
/// Ooura and Mori's first map, with u = 2 pi sinh t.
pub const OQ_DE_SINH: oq_de_map = 0;
/// Their robust map, which converges faster when f has poles.
pub const OQ_DE_ROBUST: oq_de_map = 1;

fn read_map(map: oq_de_map) -> Result<DoubleExponentialMap> {
    match map {
        OQ_DE_SINH => Ok(DoubleExponentialMap::Sinh),
        OQ_DE_ROBUST => Ok(DoubleExponentialMap::Robust),
        _ => fail!(
            InvalidArgument,
            "map = {map} is neither OQ_DE_SINH nor OQ_DE_ROBUST"
        ),
    }
}

fn double_exponential(omega: f64, kernel: oq_kernel, map: oq_de_map, grid: Grid) -> Result<Rule> {
    methods::double_exponential_rule(omega, read_kernel(kernel)?, read_map(map)?, grid)
}

/// The double exponential rule for the integral of f(x) K(omega x) from 0 to
/// infinity, where K is `kernel` and `omega` is not 0. `f` is analytic for x > 0, may
/// be singular at 0, and may decay slowly. The nodes are the images under `map` of
/// j h, for j from -`below` to `above`, each at most 2^21, and `h` > 0. The error in
/// `result` is NaN.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_double_exponential(
    f: *const oq_function,
    omega: f64,
    kernel: oq_kernel,
    map: oq_de_map,
    h: f64,
    below: usize,
    above: usize,
    result: *mut oq_result,
) -> oq_status {
    let grid = Grid::new(h, below, above);
    // SAFETY: `f` and `result` are each NULL or as the header describes.
    unsafe { guard_applied(f, result, || double_exponential(omega, kernel, map, grid)) }
}

/// The `n` `nodes` and `weights` of oq_double_exponential, with `omega`, `kernel`,
/// `map`, `h`, `below` and `above` as there. n must be below + above + 1, or twice
/// that for OQ_EXP. Skip a node whose weight is 0: it may have underflowed to 0.
/// codegen: arrays = nodes, weights
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_double_exponential_rule(
    omega: f64,
    kernel: oq_kernel,
    map: oq_de_map,
    h: f64,
    below: usize,
    above: usize,
    n: usize,
    nodes: *mut f64,
    weights: *mut oq_complex,
) -> oq_status {
    let grid = Grid::new(h, below, above);
    // SAFETY: `nodes` and `weights` are each NULL or as the header describes.
    unsafe {
        guard_rule(n, nodes, weights, || {
            double_exponential(omega, kernel, map, grid)
        })
    }
}

/// Sets `h` and `below` to Denich and Novati's a priori choice for
/// oq_double_exponential with `map` and `above`, from 1 to 2^21. `angle`, in (0, pi],
/// is |arg z| for the pole z of f that is nearest to the positive real axis.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_double_exponential_grid(
    map: oq_de_map,
    angle: f64,
    above: usize,
    h: *mut f64,
    below: *mut usize,
) -> oq_status {
    // SAFETY: `h` and `below` are each NULL or as the header describes.
    let status = guard(|| unsafe {
        let grid = methods::double_exponential_grid(read_map(map)?, angle, above)?;
        *mutable("h", h)? = grid.h;
        *mutable("below", below)? = grid.below;
        Ok(())
    });
    // SAFETY: each output is NULL or as long as stated, and is no longer borrowed.
    unsafe { blank_grid(status, h, &[below]) }
}

/// Sets `error` to Denich and Novati's a priori estimate of the error of
/// oq_double_exponential, for OQ_COS or OQ_SIN, with `omega`, `map`, `h`, `below` and
/// `above` as there. |f| is at most `bound` for x > 0. Its nearest singularities are the
/// simple poles `pole_re` +- i `pole_im`, where its residue has the modulus `residue`.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_double_exponential_estimate(
    omega: f64,
    map: oq_de_map,
    h: f64,
    below: usize,
    above: usize,
    bound: f64,
    pole_re: f64,
    pole_im: f64,
    residue: f64,
    error: *mut f64,
) -> oq_status {
    let (grid, pole) = (
        Grid::new(h, below, above),
        oq_complex::new(pole_re, pole_im),
    );
    let status = guard(|| {
        check::finite("pole_re", pole_re)?;
        check::finite("pole_im", pole_im)?;
        // SAFETY: `error` is NULL or as the header describes.
        let error = unsafe { mutable("error", error) }?;
        *error = methods::double_exponential_estimate(
            omega,
            read_map(map)?,
            grid,
            bound,
            pole,
            residue,
        )?;
        Ok(())
    });
    // SAFETY: `error` is NULL or as the header describes.
    unsafe { blank_on_failure(status, error, 1) };
    status
}

/// oq_double_exponential with OQ_DE_SINH, and `f`, `omega` and `kernel` as there, on a
/// grid that Denich and Novati's Algorithm 5 chooses for the tolerance of `options`,
/// which may be NULL. `h` and `above`, which may be NULL, get that grid; below = above.
///
/// `pilot`, from 1 to 1000, is the algorithm's N1 (10 to 20 in the paper), and
/// `stretch`, from 1 to 2, its gamma (1.2). The error in `result` is measured against
/// finer rules, for one or two thousand evaluations. A grid that misses the tolerance
/// is refined up to `retries` times, at most 32: 8 is ample, and 0 keeps the paper's
/// choice, which often gives OQ_NOT_CONVERGED. options.breaks is not used.
/// codegen: arrays = none
#[unsafe(no_mangle)]
pub unsafe extern "C" fn oq_double_exponential_auto(
    f: *const oq_function,
    omega: f64,
    kernel: oq_kernel,
    pilot: usize,
    stretch: f64,
    retries: usize,
    options: *const oq_options,
    h: *mut f64,
    above: *mut usize,
    result: *mut oq_result,
) -> oq_status {
    // SAFETY: `f`, `options`, `h`, `above` and `result` are each NULL or as the header describes.
    unsafe {
        let status = guard_integral(result, || {
            let (f, kernel, options) = (
                function("f", f)?,
                read_kernel(kernel)?,
                read_options(options)?,
            );
            let pilot = Pilot::new(pilot).stretch(stretch).retries(retries);
            let outcome = methods::double_exponential_auto(f, omega, kernel, pilot, &options)?;
            Ok(outcome.map(|(integral, grid)| {
                report(h, grid.h);
                report(above, grid.above);
                integral
            }))
        });
        blank_grid(status, h, &[above])
    }
}
