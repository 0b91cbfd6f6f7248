/* liboscquad: Fourier and other highly oscillatory integrals, and
 * logarithmic-kernel integral equations on curves.
 *
 * Every call that can fail returns an oq_status, and oq_last_error() says why.
 * The caller owns every array, and no array is kept after a call returns.
 * Callbacks run only on the calling thread and may call the library themselves.
 * They must return normally: no longjmp and no C++ exception. */

#ifndef OSCQUAD_H
#define OSCQUAD_H

/* Written by cbindgen from src/ffi. Edit that, then run `make generate`. */

#include <stddef.h>
#include <stdint.h>

/* The caller's own complex type. It crosses the ABI by pointer or inside a
 * struct, never by value. Points of the plane are complex numbers x + iy. */
#ifdef __cplusplus
#include <complex>
typedef std::complex<double> oq_complex;
#else
typedef double _Complex oq_complex;
#endif

/**
 * Zero: success. Positive: the outputs hold the best answer found and an honest
 * error estimate, short of the tolerance. Negative: no answer; values are NaN
 * and handles NULL.
 */
typedef int32_t oq_status;

/**
 * Hears the name of a stage of a long solve, and the fraction of that stage, from
 * 0 to 1, that is done. Returning non-zero cancels the call with OQ_ABORTED.
 * `ctx` is the options' `progress_ctx`.
 */
typedef int32_t (*oq_progress_fn)(const char *stage, double fraction, void *ctx);

/**
 * NULL stands for the defaults. The struct may grow at its end: the library
 * reads and writes only the first `size` bytes.
 *     oq_options opt; oq_options_init(&opt, sizeof opt);
 */
typedef struct oq_options {
  /**
   * The size of the caller's struct, set by oq_options_init.
   */
  size_t size;
  /**
   * The absolute tolerance. Default 0.
   */
  double abs_tol;
  /**
   * The relative tolerance. Default 1e-10.
   */
  double rel_tol;
  /**
   * The most points at which a function is evaluated. Default 1000000.
   */
  size_t max_evals;
  /**
   * Where the integrand jumps, kinks, peaks or is singular, if known; in any order.
   */
  const double *breaks;
  /**
   * The length of `breaks`. Default 0.
   */
  size_t n_breaks;
  /**
   * The most threads used; 1 starts none. The default, 0, obeys OQ_NUM_THREADS,
   * then OMP_NUM_THREADS, and otherwise uses as many as pay off.
   */
  size_t threads;
  /**
   * Called during long boundary solves. Default NULL. Unlike other callbacks it is
   * kept: it and `progress_ctx` must stay valid for as long as the oq_boundary is used.
   */
  oq_progress_fn progress;
  /**
   * Passed to `progress` untouched.
   */
  void *progress_ctx;
} oq_options;

/**
 * The oscillating factor K of an integrand: OQ_EXP, OQ_COS or OQ_SIN.
 */
typedef int32_t oq_kernel;

/**
 * Success.
 */
#define OQ_OK 0

/**
 * The outputs hold the best answer found, which is short of the tolerance.
 */
#define OQ_NOT_CONVERGED 1

/**
 * An argument is outside its documented range.
 */
#define OQ_INVALID_ARGUMENT -1

/**
 * A callback or an array gave NaN or infinity.
 */
#define OQ_NOT_FINITE -2

/**
 * A callback returned non-zero.
 */
#define OQ_ABORTED -3

/**
 * The integral does not exist.
 */
#define OQ_DIVERGENT -4

/**
 * The equation has no unique solution.
 */
#define OQ_SINGULAR -5

/**
 * Past a documented limit, or out of memory.
 */
#define OQ_TOO_LARGE -6

/**
 * A caught panic: a bug in the library.
 */
#define OQ_INTERNAL -7

/**
 * K(t) = exp(it).
 */
#define OQ_EXP 0

/**
 * K(t) = cos t.
 */
#define OQ_COS 1

/**
 * K(t) = sin t.
 */
#define OQ_SIN 2

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The name of `status`, such as "OQ_OK", or "unknown status". Never NULL.
 */
const char *oq_status_name(oq_status status);

/**
 * Why this thread's last call did not return OQ_OK: the argument and its value,
 * or the abscissa, and what to try. Empty after a success, and never NULL.
 * The thread's next call overwrites it; the `_free` functions do not.
 */
const char *oq_last_error(void);

/**
 * The library's version, as "major.minor.patch".
 */
const char *oq_version(void);

/**
 * The instruction set in use: "avx512", "avx2", "neon" or "scalar". It is the
 * machine's best, unless the environment variable OQ_SIMD is "avx2" or "scalar".
 */
const char *oq_instruction_set(void);

/**
 * Sets `options` to the defaults. `size` is `sizeof(oq_options)`.
 */
oq_status oq_options_init(struct oq_options *options, size_t size);

/**
 * The sums u[i] = sum over j of charges[j] log|targets[i] - sources[j]|, by a fast
 * multipole method, in time about proportional to n_sources + n_targets. A source
 * that coincides with a target is left out of that target's sum.
 *
 * `sources` and `charges` have `n_sources` elements, at most 1e8. `targets`, `u`, and
 * the derivatives `ux` and `uy` have `n_targets`, at most 1e9. `ux`, `uy` and `options`
 * may be NULL. `targets` may be `sources`, but no output may overlap another array.
 * Coordinates may be up to 1e300 in size. Real charges are the faster.
 *
 * With Q the sum of |charges[j]| and eps the larger of rel_tol and abs_tol / Q, the
 * error is at most eps Q in `u`, and eps times the sum of |charges[j]| / distance in
 * a derivative, besides the rounding of the logarithms. An eps under 1e-14 gives
 * OQ_NOT_CONVERGED, with sums that are right to rounding.
 */
oq_status oq_log_sum(size_t n_sources,
                     const oq_complex *sources,
                     const oq_complex *charges,
                     size_t n_targets,
                     const oq_complex *targets,
                     const struct oq_options *options,
                     oq_complex *u,
                     oq_complex *ux,
                     oq_complex *uy);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* OSCQUAD_H */
