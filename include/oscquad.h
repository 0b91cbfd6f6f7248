/* liboscquad: Fourier and other highly oscillatory integrals, and
 * logarithmic-kernel integral equations on curves.
 *
 * Every call that can fail returns an oq_status, and oq_last_error() says why.
 * The caller owns every array, and no array is kept after a call returns.
 * Callbacks run only on the calling thread and may call the library themselves.
 * They must return normally: no longjmp and no C++ exception.
 *
 * Arguments come in one order: the handle or the functions, the range, omega,
 * the kernel, the method's parameters, the options, and the outputs. A count
 * precedes its arrays (but in oq_boundary_new), and an oq_result or a new handle
 * comes last. A flag is set if it is non-zero. A ctx or an empty array may be
 * NULL, and any other pointer only where its comment says so.
 *
 * Most programs need only oq_fourier, oq_oscillatory, oq_spectrum_*, oq_ode_solve,
 * oq_boundary_* and oq_solution_*. Among the published methods that follow them,
 * oq_NAME applies a rule, oq_NAME_rule gives its nodes and weights, oq_NAME_grid
 * chooses its step, and oq_NAME_auto refines it to a tolerance. */

#ifndef OSCQUAD_H
#define OSCQUAD_H

/* Written by cbindgen from src/ffi. Edit that, then run `make generate`. */

#include <stddef.h>
#include <stdint.h>

/* The version of this header. oq_version() gives that of the library. */
#define OQ_VERSION_MAJOR 0
#define OQ_VERSION_MINOR 1
#define OQ_VERSION_PATCH 0
#define OQ_VERSION_STRING "0.1.0"

/* The caller's own complex type. It crosses the ABI by pointer or inside a
 * struct, never by value. Points of the plane are complex numbers x + iy.
 * A C compiler that lacks _Complex gets a struct, as does any under OQ_NO_COMPLEX. */
#ifdef __cplusplus
extern "C++" {
#include <complex>
}
typedef std::complex<double> oq_complex;
#elif defined(OQ_NO_COMPLEX) || defined(__STDC_NO_COMPLEX__) || defined(__TINYC__) || (defined(_MSC_VER) && !defined(__clang__))
typedef struct { double re, im; } oq_complex;
#else
typedef double _Complex oq_complex;
#endif

/* The single-precision pair under their old names, which old programs declare for
 * themselves. They are always exported, as are dftcor_ and dftint_ for Fortran 77. */

#ifdef OQ_CLASSIC_NAMES
#ifdef __cplusplus
extern "C" {
#endif

/**
 * oq_dftcor in single precision, with the same `w`, `delta`, `a`, `b`, `corre`, `corim`
 * and `corfac`. `endpts` is indexed from 1 to 8. Bad arguments give NaN, and
 * oq_last_error() says why. Declared only if OQ_CLASSIC_NAMES is defined.
 */
void dftcor(float w, float delta, float a, float b, float endpts[],
            float *corre, float *corim, float *corfac);

/**
 * Sets `*cosint` and `*sinint` to the integrals of func(x) cos(w x) and func(x) sin(w x)
 * from `a` to `b`, in single precision, for any finite `w`. The thread keeps what it
 * has learnt of `func`, and later calls confirm that with at most four evaluations; see
 * oq_dftint_reset. Bad arguments give NaN, and oq_last_error() says why. Declared only
 * if OQ_CLASSIC_NAMES is defined.
 */
void dftint(float (*func)(float), float a, float b, float w, float *cosint, float *sinint);

#ifdef __cplusplus
}
#endif
#endif

/**
 * Edges and materials, with factorisations kept for reuse. Only one call at a
 * time may use it: another, from a callback or a thread, gets OQ_INVALID_ARGUMENT.
 */
typedef struct oq_boundary oq_boundary;

/**
 * A single-layer density found by a named method, with its paper's formula for
 * the potential. Immutable, and safe to evaluate from many threads.
 *
 * Each method solves its paper's equation on the mesh it is given, and has no
 * error estimate. A curve of logarithmic capacity 1 gives OQ_SINGULAR, unless a
 * wavenumber, an extra kernel or another omega makes the equation regular.
 */
typedef struct oq_layer oq_layer;

/**
 * A field. Its density sigma is epsilon du/dn, summed over the faces of an edge. From
 * oq_boundary_new and oq_boundary_solve, u(z) = c + the integral over the curves of
 * G(|z - w|) sigma(w) |dw|. Laplace: G(r) = -log(r) / (2 pi), and sigma totals zero.
 * Helmholtz: G(r) = (i/4) H0(k r), and c = 0. It is immutable, may outlive its
 * boundary, and is safe to use from many threads.
 */
typedef struct oq_solution oq_solution;

/**
 * F(omega), the integral of f(x) exp(i omega x). Built once, immutable afterwards,
 * and safe to evaluate from many threads.
 */
typedef struct oq_spectrum oq_spectrum;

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
   * The length of `breaks`, at most 4194304. Default 0.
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
  /**
   * A function is seen at no fewer points than this, spread evenly over a finite
   * range, geometrically over an infinite one, and evenly in t on each curve. It
   * buys the finding of narrow peaks. At most `max_evals`. Default 0.
   */
  size_t min_evals;
  /**
   * The relative error of the function's own values, if known; less than 1. It is
   * then the floor: nothing is refined below it, and `error` includes it.
   * The default, 0, is to find out.
   */
  double noise;
  /**
   * If not 0, the floor is no success: OQ_OK means that `error` is at most
   * max(abs_tol, rel_tol |value|), and nothing else. Default 0.
   */
  int32_t strict;
} oq_options;

/**
 * Returns the value at `x`. `ctx` is the caller's own pointer, passed through.
 */
typedef double (*oq_real_fn)(double x, void *ctx);

/**
 * Sets y[j] to the value at x[j], for j < n, and returns 0. Any other return
 * value stops the call with OQ_ABORTED. `ctx` is the caller's own pointer.
 */
typedef int32_t (*oq_batch_fn)(size_t n, const double *x, oq_complex *y, void *ctx);

/**
 * A function of one real variable. Set exactly one of `real` and `batch`:
 *     oq_function f = {.real = my_function};
 */
typedef struct oq_function {
  /**
   * For a real function, one point at a time.
   */
  oq_real_fn real;
  /**
   * For a real or complex function, many points at a time.
   */
  oq_batch_fn batch;
  /**
   * Passed to the callback untouched.
   */
  void *ctx;
} oq_function;

/**
 * The oscillating factor K of an integrand: OQ_EXP, OQ_COS or OQ_SIN.
 */
typedef int32_t oq_kernel;

/**
 * One integral. From a call that takes a tolerance, OQ_OK means
 * error <= max(abs_tol, rel_tol * |value|), or that `error` is at the floor
 * that rounding in the integrand sets (an integral that is 0).
 */
typedef struct oq_result {
  /**
   * The integral.
   */
  oq_complex value;
  /**
   * Estimated |value - exact|; NaN from a rule that has no estimate.
   */
  double error;
  /**
   * Points at which the amplitude was evaluated; 0 after a negative status.
   */
  size_t evals;
} oq_result;

/**
 * Samples of a function. Set exactly one of `real` and `values`. With `x` NULL the
 * samples are evenly spaced from `a` to `b`, both ends included; otherwise `x`
 * increases, unless they are a table, and `a` and `b` are not read. The arrays are not kept.
 */
typedef struct oq_samples {
  /**
   * The number of samples: at least the order, and at most 2^30.
   */
  size_t n;
  /**
   * The n samples of a real function, or NULL.
   */
  const double *real;
  /**
   * The n samples of a complex function, or NULL.
   */
  const oq_complex *values;
  /**
   * The n abscissae, or NULL.
   */
  const double *x;
  /**
   * The abscissa of the first of even samples.
   */
  double a;
  /**
   * The abscissa of the last of even samples. It may lie below `a`.
   */
  double b;
} oq_samples;

/**
 * The kernel B of a Hankel transform: OQ_BESSEL_J or OQ_BESSEL_SPHERICAL.
 */
typedef int32_t oq_bessel;

/**
 * How far a table is continued past its rows: 0, or a sum of the OQ_EXTEND constants.
 */
typedef int32_t oq_extension;

/**
 * A function of one real variable with `m` real or complex components:
 *     oq_vector_function f = {.m = 16, .batch = my_function};
 */
typedef struct oq_vector_function {
  /**
   * The number of components, from 1 to 2^20.
   */
  size_t m;
  /**
   * Sets y[j * m + k] to component k at x[j]. Never NULL.
   */
  oq_batch_fn batch;
  /**
   * Passed to the callback untouched.
   */
  void *ctx;
} oq_vector_function;

/**
 * z(t) through `position.batch`: t in [0, 2 pi) if closed, else in [-1, 1].
 * Either orientation. No derivative is asked for.
 */
typedef struct oq_curve {
  /**
   * The point x + iy at the parameter t.
   */
  struct oq_function position;
  /**
   * Non-zero for a closed curve, 0 for an open arc.
   */
  int32_t closed;
  /**
   * The values of t at which z' jumps, in any order. May be NULL if there are none.
   */
  const double *corners;
  /**
   * The length of `corners`, at most 1048576.
   */
  size_t n_corners;
} oq_curve;

/**
 * Sets the boundary values u[j] at the points z[j] = z(t[j]) of curve number
 * `curve`, for j < n, and returns 0. Any other return value stops the call with
 * OQ_ABORTED. `ctx` is the caller's own pointer, passed through.
 */
typedef int32_t (*oq_data_fn)(size_t curve,
                              size_t n,
                              const double *t,
                              const oq_complex *z,
                              oq_complex *u,
                              void *ctx);

/**
 * What holds on an edge: one of the five constants below. The normal n points out of
 * the field, into the edge. With a field on both sides, the condition holds on each.
 */
typedef int32_t oq_condition;

/**
 * Set `curve`, or `points`: a polygon, or with `smooth` a spline through them. Its
 * parameter runs as an oq_curve's does, equally from point to point. A repeated point
 * is passed over. Edges may meet, cross and end on one another anywhere. Where
 * stretches overlap, any other condition replaces OQ_INTERFACE.
 */
typedef struct oq_edge {
  /**
   * NULL for an edge through points.
   */
  const struct oq_curve *curve;
  /**
   * The length of `points`, from 2 to 262144.
   */
  size_t n_points;
  /**
   * NULL for an edge along a curve.
   */
  const oq_complex *points;
  /**
   * Non-zero if the last of `points` leads back to the first.
   */
  int32_t closed;
  /**
   * Non-zero for a cubic spline through `points`.
   */
  int32_t smooth;
  /**
   * What holds on it.
   */
  oq_condition condition;
  /**
   * For OQ_ROBIN.
   */
  oq_complex alpha;
} oq_edge;

/**
 * A region that holds a field, in which div(epsilon grad u) + epsilon k^2 u is minus
 * the point sources.
 */
typedef struct oq_region {
  /**
   * Any point inside it. INFINITY names the unbounded region.
   */
  oq_complex point;
  /**
   * 0 in every region (Laplace) or in none (Helmholtz), and Im k >= 0.
   */
  oq_complex k;
  /**
   * 0 stands for 1.
   */
  oq_complex epsilon;
} oq_region;

/**
 * Sets value[j] at the points z[j] = z(t[j]) of edge number `edge`, for j < n, on the
 * face whose unit normal is normal[j], and returns 0. It is asked about each face that
 * has a field. Any other return value stops the call with OQ_ABORTED. `ctx` is the
 * caller's own pointer, passed through.
 */
typedef int32_t (*oq_edge_data_fn)(size_t edge,
                                   size_t n,
                                   const double *t,
                                   const oq_complex *z,
                                   const oq_complex *normal,
                                   oq_complex *value,
                                   void *ctx);

/**
 * What drives the field. Any member may be left 0. An edge's value is its constant
 * plus its data, and may jump where edges or sides meet.
 */
typedef struct oq_load {
  /**
   * One for each edge.
   */
  const oq_complex *constants;
  /**
   * Asked about the Dirichlet, Neumann and Robin edges.
   */
  oq_edge_data_fn data;
  /**
   * Passed to `data` untouched.
   */
  void *ctx;
  /**
   * With s = x cos(angle) + y sin(angle), the field `incident` exp(i k s) comes from
   * infinity, or for Laplace `incident` s.
   */
  oq_complex incident;
  /**
   * In radians.
   */
  double angle;
  /**
   * The length of `sources` and of `strengths`, at most 65536.
   */
  size_t n_sources;
  /**
   * The places of the point sources.
   */
  const oq_complex *sources;
  /**
   * Near a source, u ~ -strength log|z - source| / (2 pi epsilon).
   */
  const oq_complex *strengths;
} oq_load;

/**
 * The nodes of a Filon or Zamfirescu rule: one of the OQ_NODES_ constants. The
 * error falls as 1/omega^2 if each end is a node or a zero of the weight
 * function, and otherwise as 1/omega.
 */
typedef int32_t oq_node_set;

/**
 * A formula of oq_leibniz_derivative: one of the OQ_LEIBNIZ_ constants.
 */
typedef int32_t oq_leibniz_formula;

/**
 * The map t / (1 - exp(-u(t))) of a double exponential rule: OQ_DE_SINH or OQ_DE_ROBUST.
 */
typedef int32_t oq_de_map;

/**
 * Sets y[j] to the value at the complex point z[j], for j < n, and returns 0.
 * Any other return value stops the call with OQ_ABORTED. `ctx` is the caller's own.
 */
typedef int32_t (*oq_complex_fn)(size_t n, const oq_complex *z, oq_complex *y, void *ctx);

/**
 * An analytic function of one complex variable:
 *     oq_complex_function f = {.batch = my_function};
 */
typedef struct oq_complex_function {
  /**
   * Evaluates many points at a time. Never NULL.
   */
  oq_complex_fn batch;
  /**
   * Passed to the callback untouched.
   */
  void *ctx;
} oq_complex_function;

/**
 * What oq_evans fits on each panel: one of the OQ_EVANS_ constants.
 */
typedef int32_t oq_evans_formula;

/**
 * How oq_steepest_descent treats the saddle points: an OQ_SADDLE_ constant.
 */
typedef int32_t oq_saddle_formula;

/**
 * A smooth kernel of period 2 pi in each variable, of which `t` is the one
 * integrated over. Sets b[j] to its value at (s[j], t), for j < n, and returns 0.
 * Any other return value stops the call with OQ_ABORTED. `ctx` is the caller's own.
 */
typedef int32_t (*oq_smooth_kernel_fn)(size_t n, const double *s, double t, oq_complex *b, void *ctx);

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
#define OQ_INVALID_ARGUMENT (-1)

/**
 * A callback or an array gave NaN or infinity.
 */
#define OQ_NOT_FINITE (-2)

/**
 * A callback returned non-zero.
 */
#define OQ_ABORTED (-3)

/**
 * The integral does not exist.
 */
#define OQ_DIVERGENT (-4)

/**
 * The equation has no unique solution.
 */
#define OQ_SINGULAR (-5)

/**
 * Past a documented limit, or out of memory.
 */
#define OQ_TOO_LARGE (-6)

/**
 * A caught panic: a bug in the library.
 */
#define OQ_INTERNAL (-7)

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

/**
 * B(t) = J_order(t), for a real order from above -1 to 1000.
 */
#define OQ_BESSEL_J 0

/**
 * B(t) = j_order(t), for a whole order from 0 to 1000.
 */
#define OQ_BESSEL_SPHERICAL 1

/**
 * Continue f from the least x, which is positive, down to 0.
 */
#define OQ_EXTEND_TO_ZERO 1

/**
 * Continue f from the greatest x upward.
 */
#define OQ_EXTEND_TO_INFINITY 2

/**
 * u = value.
 */
#define OQ_DIRICHLET 0

/**
 * du/dn = value.
 */
#define OQ_NEUMANN 1

/**
 * du/dn + alpha u = value.
 */
#define OQ_ROBIN 2

/**
 * u and epsilon du/dn are continuous; it takes no value.
 */
#define OQ_INTERFACE 3

/**
 * Laplace: u is an unknown constant, and the edge's charge is its constant in the load.
 */
#define OQ_FLOATING 4

/**
 * Gauss nodes, which include neither end.
 */
#define OQ_NODES_GAUSS 0

/**
 * Radau nodes that include a.
 */
#define OQ_NODES_RADAU_LEFT 1

/**
 * Radau nodes that include b.
 */
#define OQ_NODES_RADAU_RIGHT 2

/**
 * Lobatto nodes, two or more, which include both ends.
 */
#define OQ_NODES_LOBATTO 3

/**
 * The caller's own nodes. For Filon rules only.
 */
#define OQ_NODES_GIVEN 4

/**
 * The first derivative, from f at x, x - h and x + h. The error is O(h^2).
 */
#define OQ_LEIBNIZ_TWO_POINT 0

/**
 * The first derivative, from f at x - 2h and x + 2h too. The error is O(h^4).
 */
#define OQ_LEIBNIZ_FOUR_POINT 1

/**
 * The second derivative, from f at x, x - h and x + h. The error is O(omega h^2).
 */
#define OQ_LEIBNIZ_SECOND 2

/**
 * Ooura and Mori's first map, with u = 2 pi sinh t.
 */
#define OQ_DE_SINH 0

/**
 * Their robust map, which converges faster when f has poles.
 */
#define OQ_DE_ROBUST 1

/**
 * Lines through f and g, at two nodes. Order 2.
 */
#define OQ_EVANS_LINEAR 0

/**
 * Parabolas through f and g, at three nodes. Order 4.
 */
#define OQ_EVANS_QUADRATIC 1

/**
 * Ehrenmark's rule: 1, cos kx and sin kx through the whole integrand, at three
 * nodes. Order 4, but it needs several nodes to a period. A panel of more than two
 * thirds of a period takes OQ_EVANS_QUADRATIC.
 */
#define OQ_EVANS_EHRENMARK 2

/**
 * The same with cos 2kx and sin 2kx too, at five Chebyshev nodes. Order 6.
 */
#define OQ_EVANS_EHRENMARK_FIVE 3

/**
 * Each by itself, with a Gauss-Hermite rule. This fails as two saddles approach.
 */
#define OQ_SADDLE_HERMITE 0

/**
 * In pairs, first with second and so on, with the uniform rule. The two of a pair
 * are both real or are conjugates, and may coincide.
 */
#define OQ_SADDLE_UNIFORM 1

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
 * The integral of f(x) K(omega x) from a to b, with K chosen by `kernel`, into `result`.
 *
 * Either limit may be infinite, `b` may lie below `a`, and `omega` is any finite number.
 * `f` may jump, kink, peak or have integrable singularities, and is never evaluated at
 * a limit or a break. An integral that does not exist gives OQ_DIVERGENT.
 * `options` may be NULL.
 */
oq_status oq_fourier(const struct oq_function *f,
                     double a,
                     double b,
                     double omega,
                     oq_kernel kernel,
                     const struct oq_options *options,
                     struct oq_result *result);

/**
 * The integral of f(x) K(omega g(x)) from a to b, with K chosen by `kernel`, into `result`.
 *
 * The phase `g` is real. Neither its derivative nor its stationary points are needed,
 * and it may be singular or blow up at a limit. `f`, `a`, `b` and `omega` are as for
 * oq_fourier. Rounding in omega g(x) limits the accuracy: the error estimate includes
 * it, and reaching that floor is success. `options` may be NULL.
 */
oq_status oq_oscillatory(const struct oq_function *f,
                         const struct oq_function *g,
                         double a,
                         double b,
                         double omega,
                         oq_kernel kernel,
                         const struct oq_options *options,
                         struct oq_result *result);

/**
 * Sets `*spectrum` to the transform of `f` from `a` to `b`, or to NULL on failure.
 * It takes the same ranges and amplitudes as oq_fourier, and `f` is not called
 * afterwards. The tolerance holds at every frequency; rel_tol is relative to the
 * largest |F|. `options` may be NULL. Release the spectrum with oq_spectrum_free,
 * after OQ_NOT_CONVERGED too.
 */
oq_status oq_spectrum_from_function(const struct oq_function *f,
                                    double a,
                                    double b,
                                    const struct oq_options *options,
                                    struct oq_spectrum **spectrum);

/**
 * Sets `*spectrum` to the exact transform of the piecewise-polynomial interpolant
 * of `samples`, or to NULL on failure. `order` is 2 (linear), 4 (cubic), 6 or 8;
 * 0 stands for 4. `options` may be NULL; only its `threads` has an effect, here and
 * when the spectrum is evaluated. Release the spectrum with oq_spectrum_free.
 */
oq_status oq_spectrum_from_samples(const struct oq_samples *samples,
                                   int32_t order,
                                   const struct oq_options *options,
                                   struct oq_spectrum **spectrum);

/**
 * Sets values[j] to `spectrum` at omega[j], and errors[j] to an estimate of its
 * error, for j < `n`. For samples, that is the distance to the transform of the
 * function that was sampled. `omega` holds finite numbers of either sign, in any
 * order. `errors` may be NULL. `values` and `errors` must not overlap `omega`.
 * At a frequency where the integral diverges, the value is NaN and the error
 * infinite; the call returns OQ_NOT_CONVERGED, and the other values hold.
 */
oq_status oq_spectrum_at(const struct oq_spectrum *spectrum,
                         size_t n,
                         const double *omega,
                         oq_complex *values,
                         double *errors);

/**
 * As oq_spectrum_at, for `spectrum` at the `n` frequencies `omega0` + j * `step`,
 * j = 0 .. n - 1. `values` has n elements, and so has `errors` unless it is NULL.
 * Even samples may be summed at frequencies a few roundings from these, so that an
 * FFT can do it; `errors` covers the difference.
 */
oq_status oq_spectrum_grid(const struct oq_spectrum *spectrum,
                           double omega0,
                           double step,
                           size_t n,
                           oq_complex *values,
                           double *errors);

/**
 * Sets values[j] to the principal value of the integral of f(x) / (x - poles[j]),
 * for j < `n` and the f and the range that `spectrum` holds, with no more callbacks.
 * `poles` holds finite numbers in any order, and a pole may be a sample's own x.
 * `errors` may be NULL. `values` and `errors` must not overlap `poles`. Where f
 * jumps at a pole, or ends there without vanishing, the value is NaN and the error
 * infinite; the call returns OQ_NOT_CONVERGED, and the other values hold.
 */
oq_status oq_spectrum_principal_value(const struct oq_spectrum *spectrum,
                                      size_t n,
                                      const double *poles,
                                      oq_complex *values,
                                      double *errors);

/**
 * Frees `spectrum`, which may be NULL.
 */
void oq_spectrum_free(struct oq_spectrum *spectrum);

/**
 * The integral of f(x) B(omega x) from a to b, with B chosen by `kind` and `order`, into `result`.
 *
 * `a`, `b` and `omega` must not be negative. Either limit may be infinite. No factor x is
 * implied: the usual Hankel transform of h takes f(x) = x h(x). `f` is as for oq_fourier,
 * but only the product must be integrable, so it may grow where B makes up for it.
 * `options` may be NULL.
 */
oq_status oq_hankel(const struct oq_function *f,
                    double a,
                    double b,
                    double omega,
                    oq_bessel kind,
                    double order,
                    const struct oq_options *options,
                    struct oq_result *result);

/**
 * Sets values[j] to the integral of f(x) B(omega[j] x), for j < `n`, where f is
 * what `spectrum` holds and B is chosen by `kind` and `order`. No factor x is implied.
 * Neither the spectrum's range nor `omega` may reach below 0. `values` and `errors`
 * are as for oq_spectrum_at, and so is a value that does not exist.
 */
oq_status oq_spectrum_hankel(const struct oq_spectrum *spectrum,
                             oq_bessel kind,
                             double order,
                             size_t n,
                             const double *omega,
                             oq_complex *values,
                             double *errors);

/**
 * Sets `*spectrum` to the spectrum of the function behind the table `samples`, over
 * increasing x, or to NULL on failure. Rows come in any order. Rows at the same x
 * are repeated measurements, and a row that holds a NaN is missing. `sigma` is NULL,
 * for noise to be estimated, or the standard error of each row. The errors of every
 * transform cover noise (at three standard errors), interpolation and `extension`.
 * If no law fits an end that is to be extended, the call returns OQ_NOT_CONVERGED:
 * the spectrum stops at that end, and its errors are infinite. `options` may be
 * NULL; only its `threads` has an effect. Release the spectrum with
 * oq_spectrum_free, after OQ_NOT_CONVERGED too.
 */
oq_status oq_spectrum_from_table(const struct oq_samples *samples,
                                 const double *sigma,
                                 oq_extension extension,
                                 const struct oq_options *options,
                                 struct oq_spectrum **spectrum);

/**
 * oq_fourier for each of the f->m components of `f`, into results[0] to results[f->m - 1].
 *
 * Each meets the tolerance as a call of its own would, and no point is computed twice. The status
 * is the worst, and the message names its component, counted from 0. `evals` and max_evals count
 * points, whatever m is. `a`, `b`, `omega`, `kernel` and `options` are as for oq_fourier.
 */
oq_status oq_fourier_vector(const struct oq_vector_function *f,
                            double a,
                            double b,
                            double omega,
                            oq_kernel kernel,
                            const struct oq_options *options,
                            struct oq_result *results);

/**
 * oq_spectrum_from_function for each of the f->m components of `f`, into spectra[0] to
 * spectra[f->m - 1]. On failure all are NULL. Otherwise release each with oq_spectrum_free.
 *
 * The status and the message are as for oq_fourier_vector, and so are `a`, `b` and `options`.
 */
oq_status oq_spectrum_from_vector(const struct oq_vector_function *f,
                                  double a,
                                  double b,
                                  const struct oq_options *options,
                                  struct oq_spectrum **spectra);

/**
 * The principal value of the integral of f(x) K(omega x) / (x - pole) from a to b,
 * with K chosen by `kernel`, into `result`.
 *
 * `a`, `b`, `omega` and `f` are as for oq_fourier. A `pole` outside the range gives the
 * ordinary integral. f is not evaluated at the pole. A jump of f at the pole, or a pole
 * at an end where f does not vanish, gives OQ_DIVERGENT. `options` may be NULL.
 */
oq_status oq_principal_value(const struct oq_function *f,
                             double a,
                             double b,
                             double pole,
                             double omega,
                             oq_kernel kernel,
                             const struct oq_options *options,
                             struct oq_result *result);

/**
 * The end corrections for the FFT of samples h[0..M], `delta` apart from `a` to `b`.
 * With S the sum of h[j] exp(i j w delta), the integral of their cubic interpolant
 * times exp(i w x) is delta exp(i w a) (corfac S + corre + i corim). `w` is any
 * finite number, and `delta` has the sign of b - a. endpts[0..7] holds the first four
 * and the last four samples. Sets `*corre`, `*corim` and `*corfac`.
 */
oq_status oq_dftcor(double w,
                    double delta,
                    double a,
                    double b,
                    const double *endpts,
                    double *corre,
                    double *corim,
                    double *corfac);

/**
 * Sets `*cosint` and `*sinint` to the integrals of func(x) cos(w x) and func(x) sin(w x)
 * from `a` to `b`: oq_fourier with OQ_EXP and the default options. `ctx` is passed to
 * `func`. Nothing is kept, so for many `w` use oq_spectrum_from_function.
 */
oq_status oq_dftint(oq_real_fn func,
                    void *ctx,
                    double a,
                    double b,
                    double w,
                    double *cosint,
                    double *sinint);

/**
 * Makes dftint and dftint_ forget the functions that they have sampled on this thread.
 * Call it after changing a function in a way that four probes could miss.
 */
void oq_dftint_reset(void);

/**
 * Solves y'' + g(t) y = 0 with y(t0) = y0 and y'(t0) = dy0, for a real `g` of
 * either sign. Sets y[j] and dy[j] to y and y' at t[j], for j < n. The times `t`
 * lead away from `t0` in order, in either direction, and may repeat or equal `t0`.
 * `n` is at most 100000000. `options` and `dy` may be NULL.
 *
 * The tolerance holds for the whole run: OQ_OK means that at every t[j] the errors
 * in y and in y'/k are at most max(abs_tol, rel_tol * hypot(y, y'/k)), where k is
 * sqrt|g|, or near a zero of g the inverse of the time over which y changes.
 * Otherwise the status is OQ_NOT_CONVERGED and oq_last_error() gives the error
 * estimate; times that options.max_evals did not suffice to reach hold NaN.
 * A solution that overflows gives OQ_NOT_FINITE. Name kinks and narrow pulses of
 * g in options.breaks, or raise options.min_evals to find them. options.noise is
 * the relative error of g, and counts in the error. The call is always strict.
 *
 * g may be singular at t0, as 2/t - 1 is at 0. If no solution has the initial
 * values there, or more than one, the status is OQ_SINGULAR.
 */
oq_status oq_ode_solve(const struct oq_function *g,
                       double t0,
                       double y0,
                       double dy0,
                       size_t n,
                       const double *t,
                       const struct oq_options *options,
                       double *y,
                       double *dy);

/**
 * Solves y'' + p(t) y' + q(t) y = 0, where `p` and `q` are real or complex, and p
 * may be NULL. `initial` holds two numbers: y and y' at `t0`. Sets y[j] and dy[j] to
 * y and y' at t[j], for j < n. `t`, `n`, `options` and `dy`, the tolerance and the
 * statuses are as for oq_ode_solve, with k = sqrt|q|. `options` and `dy` may be NULL.
 *
 * The cost depends neither on the frequency nor on the strength of the damping.
 * options.max_evals counts times, at each of which both p and q are evaluated.
 * Either may be singular at t0, as p = 1/t is at 0.
 */
oq_status oq_ode_solve_complex(const struct oq_function *p,
                               const struct oq_function *q,
                               double t0,
                               const oq_complex *initial,
                               size_t n,
                               const double *t,
                               const struct oq_options *options,
                               oq_complex *y,
                               oq_complex *dy);

/**
 * Iserles's modified Magnus method of `order` 4 or 6, with Filon-Lobatto
 * quadrature, for y'' + g(t) y = 0 with y(t0) = y0 and y'(t0) = dy0. Takes `n`
 * steps (at most 100000000) of the non-zero length `h`, which may be negative and
 * may span many oscillations. Sets y[j] and dy[j] to y and y' at t0 + (j + 1) h,
 * for j < n. `dy` may be NULL. `g` is real, of either sign. There is no error
 * control: for that, use oq_ode_solve.
 */
oq_status oq_ode_magnus(const struct oq_function *g,
                        double t0,
                        double y0,
                        double dy0,
                        double h,
                        int32_t order,
                        size_t n,
                        double *y,
                        double *dy);

/**
 * Makes `boundary` from the `n_curves` (1 to 8192) `curves`, closed or open, which
 * may not cross or touch. The wavenumber is `k_re` + i `k_im`, with k_im >= 0. Zero
 * selects Laplace, whose fields are bounded at infinity; Helmholtz fields radiate.
 * `options` may be NULL, and holds for every later call on the boundary and its
 * solutions; its max_evals applies to each curve. The limit on unknowns is 4194304
 * for Laplace and 2097152 for Helmholtz, whose curves may be 3000 wavelengths round.
 * Free the result with oq_boundary_free.
 */
oq_status oq_boundary_new(const struct oq_curve *curves,
                          size_t n_curves,
                          double k_re,
                          double k_im,
                          const struct oq_options *options,
                          struct oq_boundary **boundary);

/**
 * Makes the `solution` that takes the values `data` on the curves of `boundary`,
 * on both sides of each. `ctx` is passed to `data` untouched, and may be NULL.
 * Refines until the tolerance, relative to the largest |u| on the curves, is met.
 * OQ_NOT_CONVERGED gives a solution too. Free it with oq_solution_free.
 */
oq_status oq_boundary_solve(struct oq_boundary *boundary,
                            oq_data_fn data,
                            void *ctx,
                            struct oq_solution **solution);

/**
 * Sets `capacity` to the logarithmic capacity (transfinite diameter) of all the
 * curves of `boundary` together. The boundary must be one for Laplace.
 */
oq_status oq_boundary_capacity(struct oq_boundary *boundary, double *capacity);

/**
 * Frees `boundary`, which may be NULL.
 */
void oq_boundary_free(struct oq_boundary *boundary);

/**
 * Sets `u` to the field of `solution` at the points `z`, however close to a curve
 * or on it, and `ux` and `uy` to its derivatives in x and y. Each array has `n`
 * elements, none overlaps another, and `ux` and `uy` may be NULL. On a curve the
 * gradient is that of one side or the other, and at a corner or the end of an arc
 * it has no meaning. On an edge it is that of the left face, if that has a field. In
 * a region with no field, and at a point source, all three are NaN.
 * For Helmholtz, k times the distance from the curves is at most 1e11.
 */
oq_status oq_solution_at(const struct oq_solution *solution,
                         size_t n,
                         const oq_complex *z,
                         oq_complex *u,
                         oq_complex *ux,
                         oq_complex *uy);

/**
 * Sets `value` to the limit of `solution` at infinity, less the incident field and
 * the logarithm of any net charge. It is NaN if the unbounded region has no field.
 */
oq_status oq_solution_at_infinity(const struct oq_solution *solution, oq_complex *value);

/**
 * Sets `density` to sigma, the charge per unit length of `solution`, at the
 * parameters `t` of curve number `curve`, counted from 0. Both arrays have `n`
 * elements. Each t lies in [0, 2 pi], or on an arc strictly between -1 and 1.
 */
oq_status oq_solution_density(const struct oq_solution *solution,
                              size_t curve,
                              size_t n,
                              const double *t,
                              oq_complex *density);

/**
 * Sets `charge` to the integral of the density of `solution` over curve number
 * `curve`, counted from 0: the integral of epsilon du/dn over its faces. An edge
 * that touches a Dirichlet edge with another value gives OQ_DIVERGENT.
 */
oq_status oq_solution_charge(const struct oq_solution *solution, size_t curve, oq_complex *charge);

/**
 * Sets the 2 `coefficients` to the limits of sigma sqrt(r) at the ends t = -1 and
 * t = 1 of the arc number `curve`, counted from 0, of `solution`. Here r is the
 * distance from the end. Straight ahead of it, u changes by -coefficient sqrt(r).
 */
oq_status oq_solution_end_coefficients(const struct oq_solution *solution,
                                       size_t curve,
                                       oq_complex *coefficients);

/**
 * Sets `values` to the far field F of the Helmholtz `solution` at the `angles`, in
 * radians: less the incident field, u(r exp(i angle))
 * tends to F(angle) exp(i k r) / sqrt(r). Both arrays
 * have `n` elements.
 */
oq_status oq_solution_far_field(const struct oq_solution *solution,
                                size_t n,
                                const double *angles,
                                oq_complex *values);

/**
 * Sets `error` to an estimate of the largest error of `solution`, anywhere in the plane.
 */
oq_status oq_solution_error(const struct oq_solution *solution, double *error);

/**
 * Sets `unknowns` to the number of unknowns that the density of `solution` has.
 */
oq_status oq_solution_unknowns(const struct oq_solution *solution, size_t *unknowns);

/**
 * Sets `iterations` to the Krylov iterations that `solution` took, on all meshes.
 * Equations that are factorised take none.
 */
oq_status oq_solution_iterations(const struct oq_solution *solution, size_t *iterations);

/**
 * Frees `solution`, which may be NULL.
 */
void oq_solution_free(struct oq_solution *solution);

/**
 * Makes `boundary` from the `n_edges` (1 to 8192) `edges`, which divide the plane into
 * regions. Of those, the `n_regions` (1 to 8192) `regions` hold a field. In the others
 * oq_solution_at gives NaN, and their resonances have no effect. Apart from the
 * incident field, u radiates (Helmholtz), or is bounded at infinity wherever the
 * charges allow (Laplace). `options` is as for oq_boundary_new. Free the result with
 * oq_boundary_free.
 */
oq_status oq_boundary_from_edges(size_t n_edges,
                                 const struct oq_edge *edges,
                                 size_t n_regions,
                                 const struct oq_region *regions,
                                 const struct oq_options *options,
                                 struct oq_boundary **boundary);

/**
 * Makes the `solution` of `load` on `boundary`, which may be one from oq_boundary_new.
 * It is the total field, incident field and sources included; its far field leaves out
 * the incident one. The tolerance is relative to the largest |u| on the edges, or the
 * largest that the incident field or a source alone would give there. Where only du/dn
 * is given, u has mean 0 on those edges, and data with a net flux are OQ_SINGULAR.
 * OQ_NOT_CONVERGED gives a solution too. Free it with oq_solution_free.
 */
oq_status oq_boundary_solve_load(struct oq_boundary *boundary,
                                 const struct oq_load *load,
                                 struct oq_solution **solution);

/**
 * For the `n` (at most 8192) Dirichlet `edges` of `boundary`, counted from 0, sets
 * `matrix`[i * n + j] to the charge on edges[i] with edges[j] at 1 and every other
 * Dirichlet edge at 0. `error` estimates the largest error of an entry, and may be
 * NULL; the tolerance is relative to the largest entry. An edge that touches another
 * Dirichlet edge has no finite charge, and gives OQ_DIVERGENT.
 */
oq_status oq_boundary_capacitance(struct oq_boundary *boundary,
                                  size_t n,
                                  const size_t *edges,
                                  oq_complex *matrix,
                                  double *error);

/**
 * Sets `u` and `dudn` to the values of `solution` on one face of edge number `edge`,
 * counted from 0, at its parameters `t`. `side` is 1 for the field to the left as t
 * increases, and -1 for the right. Each array has `n` elements, and either output may
 * be NULL. They are NaN on a stretch where that face has no field, and a side with no
 * field anywhere is an invalid argument. At a vertex, dudn has no meaning.
 */
oq_status oq_solution_trace(const struct oq_solution *solution,
                            size_t edge,
                            int32_t side,
                            size_t n,
                            const double *t,
                            oq_complex *u,
                            oq_complex *dudn);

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

/**
 * A Filon rule (Iserles) for the integral of f(x) weight(x) K(omega x) from `a`
 * to `b` > a, where K is `kernel`. It is exact, for every `omega`, if `f` is a
 * polynomial of degree less than `n`, the number of nodes, which is at most 64.
 *
 * `weight` may be NULL, for 1. It is real, bounded, and smooth inside the range.
 * With `node_set` OQ_NODES_GIVEN, `x` holds n increasing nodes in [a, b].
 * Otherwise x is not read and may be NULL, weight must not be negative, and the
 * nodes are its own. The error in `result` is NaN.
 */
oq_status oq_filon(const struct oq_function *f,
                   const struct oq_function *weight,
                   double a,
                   double b,
                   double omega,
                   oq_kernel kernel,
                   oq_node_set node_set,
                   size_t n,
                   const double *x,
                   struct oq_result *result);

/**
 * The `n` `nodes` and `weights` of oq_filon: its value is the sum of
 * weights[j] f(nodes[j]). `weight` and `x`, which may be NULL, and `a`, `b`,
 * `omega`, `kernel` and `node_set` are as there.
 */
oq_status oq_filon_rule(const struct oq_function *weight,
                        double a,
                        double b,
                        double omega,
                        oq_kernel kernel,
                        oq_node_set node_set,
                        size_t n,
                        const double *x,
                        double *nodes,
                        oq_complex *weights);

/**
 * Zamfirescu's rule for the integral of f(x) K(omega x) from `a` to `b` > a,
 * where K is `kernel`: the rule of the weight 1 + K(omega x) less that of the
 * weight 1, each on `points` <= 64 nodes of `node_set`. With Gauss nodes it is
 * exact, for every `omega`, if `f` is a polynomial of degree less than
 * 2 * points. The error in `result` is NaN.
 */
oq_status oq_zamfirescu(const struct oq_function *f,
                        double a,
                        double b,
                        double omega,
                        oq_kernel kernel,
                        oq_node_set node_set,
                        size_t points,
                        struct oq_result *result);

/**
 * The `n` `nodes` and `weights` of oq_zamfirescu, with `a`, `b`, `omega`,
 * `kernel`, `node_set` and `points` as there. n must be 2 * points, or
 * 3 * points for OQ_EXP.
 */
oq_status oq_zamfirescu_rule(double a,
                             double b,
                             double omega,
                             oq_kernel kernel,
                             oq_node_set node_set,
                             size_t points,
                             size_t n,
                             double *nodes,
                             oq_complex *weights);

/**
 * Romanov's rule for the integral of f(x) exp(-damping x) K(omega x), where K
 * is `kernel`: a smooth piecewise cubic through the values at the knots, times
 * the damping and the kernel, exactly. For the Laplace integral of `f`(x) exp(-s x), take
 * `damping` = Re s, `omega` = -Im s and OQ_EXP.
 *
 * There are `n` knots, from 2 to 2^22. If `x` is NULL they are evenly spaced from
 * `a` to `b` > a. Otherwise x holds them, increasing, and a and b are not read.
 * The order is 4 if their spacing varies smoothly. The error in `result` is NaN.
 */
oq_status oq_blended_parabola(const struct oq_function *f,
                              double a,
                              double b,
                              double omega,
                              oq_kernel kernel,
                              double damping,
                              size_t n,
                              const double *x,
                              struct oq_result *result);

/**
 * The `n` `nodes` and `weights` of oq_blended_parabola, for values at hand. `x`,
 * which may be NULL, and `a`, `b`, `omega`, `kernel` and `damping` are as there.
 */
oq_status oq_blended_parabola_rule(double a,
                                   double b,
                                   double omega,
                                   oq_kernel kernel,
                                   double damping,
                                   size_t n,
                                   const double *x,
                                   double *nodes,
                                   oq_complex *weights);

/**
 * oq_blended_parabola from `a` to `b` > a, with `omega`, `kernel` and `damping`
 * as there, on knots that it halves until `result` meets the tolerance of
 * `options`, which may be NULL. `f` must be bounded. Name a peak narrower than a
 * hundredth of the range in options.breaks.
 */
oq_status oq_blended_parabola_auto(const struct oq_function *f,
                                   double a,
                                   double b,
                                   double omega,
                                   oq_kernel kernel,
                                   double damping,
                                   const struct oq_options *options,
                                   struct oq_result *result);

/**
 * Adam and Adam's Simpson sum for the integral of f(x) K(`omega` x + `phase`),
 * where K is `kernel`: a parabola through each three values of `f`, times the
 * kernel, exactly. If `hyperbolic` is non-zero, then OQ_COS, OQ_SIN and OQ_EXP
 * stand for cosh t, sinh t and exp t.
 *
 * The number of knots, `n`, is odd, at least 3 and less than 2^22. If `x` is NULL
 * they are evenly spaced from `a` to `b` > a. Otherwise x holds them, increasing,
 * and a and b are not read. The error in `result` is NaN.
 */
oq_status oq_simpson(const struct oq_function *f,
                     double a,
                     double b,
                     double omega,
                     oq_kernel kernel,
                     double phase,
                     int32_t hyperbolic,
                     size_t n,
                     const double *x,
                     struct oq_result *result);

/**
 * The `n` `nodes` and `weights` of oq_simpson, for values at hand. `x`, which may
 * be NULL, and `a`, `b`, `omega`, `kernel`, `phase` and `hyperbolic` are as there.
 */
oq_status oq_simpson_rule(double a,
                          double b,
                          double omega,
                          oq_kernel kernel,
                          double phase,
                          int32_t hyperbolic,
                          size_t n,
                          const double *x,
                          double *nodes,
                          oq_complex *weights);

/**
 * Sets `value` to a derivative at `x` of f(x) K(`omega` x + `phase`), by Adam and
 * Adam's `formula`: `f` is differenced with the step `h` > 0, and K exactly, so h
 * need not resolve K. `kernel` and `hyperbolic` give K, as in oq_simpson.
 */
oq_status oq_leibniz_derivative(const struct oq_function *f,
                                double x,
                                double omega,
                                oq_kernel kernel,
                                double phase,
                                int32_t hyperbolic,
                                oq_leibniz_formula formula,
                                double h,
                                oq_complex *value);

/**
 * oq_leibniz_derivative for a derivative of any `order`, from 0 to 20, with `f`, `x`,
 * `omega`, `kernel`, `phase`, `hyperbolic`, `h` and `value` as there. f is evaluated at
 * `points` points centred on x: an odd number, greater than order and at most 21.
 * The error is O(h^p), where p is points - order, rounded up to an even number.
 * Rounding in f is amplified by h^-order.
 */
oq_status oq_leibniz_nth_derivative(const struct oq_function *f,
                                    double x,
                                    double omega,
                                    oq_kernel kernel,
                                    double phase,
                                    int32_t hyperbolic,
                                    size_t order,
                                    size_t points,
                                    double h,
                                    oq_complex *value);

/**
 * Hurwitz and Zweifel's rule for the integral of f(x) K(omega x) from 0 to
 * infinity, where K is `kernel` and `omega` is not 0. It suits an analytic `f`
 * that is even, for the cosine, or odd, for the sine. OQ_EXP takes both rules, so it
 * asks f to be both: to vanish at 0 with all its derivatives. For any other f the
 * error falls only as 1 / points^2.
 *
 * Each of `half_cycles` half cycles has `points` nodes: 2N for their Gauss rule,
 * or 1. points * half_cycles is at most 2^22. The partial sums are averaged
 * `averagings` times: at most 1000, and fewer than half_cycles. The error in
 * `result` is NaN.
 */
oq_status oq_half_cycle(const struct oq_function *f,
                        double omega,
                        oq_kernel kernel,
                        size_t points,
                        size_t half_cycles,
                        size_t averagings,
                        struct oq_result *result);

/**
 * The `n` `nodes` and `weights` of oq_half_cycle, with `omega`, `kernel`,
 * `points`, `half_cycles` and `averagings` as there. n must be
 * points * half_cycles for OQ_SIN, points / 2 (rounded down) fewer for OQ_COS, and
 * the sum of the two for OQ_EXP.
 */
oq_status oq_half_cycle_rule(double omega,
                             oq_kernel kernel,
                             size_t points,
                             size_t half_cycles,
                             size_t averagings,
                             size_t n,
                             double *nodes,
                             oq_complex *weights);

/**
 * oq_half_cycle, with `f`, `omega` and `kernel` as there, to the tolerance of `options`,
 * which may be NULL. `points`, `half_cycles` and `averagings`, which may be NULL, get the
 * rule that gave `result`. Its error is measured as in oq_double_exponential_auto.
 * options.breaks is not used.
 */
oq_status oq_half_cycle_auto(const struct oq_function *f,
                             double omega,
                             oq_kernel kernel,
                             const struct oq_options *options,
                             size_t *points,
                             size_t *half_cycles,
                             size_t *averagings,
                             struct oq_result *result);

/**
 * Lund's sinc rule for the integral of f(x) K(`omega` x) from 0 to infinity, where
 * K is `kernel`. `f` may be singular at 0. The nodes are asinh(exp(j h)), for j
 * from -`below` to `above`, each at most 2^21, and `h` > 0.
 *
 * For an f that decays slowly, Euler's transformation sums the last `euler_terms`
 * half cycles, at most 1000; pi / (|omega| h) must then be a whole number.
 * oq_sinc_grid chooses all four. The error in `result` is NaN.
 */
oq_status oq_sinc(const struct oq_function *f,
                  double omega,
                  oq_kernel kernel,
                  double h,
                  size_t below,
                  size_t above,
                  size_t euler_terms,
                  struct oq_result *result);

/**
 * The `n` `nodes` and `weights` of oq_sinc, with `omega`, `kernel`, `h`, `below`,
 * `above` and `euler_terms` as there. n must be below + above + 1.
 */
oq_status oq_sinc_rule(double omega,
                       oq_kernel kernel,
                       double h,
                       size_t below,
                       size_t above,
                       size_t euler_terms,
                       size_t n,
                       double *nodes,
                       oq_complex *weights);

/**
 * Sets `h`, `below`, `above` and `euler_terms` to Lund's a priori choice for oq_sinc
 * at the frequency `omega`. It aims at an error of 10^-`digits`, with digits from
 * 1 to 32, but does not guarantee it, and nothing checks it.
 *
 * f is of size 1, behaves as x^(`power` - 1) near 0, with power > 0, and is analytic
 * where |arg sinh x| < `strip` <= pi/2. Far out it behaves as exp(-`decay` x). A
 * decay of 0 stands for any slower one, and selects Euler's transformation.
 */
oq_status oq_sinc_grid(double omega,
                       double digits,
                       double strip,
                       double power,
                       double decay,
                       double *h,
                       size_t *below,
                       size_t *above,
                       size_t *euler_terms);

/**
 * Sets `above` to Lund's practical cut-off for oq_sinc, with `f`, `omega`, `h` and
 * `euler_terms` as there. Euler's transformation then starts at the first zero of
 * sin(omega x) past x = 1 where |f| <= `share` |omega| h / pi. share is in (0, 1], for an
 * f of size 1. The grid is far shorter than oq_sinc_grid's, and nothing checks it.
 */
oq_status oq_sinc_cutoff(const struct oq_function *f,
                         double omega,
                         double h,
                         size_t euler_terms,
                         double share,
                         size_t *above);

/**
 * oq_sinc, with `f` and `kernel` as there and an `omega` that is not 0, to the tolerance
 * of `options`, which may be NULL. `h`, `below`, `above` and `euler_terms`, which may be
 * NULL, get the rule that gave `result`. Its error is measured as in
 * oq_double_exponential_auto. options.breaks is not used.
 */
oq_status oq_sinc_auto(const struct oq_function *f,
                       double omega,
                       oq_kernel kernel,
                       const struct oq_options *options,
                       double *h,
                       size_t *below,
                       size_t *above,
                       size_t *euler_terms,
                       struct oq_result *result);

/**
 * The double exponential rule for the integral of f(x) K(omega x) from 0 to
 * infinity, where K is `kernel` and `omega` is not 0. `f` is analytic for x > 0, may
 * be singular at 0, and may decay slowly. The nodes are the images under `map` of
 * j h, for j from -`below` to `above`, each at most 2^21, and `h` > 0. The error in
 * `result` is NaN.
 */
oq_status oq_double_exponential(const struct oq_function *f,
                                double omega,
                                oq_kernel kernel,
                                oq_de_map map,
                                double h,
                                size_t below,
                                size_t above,
                                struct oq_result *result);

/**
 * The `n` `nodes` and `weights` of oq_double_exponential, with `omega`, `kernel`,
 * `map`, `h`, `below` and `above` as there. n must be below + above + 1, or twice
 * that for OQ_EXP. Skip a node whose weight is 0: it may have underflowed to 0.
 */
oq_status oq_double_exponential_rule(double omega,
                                     oq_kernel kernel,
                                     oq_de_map map,
                                     double h,
                                     size_t below,
                                     size_t above,
                                     size_t n,
                                     double *nodes,
                                     oq_complex *weights);

/**
 * Sets `h` and `below` to Denich and Novati's a priori choice for
 * oq_double_exponential with `map` and `above`, from 1 to 2^21. `angle`, in (0, pi],
 * is |arg z| for the pole z of f that is nearest to the positive real axis.
 */
oq_status oq_double_exponential_grid(oq_de_map map,
                                     double angle,
                                     size_t above,
                                     double *h,
                                     size_t *below);

/**
 * Sets `error` to Denich and Novati's a priori estimate of the error of
 * oq_double_exponential, for OQ_COS or OQ_SIN, with `omega`, `map`, `h`, `below` and
 * `above` as there. |f| is at most `bound` for x > 0. Its nearest singularities are the
 * simple poles `pole_re` +- i `pole_im`, where its residue has the modulus `residue`.
 */
oq_status oq_double_exponential_estimate(double omega,
                                         oq_de_map map,
                                         double h,
                                         size_t below,
                                         size_t above,
                                         double bound,
                                         double pole_re,
                                         double pole_im,
                                         double residue,
                                         double *error);

/**
 * oq_double_exponential with OQ_DE_SINH, and `f`, `omega` and `kernel` as there, on a
 * grid that Denich and Novati's Algorithm 5 chooses for the tolerance of `options`,
 * which may be NULL. `h` and `above`, which may be NULL, get that grid; below = above.
 *
 * `pilot`, from 1 to 1000, is the algorithm's N1 (10 to 20 in the paper), and
 * `stretch`, from 1 to 2, its gamma (1.2). The error in `result` is measured against
 * finer rules, for one or two thousand evaluations. A grid that misses the tolerance
 * is refined up to `retries` times, at most 32: 8 is ample, and 0 keeps the paper's
 * choice, which often gives OQ_NOT_CONVERGED. options.breaks is not used.
 */
oq_status oq_double_exponential_auto(const struct oq_function *f,
                                     double omega,
                                     oq_kernel kernel,
                                     size_t pilot,
                                     double stretch,
                                     size_t retries,
                                     const struct oq_options *options,
                                     double *h,
                                     size_t *above,
                                     struct oq_result *result);

/**
 * One trapezoidal sum (Temme) for the integral of `f` from `a` to `b` > a. Either may
 * be infinite. The nodes lie (j + `shift`) `h` from the origin, for whole j, with h > 0
 * and shift in [0, 1). The origin is a, or b if only b is finite, or 0 on the whole
 * line. If `symmetric` is non-zero, f is even about the middle of the range, which
 * is then the origin; shift must be 0 or 0.5, and half the nodes are spared.
 *
 * `f2` and `f4` are the second and fourth derivatives of f; f4 may be NULL, or both.
 * They do the work of a step half or a third as long, if f is periodic or vanishes
 * with all its derivatives at both ends. A finite sum has at most 2^22 nodes, and an
 * infinite one must fall below rounding in 2^20 steps. The error in `result` is NaN.
 */
oq_status oq_trapezoid(const struct oq_function *f,
                       const struct oq_function *f2,
                       const struct oq_function *f4,
                       double a,
                       double b,
                       double h,
                       double shift,
                       int32_t symmetric,
                       struct oq_result *result);

/**
 * oq_trapezoid without derivatives, and `f`, `a`, `b`, `shift` and `symmetric` as there.
 * The step starts from `h`, shortened to divide a finite range, and is halved until
 * `result` meets the tolerance of `options`, which may be NULL.
 *
 * h should be no wider than the narrowest peak of f. On an infinite range f must decay
 * quickly, and must not rise again once it is negligible. options.breaks is not used.
 */
oq_status oq_trapezoid_auto(const struct oq_function *f,
                            double a,
                            double b,
                            double h,
                            double shift,
                            int32_t symmetric,
                            const struct oq_options *options,
                            struct oq_result *result);

/**
 * Denich and Novati's coupled Gauss rule for the integral of
 * f(x) x^(alpha - 1) exp(-beta x) K(omega x) from 0 to infinity, where K is
 * `kernel`. `alpha` is in (0, 100], `beta` is positive and `omega` is finite. It is
 * exact if `f` is a polynomial of degree under 2 * `points`; points is 1 to 100.
 *
 * The error in `result` is estimated by the averaged Gauss rule. That doubles the
 * evaluations and may need f a little below 0; if f is not finite at one of those
 * nodes, the error is NaN.
 */
oq_status oq_coupled_gauss(const struct oq_function *f,
                           double omega,
                           oq_kernel kernel,
                           double alpha,
                           double beta,
                           size_t points,
                           struct oq_result *result);

/**
 * The `n` `nodes` and `weights` of oq_coupled_gauss: its value is the sum of
 * weights[j] f(nodes[j]). n must be 2 * `points`, or 3 * points if `kernel` is
 * OQ_EXP. `alpha`, `beta` and `omega` are as there.
 */
oq_status oq_coupled_gauss_rule(double omega,
                                oq_kernel kernel,
                                double alpha,
                                double beta,
                                size_t points,
                                size_t n,
                                double *nodes,
                                oq_complex *weights);

/**
 * Wu and Wang's first rule, for the integral of f(x) g(K(omega x)) from `a` to
 * `b` > a. K is `kernel`, OQ_COS or OQ_SIN, and `g` is real, smooth and not negative
 * on [-1, 1]. It is the Gauss rule of that weight, with `n` nodes (1 to 96), so it is
 * exact if `f` is a polynomial of degree under 2 n. Its cost does not grow with
 * `omega`. The error in `result` is NaN.
 */
oq_status oq_composite_gauss(const struct oq_function *f,
                             const struct oq_function *g,
                             double a,
                             double b,
                             double omega,
                             oq_kernel kernel,
                             size_t n,
                             struct oq_result *result);

/**
 * The `n` `nodes` and `weights` of oq_composite_gauss: its value is the sum of
 * weights[j] f(nodes[j]). `g`, `a`, `b`, `omega` and `kernel` are as there.
 */
oq_status oq_composite_gauss_rule(const struct oq_function *g,
                                  double a,
                                  double b,
                                  double omega,
                                  oq_kernel kernel,
                                  size_t n,
                                  double *nodes,
                                  oq_complex *weights);

/**
 * Wu and Wang's second rule, for the integral of f(x) g(K(omega x)) from `a` to
 * `b` > a. K is `kernel`, OQ_COS or OQ_SIN; `g` is real and smooth on [-1, 1]; `f` is
 * analytic near the range; |`omega`| (b - a) is at most 1e12.
 *
 * g(K(omega x)) less its mean gets a Gauss rule of `points` complex nodes (1 to 24),
 * whose error falls as omega^-(points + 1) if points is even. The mean gets a
 * Gauss-Legendre rule of `mean_points` nodes (at most 1024; with 0 that part is
 * left out). The rule does not exist for every omega, and then the status is
 * OQ_SINGULAR; multiples of 4 are the safest points. The error in `result` is NaN.
 */
oq_status oq_composite_asymptotic(const struct oq_complex_function *f,
                                  const struct oq_function *g,
                                  double a,
                                  double b,
                                  double omega,
                                  oq_kernel kernel,
                                  size_t points,
                                  size_t mean_points,
                                  struct oq_result *result);

/**
 * The `n` `nodes` and `weights` of oq_composite_asymptotic: its value is the sum of
 * weights[j] f(nodes[j]). n must be `points` + `mean_points`, and the nodes for the
 * mean come last. `g`, `a`, `b`, `omega` and `kernel` are as there.
 */
oq_status oq_composite_asymptotic_rule(const struct oq_function *g,
                                       double a,
                                       double b,
                                       double omega,
                                       oq_kernel kernel,
                                       size_t points,
                                       size_t mean_points,
                                       size_t n,
                                       oq_complex *nodes,
                                       oq_complex *weights);

/**
 * Evans's or Ehrenmark's rule, as `formula` selects, for the integral of
 * f(x) K(omega g(x)) from `a` to `b` > a, where K is `kernel`. The range is cut into
 * `panels` equal panels (1 to 2097152). The real phase `g` may have stationary points,
 * and `f` may be complex. `omega` is finite. The error in `result` is NaN.
 */
oq_status oq_evans(const struct oq_function *f,
                   const struct oq_function *g,
                   double a,
                   double b,
                   double omega,
                   oq_kernel kernel,
                   oq_evans_formula formula,
                   size_t panels,
                   struct oq_result *result);

/**
 * The `n` `nodes` and `weights` of oq_evans: its value is the sum of
 * weights[j] f(nodes[j]). n must be `panels` + 1 if `formula` is OQ_EVANS_LINEAR,
 * 4 * panels + 1 if it is OQ_EVANS_EHRENMARK_FIVE, and 2 * panels + 1 otherwise.
 * `g`, `a`, `b`, `omega` and `kernel` are as there.
 */
oq_status oq_evans_rule(const struct oq_function *g,
                        double a,
                        double b,
                        double omega,
                        oq_kernel kernel,
                        oq_evans_formula formula,
                        size_t panels,
                        size_t n,
                        double *nodes,
                        oq_complex *weights);

/**
 * Levin's collocation rule for the integral of f(x) K(omega g(x)) from `a` to
 * `b` > a, where K is `kernel` and `dg` is the derivative of the real phase `g`. `f` is
 * evaluated at `n` nodes (at most 64) of `node_set`, which is not OQ_NODES_GIVEN.
 * If dg has no zero in the range, the error falls as 1/`omega`^2 with
 * OQ_NODES_LOBATTO, and otherwise as 1/omega. The error in `result` is NaN.
 */
oq_status oq_levin(const struct oq_function *f,
                   const struct oq_function *g,
                   const struct oq_function *dg,
                   double a,
                   double b,
                   double omega,
                   oq_kernel kernel,
                   oq_node_set node_set,
                   size_t n,
                   struct oq_result *result);

/**
 * The `n` `nodes` and `weights` of oq_levin: its value is the sum of
 * weights[j] f(nodes[j]). `g`, `dg`, `a`, `b`, `omega`, `kernel` and `node_set` are as there.
 */
oq_status oq_levin_rule(const struct oq_function *g,
                        const struct oq_function *dg,
                        double a,
                        double b,
                        double omega,
                        oq_kernel kernel,
                        oq_node_set node_set,
                        size_t n,
                        double *nodes,
                        oq_complex *weights);

/**
 * Numerical steepest descent for the integral of f(x) K(omega g(x)) from `a` to
 * `b` > a, where K is `kernel` and `omega` is not zero. `f` and `g` are analytic, g is
 * real on the real line, and `dg` is its derivative.
 *
 * `saddles` holds the `n_saddles` (at most 1024) zeros of dg that the deformed path
 * crosses: all between a and b, and any complex ones near enough to matter (for
 * OQ_SADDLE_HERMITE, those where |exp(i |omega| g)| < 1). It may be NULL if there
 * are none. Each end and each saddle gets `points` nodes: at most 64, or 20 if
 * `formula` is OQ_SADDLE_UNIFORM.
 *
 * The rule improves as |omega| grows. It is wrong if a singularity of f or g lies
 * between the range and the paths, and poor if a saddle is within a few
 * oscillations of an end. A path that cannot be followed gives OQ_SINGULAR. A saddle
 * that is listed twice, or is found on or near the range and is not listed, gives
 * OQ_INVALID_ARGUMENT. The error in `result` is NaN.
 */
oq_status oq_steepest_descent(const struct oq_complex_function *f,
                              const struct oq_complex_function *g,
                              const struct oq_complex_function *dg,
                              double a,
                              double b,
                              double omega,
                              oq_kernel kernel,
                              size_t n_saddles,
                              const oq_complex *saddles,
                              oq_saddle_formula formula,
                              size_t points,
                              struct oq_result *result);

/**
 * The `n` `nodes` and `weights` of oq_steepest_descent: its value is the sum of
 * weights[j] f(nodes[j]). n must be (2 + `n_saddles`) * `points` if `kernel` is OQ_EXP,
 * and twice that otherwise. The nodes of `a` come first, then those of `b`, then those
 * of the `saddles`, which may be NULL if there are none. `g`, `dg`, `omega` and
 * `formula` are as there.
 */
oq_status oq_steepest_descent_rule(const struct oq_complex_function *g,
                                   const struct oq_complex_function *dg,
                                   double a,
                                   double b,
                                   double omega,
                                   oq_kernel kernel,
                                   size_t n_saddles,
                                   const oq_complex *saddles,
                                   oq_saddle_formula formula,
                                   size_t points,
                                   size_t n,
                                   oq_complex *nodes,
                                   oq_complex *weights);

/**
 * The integral of f(x) K(omega (x^3/3 - c x)) from -1 to 1, by the rule of Huybrechs,
 * Kuijlaars and Lejon, whose accuracy is uniform in `c` as the saddles +-sqrt(c)
 * coalesce. K is `kernel`, `f` is analytic and `omega` is not zero. c is under 1, where
 * the saddles meet the ends and the rule fails. Each end gets `points` nodes, and the
 * saddles together as many; points is even, from 2 to 40. The error in `result` is NaN.
 *
 * The rule is asymptotic, and needs a high frequency: |omega| (1 - c)^2 should be over
 * about 20. Below that it loses its digits, and nothing says so: use oq_oscillatory.
 */
oq_status oq_cubic_phase(const struct oq_complex_function *f,
                         double omega,
                         oq_kernel kernel,
                         double c,
                         size_t points,
                         struct oq_result *result);

/**
 * The `n` `nodes` and `weights` of oq_cubic_phase: its value is the sum of
 * weights[j] f(nodes[j]). n must be 3 * `points` if `kernel` is OQ_EXP, and 6 * points
 * otherwise. `c` and `omega` are as there.
 */
oq_status oq_cubic_phase_rule(double omega,
                              oq_kernel kernel,
                              double c,
                              size_t points,
                              size_t n,
                              oq_complex *nodes,
                              oq_complex *weights);

/**
 * The `n` `nodes` and `weights` of the Gauss rule for the integral of
 * f(z) exp(i (z^3/3 - delta z)) along a contour from infinity at the angle 5 pi/6 to
 * infinity at pi/6. It is exact if f is a polynomial of degree under 2 n. n is from 1
 * to 40, and |`delta`| is at most 1e16. For an odd n the rule does not exist at isolated
 * values of delta from 2.338 up, which give OQ_SINGULAR, and it is poor near them.
 */
oq_status oq_uniform_saddle_rule(double delta, size_t n, oq_complex *nodes, oq_complex *weights);

/**
 * Sets density[j], for j < n, to the density of `layer` at x[j], a value of its
 * paper's own variable, in which the density is periodic. A method whose unknowns
 * are values at nodes gives their trigonometric interpolant.
 */
oq_status oq_layer_density(const struct oq_layer *layer,
                           size_t n,
                           const double *x,
                           oq_complex *density);

/**
 * Sets u[j], for j < n, to the potential of `layer` at z[j], by its paper's
 * quadrature formula. That loses its accuracy within a few mesh steps of the
 * curve, and gives OQ_NOT_FINITE at one of its nodes.
 */
oq_status oq_layer_potential(const struct oq_layer *layer,
                             size_t n,
                             const oq_complex *z,
                             oq_complex *u);

/**
 * Sets `constant` to the constant in the potential of `layer`: its value at
 * infinity after oq_atkinson_sloan_solve with `bounded` set, and otherwise 0.
 */
oq_status oq_layer_constant(const struct oq_layer *layer, oq_complex *constant);

/**
 * Richardson's extrapolation of density and potential: a new `layer` in which an
 * error proportional to h^order cancels, for a positive `order`. `coarse` and `fine`
 * must come from the same call but for a larger n in `fine`. Both may then be freed.
 * Layers of different curves, methods or degrees are refused. Different data go unseen.
 */
oq_status oq_layer_extrapolate(const struct oq_layer *coarse,
                               const struct oq_layer *fine,
                               double order,
                               struct oq_layer **layer);

/**
 * Sets errors[j], for j < n, to Richardson's estimate of the error in the potential of
 * `fine` at z[j]: its distance from that of oq_layer_extrapolate, with `coarse` and `order`
 * as there. It holds once both meshes are fine enough for the error to fall as h^order.
 */
oq_status oq_layer_estimate(const struct oq_layer *coarse,
                            const struct oq_layer *fine,
                            double order,
                            size_t n,
                            const oq_complex *z,
                            double *errors);

/**
 * Frees `layer`, which may be NULL.
 */
void oq_layer_free(struct oq_layer *layer);

/**
 * Sloan and Burn's quadrature method on the closed `curve`, with n steps (2 to 8192):
 *     -2 integral_0^1 log|v(x) - v(y)| u(y) dy = f(x),    v(x) = z(2 pi x),
 * where f is `data`. A `smooth_kernel` m, which may be NULL, adds on the left
 * 2 pi integral_0^1 m(2 pi x, 2 pi y) u(y) dy. `ctx` goes to both callbacks.
 *
 * The test splines have an even `order` from 2 to 32; 0 stands for 2. The outer rule
 * has n_points (up to 64) increasing `points` in (0, 1), and as many positive `weights`
 * that sum to 1. With n_points = 0 both may be NULL, and the rule is the paper's, of
 * order 3: the points 1/6 and 5/6. A single point, not 1/2, gives plain collocation.
 *
 * The new `layer` has the density u(x), with nodes k/n, and the potential
 * -(2/n) sum log|z - v(k/n)| u(k/n).
 */
oq_status oq_sloan_burn_solve(const struct oq_curve *curve,
                              oq_data_fn data,
                              oq_smooth_kernel_fn smooth_kernel,
                              void *ctx,
                              size_t n,
                              int32_t order,
                              size_t n_points,
                              const double *points,
                              const double *weights,
                              struct oq_layer **layer);

/**
 * Bialecki and Yan's rectangular rule on the closed `curve`, with n steps (2 to 8192):
 *     -integral_0^2pi log|z(t) - z(s)| w(s) ds = g(t),
 * where g is `data`, called with `ctx`.
 *
 * The new `layer` has the density w(t), with nodes kh and h = 2 pi / n, and the
 * potential -h sum log|z - z(kh)| w(kh). Both are of order 3, and of order 5 after
 * oq_layer_extrapolate with order 3.
 */
oq_status oq_bialecki_yan_solve(const struct oq_curve *curve,
                                oq_data_fn data,
                                void *ctx,
                                size_t n,
                                struct oq_layer **layer);

/**
 * McLean's spline collocation on the closed `curve`, with n steps (2 to 8192):
 *     integral_0^1 log(omega / |v(x) - v(y)|) u(y) dy = f(x),    v(x) = z(2 pi x),
 * where f is `data`, called with `ctx`. `omega` is positive, and not the curve's
 * capacity. `method`, from 1 to 6, numbers the rows of the paper's Table 1: constant,
 * linear, quadratic (3 and 4) and cubic (5 and 6) splines.
 *
 * The new `layer` has the spline u(x) as its density. Its potential is the same
 * integral by the method's own rule, of order 3 for methods 1 and 2, and else 5.
 */
oq_status oq_mclean_solve(const struct oq_curve *curve,
                          oq_data_fn data,
                          void *ctx,
                          double omega,
                          size_t n,
                          int32_t method,
                          struct oq_layer **layer);

/**
 * McLean's modified method: `curve`, `data`, `ctx`, `omega`, n, `method` and `layer` are
 * as in oq_mclean_solve, but no correction term is added. Instead the cells that
 * touch a collocation point, and `reach` more on either side, are integrated exactly.
 * Any `reach` from n/2 on gives collocation with exact integration. The potential
 * takes six Gauss points a cell.
 */
oq_status oq_mclean_solve_modified(const struct oq_curve *curve,
                                   oq_data_fn data,
                                   void *ctx,
                                   double omega,
                                   size_t n,
                                   int32_t method,
                                   size_t reach,
                                   struct oq_layer **layer);

/**
 * Reichel and Yan's method for a periodic pseudodifferential equation, in O(n^2) time:
 *     (A w)(s) + integral_0^2pi b(s, t) w(t) dt = f(s),
 * where b is `smooth_kernel`, called with `ctx`; NULL stands for 0. A multiplies exp(imt) by
 * a_plus m^beta if m > 0, by a_minus |m|^beta if m < 0, and by a_zero if m = 0.
 * Each of the three points to one number; only `a_zero` may point to 0.
 *
 * Sets w[k] to the solution at 2 pi k / n, for k < n, with n from 2 to 8192. The
 * iteration is preconditioned on the 2d lowest frequencies: `d` is at most n/2, and 0
 * stands for n^(2/3) / 2. Where it stalls or diverges, d is doubled. It ends when the
 * residual's root mean square meets the tolerances of `options` (which may be NULL),
 * relative to that of `f`; they say nothing of the error that n leaves. `iterations`
 * and `last_d`, which may be NULL, get the number of corrections and the last d.
 */
oq_status oq_reichel_yan_solve(const struct oq_function *f,
                               oq_smooth_kernel_fn smooth_kernel,
                               void *ctx,
                               double beta,
                               const oq_complex *a_plus,
                               const oq_complex *a_minus,
                               const oq_complex *a_zero,
                               size_t n,
                               size_t d,
                               const struct oq_options *options,
                               size_t *iterations,
                               size_t *last_d,
                               oq_complex *w);

/**
 * Reichel and Yan's method on the closed `curve`:
 *     -(1/pi) integral_0^2pi log|z(s) - z(t)| w(t) dt = f(s),
 * where f is `data`, called with `ctx`. n, `d`, `options`, `iterations` and `last_d`
 * are as in oq_reichel_yan_solve, and the last three of these may be NULL.
 *
 * The new `layer` has the density w(t), with nodes kh and h = 2 pi / n, and the
 * potential -(2/n) sum log|z - z(kh)| w(kh). Free it after OQ_NOT_CONVERGED too.
 */
oq_status oq_reichel_yan_solve_laplace(const struct oq_curve *curve,
                                       oq_data_fn data,
                                       void *ctx,
                                       size_t n,
                                       size_t d,
                                       const struct oq_options *options,
                                       size_t *iterations,
                                       size_t *last_d,
                                       struct oq_layer **layer);

/**
 * Atkinson and Sloan's discrete Galerkin method on the open arc `curve`, with cosine
 * polynomials of degree n (1 to 8192):
 *     integral_0^pi rho(y) log|a(x) - a(y)| dy = h(x),    a(x) = z(cos x),
 * where h is `data`, called with `ctx`. If `bounded` is non-zero, the density has zero
 * total and a constant is added on the left, so the potential is bounded at infinity.
 *
 * The new `layer` has the density rho(x). Its potential is the left side by the
 * trapezoidal rule with the q + 1 nodes 2 pi j / (2q + 1). q is at most 1048576, and
 * 0 stands for n; points near the arc need more.
 */
oq_status oq_atkinson_sloan_solve(const struct oq_curve *curve,
                                  oq_data_fn data,
                                  void *ctx,
                                  size_t n,
                                  size_t q,
                                  int32_t bounded,
                                  struct oq_layer **layer);

/**
 * Sets `capacity` to the logarithmic capacity of the open arc `curve`, by Atkinson and
 * Sloan's method of degree n (1 to 8192). The capacity may be 1.
 */
oq_status oq_atkinson_sloan_capacity(const struct oq_curve *curve, size_t n, double *capacity);

/**
 * Dominguez's methods on the open arc `curve`, with n steps (2 to 8192):
 *     integral_0^1 G(|a(x) - a(y)|) psi(y) dy = f(x),    a(x) = z(cos 2 pi x),
 * where f is `data`, called with `ctx`. G(r) is (i/4) H0(kr), with k = k_re + i k_im
 * and k_im >= 0, or -log(r) / (2 pi) if k is zero.
 *
 * `degree` -1 is the quadrature method, and 0 to 7 are collocation with splines of that
 * degree. The equation is met at x = (j + epsilon) / n, with `epsilon` in (-1/2, 1/2].
 * Unstable values are refused: 0 for an even degree, 1/2 for an odd one, both for -1.
 *
 * The new `layer` has the density psi(x), and the integral above as its potential.
 * That is of order 3 for quadrature with epsilon = 1/6, and of orders 4 and 5 for
 * degrees 0 and 1 with epsilon = 0.230829650252138.
 */
oq_status oq_dominguez_solve(const struct oq_curve *curve,
                             oq_data_fn data,
                             void *ctx,
                             double k_re,
                             double k_im,
                             size_t n,
                             int32_t degree,
                             double epsilon,
                             struct oq_layer **layer);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* OSCQUAD_H */
