# Written from src/ffi by `make generate`.

const FUNCTIONS = [
    :dftcor,
    :dftint,
    :oq_status_name,
    :oq_last_error,
    :oq_version,
    :oq_instruction_set,
    :oq_options_init,
    :oq_fourier,
    :oq_oscillatory,
    :oq_spectrum_from_function,
    :oq_spectrum_from_samples,
    :oq_spectrum_at,
    :oq_spectrum_grid,
    :oq_spectrum_principal_value,
    :oq_spectrum_free,
    :oq_hankel,
    :oq_spectrum_hankel,
    :oq_spectrum_from_table,
    :oq_fourier_vector,
    :oq_spectrum_from_vector,
    :oq_principal_value,
    :oq_dftcor,
    :oq_dftint,
    :oq_dftint_reset,
    :oq_ode_solve,
    :oq_ode_solve_complex,
    :oq_ode_magnus,
    :oq_boundary_new,
    :oq_boundary_solve,
    :oq_boundary_capacity,
    :oq_boundary_free,
    :oq_solution_at,
    :oq_solution_at_infinity,
    :oq_solution_density,
    :oq_solution_charge,
    :oq_solution_end_coefficients,
    :oq_solution_far_field,
    :oq_solution_error,
    :oq_solution_unknowns,
    :oq_solution_iterations,
    :oq_solution_free,
    :oq_boundary_from_edges,
    :oq_boundary_solve_load,
    :oq_boundary_capacitance,
    :oq_solution_trace,
    :oq_log_sum,
    :oq_filon,
    :oq_filon_rule,
    :oq_zamfirescu,
    :oq_zamfirescu_rule,
    :oq_blended_parabola,
    :oq_blended_parabola_rule,
    :oq_blended_parabola_auto,
    :oq_simpson,
    :oq_simpson_rule,
    :oq_leibniz_derivative,
    :oq_leibniz_nth_derivative,
    :oq_half_cycle,
    :oq_half_cycle_rule,
    :oq_half_cycle_auto,
    :oq_sinc,
    :oq_sinc_rule,
    :oq_sinc_grid,
    :oq_sinc_cutoff,
    :oq_sinc_auto,
    :oq_double_exponential,
    :oq_double_exponential_rule,
    :oq_double_exponential_grid,
    :oq_double_exponential_estimate,
    :oq_double_exponential_auto,
    :oq_trapezoid,
    :oq_trapezoid_auto,
    :oq_coupled_gauss,
    :oq_coupled_gauss_rule,
    :oq_composite_gauss,
    :oq_composite_gauss_rule,
    :oq_composite_asymptotic,
    :oq_composite_asymptotic_rule,
    :oq_evans,
    :oq_evans_rule,
    :oq_levin,
    :oq_levin_rule,
    :oq_steepest_descent,
    :oq_steepest_descent_rule,
    :oq_cubic_phase,
    :oq_cubic_phase_rule,
    :oq_uniform_saddle_rule,
    :oq_layer_density,
    :oq_layer_potential,
    :oq_layer_constant,
    :oq_layer_extrapolate,
    :oq_layer_estimate,
    :oq_layer_free,
    :oq_sloan_burn_solve,
    :oq_bialecki_yan_solve,
    :oq_mclean_solve,
    :oq_mclean_solve_modified,
    :oq_reichel_yan_solve,
    :oq_reichel_yan_solve_laplace,
    :oq_atkinson_sloan_solve,
    :oq_atkinson_sloan_capacity,
    :oq_dominguez_solve,
]

"""
oq_dftcor in single precision, with the same `w`, `delta`, `a`, `b`, `corre`, `corim`
and `corfac`. `endpts` is indexed from 1 to 8. Bad arguments give NaN, and
oq_last_error() says why. Declared only if OQ_CLASSIC_NAMES is defined.
"""
function dftcor(w, delta, a, b, endpts, corre, corim, corfac)
    ccall(ADDRESSES[1], Cvoid,
          (Float32, Float32, Float32, Float32, Ptr{Float32}, Ptr{Float32}, Ptr{Float32}, Ptr{Float32}), w, delta, a, b, endpts, corre, corim, corfac)
end

"""
Sets `*cosint` and `*sinint` to the integrals of func(x) cos(w x) and func(x) sin(w x)
from `a` to `b`, in single precision, for any finite `w`. The thread keeps what it
has learnt of `func`, and later calls confirm that with at most four evaluations; see
oq_dftint_reset. Bad arguments give NaN, and oq_last_error() says why. Declared only
if OQ_CLASSIC_NAMES is defined.
"""
function dftint(func, a, b, w, cosint, sinint)
    ccall(ADDRESSES[2], Cvoid,
          (Ptr{Cvoid}, Float32, Float32, Float32, Ptr{Float32}, Ptr{Float32}), func, a, b, w, cosint, sinint)
end

"""
Edges and materials, with factorisations kept for reuse. Only one call at a
time may use it: another, from a callback or a thread, gets OQ_INVALID_ARGUMENT.
"""
abstract type oq_boundary end

"""
A single-layer density found by a named method, with its paper's formula for
the potential. Immutable, and safe to evaluate from many threads.

Each method solves its paper's equation on the mesh it is given, and has no
error estimate. A curve of logarithmic capacity 1 gives OQ_SINGULAR, unless a
wavenumber, an extra kernel or another omega makes the equation regular.
"""
abstract type oq_layer end

"""
A field. Its density sigma is epsilon du/dn, summed over the faces of an edge. From
oq_boundary_new and oq_boundary_solve, u(z) = c + the integral over the curves of
G(|z - w|) sigma(w) |dw|. Laplace: G(r) = -log(r) / (2 pi), and sigma totals zero.
Helmholtz: G(r) = (i/4) H0(k r), and c = 0. It is immutable, may outlive its
boundary, and is safe to use from many threads.
"""
abstract type oq_solution end

"""
F(omega), the integral of f(x) exp(i omega x). Built once, immutable afterwards,
and safe to evaluate from many threads.
"""
abstract type oq_spectrum end

"""
Zero: success. Positive: the outputs hold the best answer found and an honest
error estimate, short of the tolerance. Negative: no answer; values are NaN
and handles NULL.
"""
const oq_status = Int32

"""
Hears the name of a stage of a long solve, and the fraction of that stage, from
0 to 1, that is done. Returning non-zero cancels the call with OQ_ABORTED.
`ctx` is the options' `progress_ctx`.
"""
const oq_progress_fn = Ptr{Cvoid}

"""
NULL stands for the defaults. The struct may grow at its end: the library
reads and writes only the first `size` bytes.
    oq_options opt; oq_options_init(&opt, sizeof opt);
"""
struct oq_options
    size::Csize_t
    abs_tol::Float64
    rel_tol::Float64
    max_evals::Csize_t
    breaks::Ptr{Float64}
    n_breaks::Csize_t
    threads::Csize_t
    progress::Ptr{Cvoid}
    progress_ctx::Ptr{Cvoid}
    min_evals::Csize_t
    noise::Float64
    strict::Int32
end

"""
Returns the value at `x`. `ctx` is the caller's own pointer, passed through.
"""
const oq_real_fn = Ptr{Cvoid}

"""
Sets y[j] to the value at x[j], for j < n, and returns 0. Any other return
value stops the call with OQ_ABORTED. `ctx` is the caller's own pointer.
"""
const oq_batch_fn = Ptr{Cvoid}

"""
A function of one real variable. Set exactly one of `real` and `batch`:
    oq_function f = {.real = my_function};
"""
struct oq_function
    real::Ptr{Cvoid}
    batch::Ptr{Cvoid}
    ctx::Ptr{Cvoid}
end

"""
The oscillating factor K of an integrand: OQ_EXP, OQ_COS or OQ_SIN.
"""
const oq_kernel = Int32

"""
One integral. From a call that takes a tolerance, OQ_OK means
error <= max(abs_tol, rel_tol * |value|), or that `error` is at the floor
that rounding in the integrand sets (an integral that is 0).
"""
struct oq_result
    value::ComplexF64
    error::Float64
    evals::Csize_t
end

"""
Samples of a function. Set exactly one of `real` and `values`. With `x` NULL the
samples are evenly spaced from `a` to `b`, both ends included; otherwise `x`
increases, unless they are a table, and `a` and `b` are not read. The arrays are not kept.
"""
struct oq_samples
    n::Csize_t
    real::Ptr{Float64}
    values::Ptr{ComplexF64}
    x::Ptr{Float64}
    a::Float64
    b::Float64
end

"""
The kernel B of a Hankel transform: OQ_BESSEL_J or OQ_BESSEL_SPHERICAL.
"""
const oq_bessel = Int32

"""
How far a table is continued past its rows: 0, or a sum of the OQ_EXTEND constants.
"""
const oq_extension = Int32

"""
A function of one real variable with `m` real or complex components:
    oq_vector_function f = {.m = 16, .batch = my_function};
"""
struct oq_vector_function
    m::Csize_t
    batch::Ptr{Cvoid}
    ctx::Ptr{Cvoid}
end

"""
z(t) through `position.batch`: t in [0, 2 pi) if closed, else in [-1, 1].
Either orientation. No derivative is asked for.
"""
struct oq_curve
    position::oq_function
    closed::Int32
    corners::Ptr{Float64}
    n_corners::Csize_t
end

"""
Sets the boundary values u[j] at the points z[j] = z(t[j]) of curve number
`curve`, for j < n, and returns 0. Any other return value stops the call with
OQ_ABORTED. `ctx` is the caller's own pointer, passed through.
"""
const oq_data_fn = Ptr{Cvoid}

"""
What holds on an edge: one of the five constants below. The normal n points out of
the field, into the edge. With a field on both sides, the condition holds on each.
"""
const oq_condition = Int32

"""
Set `curve`, or `points`: a polygon, or with `smooth` a spline through them. Its
parameter runs as an oq_curve's does, equally from point to point. A repeated point
is passed over. Edges may meet, cross and end on one another anywhere. Where
stretches overlap, any other condition replaces OQ_INTERFACE.
"""
struct oq_edge
    curve::Ptr{oq_curve}
    n_points::Csize_t
    points::Ptr{ComplexF64}
    closed::Int32
    smooth::Int32
    condition::Int32
    alpha::ComplexF64
end

"""
A region that holds a field, in which div(epsilon grad u) + epsilon k^2 u is minus
the point sources.
"""
struct oq_region
    point::ComplexF64
    k::ComplexF64
    epsilon::ComplexF64
end

"""
Sets value[j] at the points z[j] = z(t[j]) of edge number `edge`, for j < n, on the
face whose unit normal is normal[j], and returns 0. It is asked about each face that
has a field. Any other return value stops the call with OQ_ABORTED. `ctx` is the
caller's own pointer, passed through.
"""
const oq_edge_data_fn = Ptr{Cvoid}

"""
What drives the field. Any member may be left 0. An edge's value is its constant
plus its data, and may jump where edges or sides meet.
"""
struct oq_load
    constants::Ptr{ComplexF64}
    data::Ptr{Cvoid}
    ctx::Ptr{Cvoid}
    incident::ComplexF64
    angle::Float64
    n_sources::Csize_t
    sources::Ptr{ComplexF64}
    strengths::Ptr{ComplexF64}
end

"""
The nodes of a Filon or Zamfirescu rule: one of the OQ_NODES_ constants. The
error falls as 1/omega^2 if each end is a node or a zero of the weight
function, and otherwise as 1/omega.
"""
const oq_node_set = Int32

"""
A formula of oq_leibniz_derivative: one of the OQ_LEIBNIZ_ constants.
"""
const oq_leibniz_formula = Int32

"""
The map t / (1 - exp(-u(t))) of a double exponential rule: OQ_DE_SINH or OQ_DE_ROBUST.
"""
const oq_de_map = Int32

"""
Sets y[j] to the value at the complex point z[j], for j < n, and returns 0.
Any other return value stops the call with OQ_ABORTED. `ctx` is the caller's own.
"""
const oq_complex_fn = Ptr{Cvoid}

"""
An analytic function of one complex variable:
    oq_complex_function f = {.batch = my_function};
"""
struct oq_complex_function
    batch::Ptr{Cvoid}
    ctx::Ptr{Cvoid}
end

"""
What oq_evans fits on each panel: one of the OQ_EVANS_ constants.
"""
const oq_evans_formula = Int32

"""
How oq_steepest_descent treats the saddle points: an OQ_SADDLE_ constant.
"""
const oq_saddle_formula = Int32

"""
A smooth kernel of period 2 pi in each variable, of which `t` is the one
integrated over. Sets b[j] to its value at (s[j], t), for j < n, and returns 0.
Any other return value stops the call with OQ_ABORTED. `ctx` is the caller's own.
"""
const oq_smooth_kernel_fn = Ptr{Cvoid}

"""
Success.
"""
const OQ_OK = Int32(0)

"""
The outputs hold the best answer found, which is short of the tolerance.
"""
const OQ_NOT_CONVERGED = Int32(1)

"""
An argument is outside its documented range.
"""
const OQ_INVALID_ARGUMENT = Int32(-1)

"""
A callback or an array gave NaN or infinity.
"""
const OQ_NOT_FINITE = Int32(-2)

"""
A callback returned non-zero.
"""
const OQ_ABORTED = Int32(-3)

"""
The integral does not exist.
"""
const OQ_DIVERGENT = Int32(-4)

"""
The equation has no unique solution.
"""
const OQ_SINGULAR = Int32(-5)

"""
Past a documented limit, or out of memory.
"""
const OQ_TOO_LARGE = Int32(-6)

"""
A caught panic: a bug in the library.
"""
const OQ_INTERNAL = Int32(-7)

"""
K(t) = exp(it).
"""
const OQ_EXP = Int32(0)

"""
K(t) = cos t.
"""
const OQ_COS = Int32(1)

"""
K(t) = sin t.
"""
const OQ_SIN = Int32(2)

"""
B(t) = J_order(t), for a real order from above -1 to 1000.
"""
const OQ_BESSEL_J = Int32(0)

"""
B(t) = j_order(t), for a whole order from 0 to 1000.
"""
const OQ_BESSEL_SPHERICAL = Int32(1)

"""
Continue f from the least x, which is positive, down to 0.
"""
const OQ_EXTEND_TO_ZERO = Int32(1)

"""
Continue f from the greatest x upward.
"""
const OQ_EXTEND_TO_INFINITY = Int32(2)

"""
u = value.
"""
const OQ_DIRICHLET = Int32(0)

"""
du/dn = value.
"""
const OQ_NEUMANN = Int32(1)

"""
du/dn + alpha u = value.
"""
const OQ_ROBIN = Int32(2)

"""
u and epsilon du/dn are continuous; it takes no value.
"""
const OQ_INTERFACE = Int32(3)

"""
Laplace: u is an unknown constant, and the edge's charge is its constant in the load.
"""
const OQ_FLOATING = Int32(4)

"""
Gauss nodes, which include neither end.
"""
const OQ_NODES_GAUSS = Int32(0)

"""
Radau nodes that include a.
"""
const OQ_NODES_RADAU_LEFT = Int32(1)

"""
Radau nodes that include b.
"""
const OQ_NODES_RADAU_RIGHT = Int32(2)

"""
Lobatto nodes, two or more, which include both ends.
"""
const OQ_NODES_LOBATTO = Int32(3)

"""
The caller's own nodes. For Filon rules only.
"""
const OQ_NODES_GIVEN = Int32(4)

"""
The first derivative, from f at x, x - h and x + h. The error is O(h^2).
"""
const OQ_LEIBNIZ_TWO_POINT = Int32(0)

"""
The first derivative, from f at x - 2h and x + 2h too. The error is O(h^4).
"""
const OQ_LEIBNIZ_FOUR_POINT = Int32(1)

"""
The second derivative, from f at x, x - h and x + h. The error is O(omega h^2).
"""
const OQ_LEIBNIZ_SECOND = Int32(2)

"""
Ooura and Mori's first map, with u = 2 pi sinh t.
"""
const OQ_DE_SINH = Int32(0)

"""
Their robust map, which converges faster when f has poles.
"""
const OQ_DE_ROBUST = Int32(1)

"""
Lines through f and g, at two nodes. Order 2.
"""
const OQ_EVANS_LINEAR = Int32(0)

"""
Parabolas through f and g, at three nodes. Order 4.
"""
const OQ_EVANS_QUADRATIC = Int32(1)

"""
Ehrenmark's rule: 1, cos kx and sin kx through the whole integrand, at three
nodes. Order 4, but it needs several nodes to a period. A panel of more than two
thirds of a period takes OQ_EVANS_QUADRATIC.
"""
const OQ_EVANS_EHRENMARK = Int32(2)

"""
The same with cos 2kx and sin 2kx too, at five Chebyshev nodes. Order 6.
"""
const OQ_EVANS_EHRENMARK_FIVE = Int32(3)

"""
Each by itself, with a Gauss-Hermite rule. This fails as two saddles approach.
"""
const OQ_SADDLE_HERMITE = Int32(0)

"""
In pairs, first with second and so on, with the uniform rule. The two of a pair
are both real or are conjugates, and may coincide.
"""
const OQ_SADDLE_UNIFORM = Int32(1)

"""
The name of `status`, such as "OQ_OK", or "unknown status". Never NULL.
"""
function oq_status_name(status)
    ccall(ADDRESSES[3], Ptr{Cchar},
          (Int32,), status)
end

"""
Why this thread's last call did not return OQ_OK: the argument and its value,
or the abscissa, and what to try. Empty after a success, and never NULL.
The thread's next call overwrites it; the `_free` functions do not.
"""
function oq_last_error()
    ccall(ADDRESSES[4], Ptr{Cchar},
          ())
end

"""
The library's version, as "major.minor.patch".
"""
function oq_version()
    ccall(ADDRESSES[5], Ptr{Cchar},
          ())
end

"""
The instruction set in use: "avx512", "avx2", "neon" or "scalar". It is the
machine's best, unless the environment variable OQ_SIMD is "avx2" or "scalar".
"""
function oq_instruction_set()
    ccall(ADDRESSES[6], Ptr{Cchar},
          ())
end

"""
Sets `options` to the defaults. `size` is `sizeof(oq_options)`.
"""
function oq_options_init(options, size)
    @long_ccall(ADDRESSES[7], Int32,
          (Ptr{oq_options}, Csize_t), options, size)
end

"""
The integral of f(x) K(omega x) from a to b, with K chosen by `kernel`, into `result`.

Either limit may be infinite, `b` may lie below `a`, and `omega` is any finite number.
`f` may jump, kink, peak or have integrable singularities, and is never evaluated at
a limit or a break. An integral that does not exist gives OQ_DIVERGENT.
`options` may be NULL.
"""
function oq_fourier(f, a, b, omega, kernel, options, result)
    @long_ccall(ADDRESSES[8], Int32,
          (Ptr{oq_function}, Float64, Float64, Float64, Int32, Ptr{oq_options}, Ptr{oq_result}), f, a, b, omega, kernel, options, result)
end

"""
The integral of f(x) K(omega g(x)) from a to b, with K chosen by `kernel`, into `result`.

The phase `g` is real. Neither its derivative nor its stationary points are needed,
and it may be singular or blow up at a limit. `f`, `a`, `b` and `omega` are as for
oq_fourier. Rounding in omega g(x) limits the accuracy: the error estimate includes
it, and reaching that floor is success. `options` may be NULL.
"""
function oq_oscillatory(f, g, a, b, omega, kernel, options, result)
    @long_ccall(ADDRESSES[9], Int32,
          (Ptr{oq_function}, Ptr{oq_function}, Float64, Float64, Float64, Int32, Ptr{oq_options}, Ptr{oq_result}), f, g, a, b, omega, kernel, options, result)
end

"""
Sets `*spectrum` to the transform of `f` from `a` to `b`, or to NULL on failure.
It takes the same ranges and amplitudes as oq_fourier, and `f` is not called
afterwards. The tolerance holds at every frequency; rel_tol is relative to the
largest |F|. `options` may be NULL. Release the spectrum with oq_spectrum_free,
after OQ_NOT_CONVERGED too.
"""
function oq_spectrum_from_function(f, a, b, options, spectrum)
    @long_ccall(ADDRESSES[10], Int32,
          (Ptr{oq_function}, Float64, Float64, Ptr{oq_options}, Ptr{Ptr{oq_spectrum}}), f, a, b, options, spectrum)
end

"""
Sets `*spectrum` to the exact transform of the piecewise-polynomial interpolant
of `samples`, or to NULL on failure. `order` is 2 (linear), 4 (cubic), 6 or 8;
0 stands for 4. `options` may be NULL; only its `threads` has an effect, here and
when the spectrum is evaluated. Release the spectrum with oq_spectrum_free.
"""
function oq_spectrum_from_samples(samples, order, options, spectrum)
    @long_ccall(ADDRESSES[11], Int32,
          (Ptr{oq_samples}, Int32, Ptr{oq_options}, Ptr{Ptr{oq_spectrum}}), samples, order, options, spectrum)
end

"""
Sets values[j] to `spectrum` at omega[j], and errors[j] to an estimate of its
error, for j < `n`. For samples, that is the distance to the transform of the
function that was sampled. `omega` holds finite numbers of either sign, in any
order. `errors` may be NULL. `values` and `errors` must not overlap `omega`.
At a frequency where the integral diverges, the value is NaN and the error
infinite; the call returns OQ_NOT_CONVERGED, and the other values hold.
"""
function oq_spectrum_at(spectrum, n, omega, values, errors)
    @long_ccall(ADDRESSES[12], Int32,
          (Ptr{oq_spectrum}, Csize_t, Ptr{Float64}, Ptr{ComplexF64}, Ptr{Float64}), spectrum, n, omega, values, errors)
end

"""
As oq_spectrum_at, for `spectrum` at the `n` frequencies `omega0` + j * `step`,
j = 0 .. n - 1. `values` has n elements, and so has `errors` unless it is NULL.
Even samples may be summed at frequencies a few roundings from these, so that an
FFT can do it; `errors` covers the difference.
"""
function oq_spectrum_grid(spectrum, omega0, step, n, values, errors)
    @long_ccall(ADDRESSES[13], Int32,
          (Ptr{oq_spectrum}, Float64, Float64, Csize_t, Ptr{ComplexF64}, Ptr{Float64}), spectrum, omega0, step, n, values, errors)
end

"""
Sets values[j] to the principal value of the integral of f(x) / (x - poles[j]),
for j < `n` and the f and the range that `spectrum` holds, with no more callbacks.
`poles` holds finite numbers in any order, and a pole may be a sample's own x.
`errors` may be NULL. `values` and `errors` must not overlap `poles`. Where f
jumps at a pole, or ends there without vanishing, the value is NaN and the error
infinite; the call returns OQ_NOT_CONVERGED, and the other values hold.
"""
function oq_spectrum_principal_value(spectrum, n, poles, values, errors)
    @long_ccall(ADDRESSES[14], Int32,
          (Ptr{oq_spectrum}, Csize_t, Ptr{Float64}, Ptr{ComplexF64}, Ptr{Float64}), spectrum, n, poles, values, errors)
end

"""
Frees `spectrum`, which may be NULL.
"""
function oq_spectrum_free(spectrum)
    ccall(ADDRESSES[15], Cvoid,
          (Ptr{oq_spectrum},), spectrum)
end

"""
The integral of f(x) B(omega x) from a to b, with B chosen by `kind` and `order`, into `result`.

`a`, `b` and `omega` must not be negative. Either limit may be infinite. No factor x is
implied: the usual Hankel transform of h takes f(x) = x h(x). `f` is as for oq_fourier,
but only the product must be integrable, so it may grow where B makes up for it.
`options` may be NULL.
"""
function oq_hankel(f, a, b, omega, kind, order, options, result)
    @long_ccall(ADDRESSES[16], Int32,
          (Ptr{oq_function}, Float64, Float64, Float64, Int32, Float64, Ptr{oq_options}, Ptr{oq_result}), f, a, b, omega, kind, order, options, result)
end

"""
Sets values[j] to the integral of f(x) B(omega[j] x), for j < `n`, where f is
what `spectrum` holds and B is chosen by `kind` and `order`. No factor x is implied.
Neither the spectrum's range nor `omega` may reach below 0. `values` and `errors`
are as for oq_spectrum_at, and so is a value that does not exist.
"""
function oq_spectrum_hankel(spectrum, kind, order, n, omega, values, errors)
    @long_ccall(ADDRESSES[17], Int32,
          (Ptr{oq_spectrum}, Int32, Float64, Csize_t, Ptr{Float64}, Ptr{ComplexF64}, Ptr{Float64}), spectrum, kind, order, n, omega, values, errors)
end

"""
Sets `*spectrum` to the spectrum of the function behind the table `samples`, over
increasing x, or to NULL on failure. Rows come in any order. Rows at the same x
are repeated measurements, and a row that holds a NaN is missing. `sigma` is NULL,
for noise to be estimated, or the standard error of each row. The errors of every
transform cover noise (at three standard errors), interpolation and `extension`.
If no law fits an end that is to be extended, the call returns OQ_NOT_CONVERGED:
the spectrum stops at that end, and its errors are infinite. `options` may be
NULL; only its `threads` has an effect. Release the spectrum with
oq_spectrum_free, after OQ_NOT_CONVERGED too.
"""
function oq_spectrum_from_table(samples, sigma, extension, options, spectrum)
    @long_ccall(ADDRESSES[18], Int32,
          (Ptr{oq_samples}, Ptr{Float64}, Int32, Ptr{oq_options}, Ptr{Ptr{oq_spectrum}}), samples, sigma, extension, options, spectrum)
end

"""
oq_fourier for each of the f->m components of `f`, into results[0] to results[f->m - 1].

Each meets the tolerance as a call of its own would, and no point is computed twice. The status
is the worst, and the message names its component, counted from 0. `evals` and max_evals count
points, whatever m is. `a`, `b`, `omega`, `kernel` and `options` are as for oq_fourier.
"""
function oq_fourier_vector(f, a, b, omega, kernel, options, results)
    @long_ccall(ADDRESSES[19], Int32,
          (Ptr{oq_vector_function}, Float64, Float64, Float64, Int32, Ptr{oq_options}, Ptr{oq_result}), f, a, b, omega, kernel, options, results)
end

"""
oq_spectrum_from_function for each of the f->m components of `f`, into spectra[0] to
spectra[f->m - 1]. On failure all are NULL. Otherwise release each with oq_spectrum_free.

The status and the message are as for oq_fourier_vector, and so are `a`, `b` and `options`.
"""
function oq_spectrum_from_vector(f, a, b, options, spectra)
    @long_ccall(ADDRESSES[20], Int32,
          (Ptr{oq_vector_function}, Float64, Float64, Ptr{oq_options}, Ptr{Ptr{oq_spectrum}}), f, a, b, options, spectra)
end

"""
The principal value of the integral of f(x) K(omega x) / (x - pole) from a to b,
with K chosen by `kernel`, into `result`.

`a`, `b`, `omega` and `f` are as for oq_fourier. A `pole` outside the range gives the
ordinary integral. f is not evaluated at the pole. A jump of f at the pole, or a pole
at an end where f does not vanish, gives OQ_DIVERGENT. `options` may be NULL.
"""
function oq_principal_value(f, a, b, pole, omega, kernel, options, result)
    @long_ccall(ADDRESSES[21], Int32,
          (Ptr{oq_function}, Float64, Float64, Float64, Float64, Int32, Ptr{oq_options}, Ptr{oq_result}), f, a, b, pole, omega, kernel, options, result)
end

"""
The end corrections for the FFT of samples h[0..M], `delta` apart from `a` to `b`.
With S the sum of h[j] exp(i j w delta), the integral of their cubic interpolant
times exp(i w x) is delta exp(i w a) (corfac S + corre + i corim). `w` is any
finite number, and `delta` has the sign of b - a. endpts[0..7] holds the first four
and the last four samples. Sets `*corre`, `*corim` and `*corfac`.
"""
function oq_dftcor(w, delta, a, b, endpts, corre, corim, corfac)
    @long_ccall(ADDRESSES[22], Int32,
          (Float64, Float64, Float64, Float64, Ptr{Float64}, Ptr{Float64}, Ptr{Float64}, Ptr{Float64}), w, delta, a, b, endpts, corre, corim, corfac)
end

"""
Sets `*cosint` and `*sinint` to the integrals of func(x) cos(w x) and func(x) sin(w x)
from `a` to `b`: oq_fourier with OQ_EXP and the default options. `ctx` is passed to
`func`. Nothing is kept, so for many `w` use oq_spectrum_from_function.
"""
function oq_dftint(func, ctx, a, b, w, cosint, sinint)
    @long_ccall(ADDRESSES[23], Int32,
          (Ptr{Cvoid}, Ptr{Cvoid}, Float64, Float64, Float64, Ptr{Float64}, Ptr{Float64}), func, ctx, a, b, w, cosint, sinint)
end

"""
Makes dftint and dftint_ forget the functions that they have sampled on this thread.
Call it after changing a function in a way that four probes could miss.
"""
function oq_dftint_reset()
    ccall(ADDRESSES[24], Cvoid,
          ())
end

"""
Solves y'' + g(t) y = 0 with y(t0) = y0 and y'(t0) = dy0, for a real `g` of
either sign. Sets y[j] and dy[j] to y and y' at t[j], for j < n. The times `t`
lead away from `t0` in order, in either direction, and may repeat or equal `t0`.
`n` is at most 100000000. `options` and `dy` may be NULL.

The tolerance holds for the whole run: OQ_OK means that at every t[j] the errors
in y and in y'/k are at most max(abs_tol, rel_tol * hypot(y, y'/k)), where k is
sqrt|g|, or near a zero of g the inverse of the time over which y changes.
Otherwise the status is OQ_NOT_CONVERGED and oq_last_error() gives the error
estimate; times that options.max_evals did not suffice to reach hold NaN.
A solution that overflows gives OQ_NOT_FINITE. Name kinks and narrow pulses of
g in options.breaks, or raise options.min_evals to find them. options.noise is
the relative error of g, and counts in the error. The call is always strict.

g may be singular at t0, as 2/t - 1 is at 0. If no solution has the initial
values there, or more than one, the status is OQ_SINGULAR.
"""
function oq_ode_solve(g, t0, y0, dy0, n, t, options, y, dy)
    @long_ccall(ADDRESSES[25], Int32,
          (Ptr{oq_function}, Float64, Float64, Float64, Csize_t, Ptr{Float64}, Ptr{oq_options}, Ptr{Float64}, Ptr{Float64}), g, t0, y0, dy0, n, t, options, y, dy)
end

"""
Solves y'' + p(t) y' + q(t) y = 0, where `p` and `q` are real or complex, and p
may be NULL. `initial` holds two numbers: y and y' at `t0`. Sets y[j] and dy[j] to
y and y' at t[j], for j < n. `t`, `n`, `options` and `dy`, the tolerance and the
statuses are as for oq_ode_solve, with k = sqrt|q|. `options` and `dy` may be NULL.

The cost depends neither on the frequency nor on the strength of the damping.
options.max_evals counts times, at each of which both p and q are evaluated.
Either may be singular at t0, as p = 1/t is at 0.
"""
function oq_ode_solve_complex(p, q, t0, initial, n, t, options, y, dy)
    @long_ccall(ADDRESSES[26], Int32,
          (Ptr{oq_function}, Ptr{oq_function}, Float64, Ptr{ComplexF64}, Csize_t, Ptr{Float64}, Ptr{oq_options}, Ptr{ComplexF64}, Ptr{ComplexF64}), p, q, t0, initial, n, t, options, y, dy)
end

"""
Iserles's modified Magnus method of `order` 4 or 6, with Filon-Lobatto
quadrature, for y'' + g(t) y = 0 with y(t0) = y0 and y'(t0) = dy0. Takes `n`
steps (at most 100000000) of the non-zero length `h`, which may be negative and
may span many oscillations. Sets y[j] and dy[j] to y and y' at t0 + (j + 1) h,
for j < n. `dy` may be NULL. `g` is real, of either sign. There is no error
control: for that, use oq_ode_solve.
"""
function oq_ode_magnus(g, t0, y0, dy0, h, order, n, y, dy)
    @long_ccall(ADDRESSES[27], Int32,
          (Ptr{oq_function}, Float64, Float64, Float64, Float64, Int32, Csize_t, Ptr{Float64}, Ptr{Float64}), g, t0, y0, dy0, h, order, n, y, dy)
end

"""
Makes `boundary` from the `n_curves` (1 to 8192) `curves`, closed or open, which
may not cross or touch. The wavenumber is `k_re` + i `k_im`, with k_im >= 0. Zero
selects Laplace, whose fields are bounded at infinity; Helmholtz fields radiate.
`options` may be NULL, and holds for every later call on the boundary and its
solutions; its max_evals applies to each curve. The limit on unknowns is 4194304
for Laplace and 2097152 for Helmholtz, whose curves may be 3000 wavelengths round.
Free the result with oq_boundary_free.
"""
function oq_boundary_new(curves, n_curves, k_re, k_im, options, boundary)
    @long_ccall(ADDRESSES[28], Int32,
          (Ptr{oq_curve}, Csize_t, Float64, Float64, Ptr{oq_options}, Ptr{Ptr{oq_boundary}}), curves, n_curves, k_re, k_im, options, boundary)
end

"""
Makes the `solution` that takes the values `data` on the curves of `boundary`,
on both sides of each. `ctx` is passed to `data` untouched, and may be NULL.
Refines until the tolerance, relative to the largest |u| on the curves, is met.
OQ_NOT_CONVERGED gives a solution too. Free it with oq_solution_free.
"""
function oq_boundary_solve(boundary, data, ctx, solution)
    @long_ccall(ADDRESSES[29], Int32,
          (Ptr{oq_boundary}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{oq_solution}}), boundary, data, ctx, solution)
end

"""
Sets `capacity` to the logarithmic capacity (transfinite diameter) of all the
curves of `boundary` together. The boundary must be one for Laplace.
"""
function oq_boundary_capacity(boundary, capacity)
    @long_ccall(ADDRESSES[30], Int32,
          (Ptr{oq_boundary}, Ptr{Float64}), boundary, capacity)
end

"""
Frees `boundary`, which may be NULL.
"""
function oq_boundary_free(boundary)
    ccall(ADDRESSES[31], Cvoid,
          (Ptr{oq_boundary},), boundary)
end

"""
Sets `u` to the field of `solution` at the points `z`, however close to a curve
or on it, and `ux` and `uy` to its derivatives in x and y. Each array has `n`
elements, none overlaps another, and `ux` and `uy` may be NULL. On a curve the
gradient is that of one side or the other, and at a corner or the end of an arc
it has no meaning. On an edge it is that of the left face, if that has a field. In
a region with no field, and at a point source, all three are NaN.
For Helmholtz, k times the distance from the curves is at most 1e11.
"""
function oq_solution_at(solution, n, z, u, ux, uy)
    @long_ccall(ADDRESSES[32], Int32,
          (Ptr{oq_solution}, Csize_t, Ptr{ComplexF64}, Ptr{ComplexF64}, Ptr{ComplexF64}, Ptr{ComplexF64}), solution, n, z, u, ux, uy)
end

"""
Sets `value` to the limit of `solution` at infinity, less the incident field and
the logarithm of any net charge. It is NaN if the unbounded region has no field.
"""
function oq_solution_at_infinity(solution, value)
    @long_ccall(ADDRESSES[33], Int32,
          (Ptr{oq_solution}, Ptr{ComplexF64}), solution, value)
end

"""
Sets `density` to sigma, the charge per unit length of `solution`, at the
parameters `t` of curve number `curve`, counted from 0. Both arrays have `n`
elements. Each t lies in [0, 2 pi], or on an arc strictly between -1 and 1.
"""
function oq_solution_density(solution, curve, n, t, density)
    @long_ccall(ADDRESSES[34], Int32,
          (Ptr{oq_solution}, Csize_t, Csize_t, Ptr{Float64}, Ptr{ComplexF64}), solution, curve, n, t, density)
end

"""
Sets `charge` to the integral of the density of `solution` over curve number
`curve`, counted from 0: the integral of epsilon du/dn over its faces. An edge
that touches a Dirichlet edge with another value gives OQ_DIVERGENT.
"""
function oq_solution_charge(solution, curve, charge)
    @long_ccall(ADDRESSES[35], Int32,
          (Ptr{oq_solution}, Csize_t, Ptr{ComplexF64}), solution, curve, charge)
end

"""
Sets the 2 `coefficients` to the limits of sigma sqrt(r) at the ends t = -1 and
t = 1 of the arc number `curve`, counted from 0, of `solution`. Here r is the
distance from the end. Straight ahead of it, u changes by -coefficient sqrt(r).
"""
function oq_solution_end_coefficients(solution, curve, coefficients)
    @long_ccall(ADDRESSES[36], Int32,
          (Ptr{oq_solution}, Csize_t, Ptr{ComplexF64}), solution, curve, coefficients)
end

"""
Sets `values` to the far field F of the Helmholtz `solution` at the `angles`, in
radians: less the incident field, u(r exp(i angle))
tends to F(angle) exp(i k r) / sqrt(r). Both arrays
have `n` elements.
"""
function oq_solution_far_field(solution, n, angles, values)
    @long_ccall(ADDRESSES[37], Int32,
          (Ptr{oq_solution}, Csize_t, Ptr{Float64}, Ptr{ComplexF64}), solution, n, angles, values)
end

"""
Sets `error` to an estimate of the largest error of `solution`, anywhere in the plane.
"""
function oq_solution_error(solution, error)
    @long_ccall(ADDRESSES[38], Int32,
          (Ptr{oq_solution}, Ptr{Float64}), solution, error)
end

"""
Sets `unknowns` to the number of unknowns that the density of `solution` has.
"""
function oq_solution_unknowns(solution, unknowns)
    @long_ccall(ADDRESSES[39], Int32,
          (Ptr{oq_solution}, Ptr{Csize_t}), solution, unknowns)
end

"""
Sets `iterations` to the Krylov iterations that `solution` took, on all meshes.
Equations that are factorised take none.
"""
function oq_solution_iterations(solution, iterations)
    @long_ccall(ADDRESSES[40], Int32,
          (Ptr{oq_solution}, Ptr{Csize_t}), solution, iterations)
end

"""
Frees `solution`, which may be NULL.
"""
function oq_solution_free(solution)
    ccall(ADDRESSES[41], Cvoid,
          (Ptr{oq_solution},), solution)
end

"""
Makes `boundary` from the `n_edges` (1 to 8192) `edges`, which divide the plane into
regions. Of those, the `n_regions` (1 to 8192) `regions` hold a field. In the others
oq_solution_at gives NaN, and their resonances have no effect. Apart from the
incident field, u radiates (Helmholtz), or is bounded at infinity wherever the
charges allow (Laplace). `options` is as for oq_boundary_new. Free the result with
oq_boundary_free.
"""
function oq_boundary_from_edges(n_edges, edges, n_regions, regions, options, boundary)
    @long_ccall(ADDRESSES[42], Int32,
          (Csize_t, Ptr{oq_edge}, Csize_t, Ptr{oq_region}, Ptr{oq_options}, Ptr{Ptr{oq_boundary}}), n_edges, edges, n_regions, regions, options, boundary)
end

"""
Makes the `solution` of `load` on `boundary`, which may be one from oq_boundary_new.
It is the total field, incident field and sources included; its far field leaves out
the incident one. The tolerance is relative to the largest |u| on the edges, or the
largest that the incident field or a source alone would give there. Where only du/dn
is given, u has mean 0 on those edges, and data with a net flux are OQ_SINGULAR.
OQ_NOT_CONVERGED gives a solution too. Free it with oq_solution_free.
"""
function oq_boundary_solve_load(boundary, load, solution)
    @long_ccall(ADDRESSES[43], Int32,
          (Ptr{oq_boundary}, Ptr{oq_load}, Ptr{Ptr{oq_solution}}), boundary, load, solution)
end

"""
For the `n` (at most 8192) Dirichlet `edges` of `boundary`, counted from 0, sets
`matrix`[i * n + j] to the charge on edges[i] with edges[j] at 1 and every other
Dirichlet edge at 0. `error` estimates the largest error of an entry, and may be
NULL; the tolerance is relative to the largest entry. An edge that touches another
Dirichlet edge has no finite charge, and gives OQ_DIVERGENT.
"""
function oq_boundary_capacitance(boundary, n, edges, matrix, error)
    @long_ccall(ADDRESSES[44], Int32,
          (Ptr{oq_boundary}, Csize_t, Ptr{Csize_t}, Ptr{ComplexF64}, Ptr{Float64}), boundary, n, edges, matrix, error)
end

"""
Sets `u` and `dudn` to the values of `solution` on one face of edge number `edge`,
counted from 0, at its parameters `t`. `side` is 1 for the field to the left as t
increases, and -1 for the right. Each array has `n` elements, and either output may
be NULL. They are NaN on a stretch where that face has no field, and a side with no
field anywhere is an invalid argument. At a vertex, dudn has no meaning.
"""
function oq_solution_trace(solution, edge, side, n, t, u, dudn)
    @long_ccall(ADDRESSES[45], Int32,
          (Ptr{oq_solution}, Csize_t, Int32, Csize_t, Ptr{Float64}, Ptr{ComplexF64}, Ptr{ComplexF64}), solution, edge, side, n, t, u, dudn)
end

"""
The sums u[i] = sum over j of charges[j] log|targets[i] - sources[j]|, by a fast
multipole method, in time about proportional to n_sources + n_targets. A source
that coincides with a target is left out of that target's sum.

`sources` and `charges` have `n_sources` elements, at most 1e8. `targets`, `u`, and
the derivatives `ux` and `uy` have `n_targets`, at most 1e9. `ux`, `uy` and `options`
may be NULL. `targets` may be `sources`, but no output may overlap another array.
Coordinates may be up to 1e300 in size. Real charges are the faster.

With Q the sum of |charges[j]| and eps the larger of rel_tol and abs_tol / Q, the
error is at most eps Q in `u`, and eps times the sum of |charges[j]| / distance in
a derivative, besides the rounding of the logarithms. An eps under 1e-14 gives
OQ_NOT_CONVERGED, with sums that are right to rounding.
"""
function oq_log_sum(n_sources, sources, charges, n_targets, targets, options, u, ux, uy)
    @long_ccall(ADDRESSES[46], Int32,
          (Csize_t, Ptr{ComplexF64}, Ptr{ComplexF64}, Csize_t, Ptr{ComplexF64}, Ptr{oq_options}, Ptr{ComplexF64}, Ptr{ComplexF64}, Ptr{ComplexF64}), n_sources, sources, charges, n_targets, targets, options, u, ux, uy)
end

"""
A Filon rule (Iserles) for the integral of f(x) weight(x) K(omega x) from `a`
to `b` > a, where K is `kernel`. It is exact, for every `omega`, if `f` is a
polynomial of degree less than `n`, the number of nodes, which is at most 64.

`weight` may be NULL, for 1. It is real, bounded, and smooth inside the range.
With `node_set` OQ_NODES_GIVEN, `x` holds n increasing nodes in [a, b].
Otherwise x is not read and may be NULL, weight must not be negative, and the
nodes are its own. The error in `result` is NaN.
"""
function oq_filon(f, weight, a, b, omega, kernel, node_set, n, x, result)
    @long_ccall(ADDRESSES[47], Int32,
          (Ptr{oq_function}, Ptr{oq_function}, Float64, Float64, Float64, Int32, Int32, Csize_t, Ptr{Float64}, Ptr{oq_result}), f, weight, a, b, omega, kernel, node_set, n, x, result)
end

"""
The `n` `nodes` and `weights` of oq_filon: its value is the sum of
weights[j] f(nodes[j]). `weight` and `x`, which may be NULL, and `a`, `b`,
`omega`, `kernel` and `node_set` are as there.
"""
function oq_filon_rule(weight, a, b, omega, kernel, node_set, n, x, nodes, weights)
    @long_ccall(ADDRESSES[48], Int32,
          (Ptr{oq_function}, Float64, Float64, Float64, Int32, Int32, Csize_t, Ptr{Float64}, Ptr{Float64}, Ptr{ComplexF64}), weight, a, b, omega, kernel, node_set, n, x, nodes, weights)
end

"""
Zamfirescu's rule for the integral of f(x) K(omega x) from `a` to `b` > a,
where K is `kernel`: the rule of the weight 1 + K(omega x) less that of the
weight 1, each on `points` <= 64 nodes of `node_set`. With Gauss nodes it is
exact, for every `omega`, if `f` is a polynomial of degree less than
2 * points. The error in `result` is NaN.
"""
function oq_zamfirescu(f, a, b, omega, kernel, node_set, points, result)
    @long_ccall(ADDRESSES[49], Int32,
          (Ptr{oq_function}, Float64, Float64, Float64, Int32, Int32, Csize_t, Ptr{oq_result}), f, a, b, omega, kernel, node_set, points, result)
end

"""
The `n` `nodes` and `weights` of oq_zamfirescu, with `a`, `b`, `omega`,
`kernel`, `node_set` and `points` as there. n must be 2 * points, or
3 * points for OQ_EXP.
"""
function oq_zamfirescu_rule(a, b, omega, kernel, node_set, points, n, nodes, weights)
    @long_ccall(ADDRESSES[50], Int32,
          (Float64, Float64, Float64, Int32, Int32, Csize_t, Csize_t, Ptr{Float64}, Ptr{ComplexF64}), a, b, omega, kernel, node_set, points, n, nodes, weights)
end

"""
Romanov's rule for the integral of f(x) exp(-damping x) K(omega x), where K
is `kernel`: a smooth piecewise cubic through the values at the knots, times
the damping and the kernel, exactly. For the Laplace integral of `f`(x) exp(-s x), take
`damping` = Re s, `omega` = -Im s and OQ_EXP.

There are `n` knots, from 2 to 2^22. If `x` is NULL they are evenly spaced from
`a` to `b` > a. Otherwise x holds them, increasing, and a and b are not read.
The order is 4 if their spacing varies smoothly. The error in `result` is NaN.
"""
function oq_blended_parabola(f, a, b, omega, kernel, damping, n, x, result)
    @long_ccall(ADDRESSES[51], Int32,
          (Ptr{oq_function}, Float64, Float64, Float64, Int32, Float64, Csize_t, Ptr{Float64}, Ptr{oq_result}), f, a, b, omega, kernel, damping, n, x, result)
end

"""
The `n` `nodes` and `weights` of oq_blended_parabola, for values at hand. `x`,
which may be NULL, and `a`, `b`, `omega`, `kernel` and `damping` are as there.
"""
function oq_blended_parabola_rule(a, b, omega, kernel, damping, n, x, nodes, weights)
    @long_ccall(ADDRESSES[52], Int32,
          (Float64, Float64, Float64, Int32, Float64, Csize_t, Ptr{Float64}, Ptr{Float64}, Ptr{ComplexF64}), a, b, omega, kernel, damping, n, x, nodes, weights)
end

"""
oq_blended_parabola from `a` to `b` > a, with `omega`, `kernel` and `damping`
as there, on knots that it halves until `result` meets the tolerance of
`options`, which may be NULL. `f` must be bounded. Name a peak narrower than a
hundredth of the range in options.breaks.
"""
function oq_blended_parabola_auto(f, a, b, omega, kernel, damping, options, result)
    @long_ccall(ADDRESSES[53], Int32,
          (Ptr{oq_function}, Float64, Float64, Float64, Int32, Float64, Ptr{oq_options}, Ptr{oq_result}), f, a, b, omega, kernel, damping, options, result)
end

"""
Adam and Adam's Simpson sum for the integral of f(x) K(`omega` x + `phase`),
where K is `kernel`: a parabola through each three values of `f`, times the
kernel, exactly. If `hyperbolic` is non-zero, then OQ_COS, OQ_SIN and OQ_EXP
stand for cosh t, sinh t and exp t.

The number of knots, `n`, is odd, at least 3 and less than 2^22. If `x` is NULL
they are evenly spaced from `a` to `b` > a. Otherwise x holds them, increasing,
and a and b are not read. The error in `result` is NaN.
"""
function oq_simpson(f, a, b, omega, kernel, phase, hyperbolic, n, x, result)
    @long_ccall(ADDRESSES[54], Int32,
          (Ptr{oq_function}, Float64, Float64, Float64, Int32, Float64, Int32, Csize_t, Ptr{Float64}, Ptr{oq_result}), f, a, b, omega, kernel, phase, hyperbolic, n, x, result)
end

"""
The `n` `nodes` and `weights` of oq_simpson, for values at hand. `x`, which may
be NULL, and `a`, `b`, `omega`, `kernel`, `phase` and `hyperbolic` are as there.
"""
function oq_simpson_rule(a, b, omega, kernel, phase, hyperbolic, n, x, nodes, weights)
    @long_ccall(ADDRESSES[55], Int32,
          (Float64, Float64, Float64, Int32, Float64, Int32, Csize_t, Ptr{Float64}, Ptr{Float64}, Ptr{ComplexF64}), a, b, omega, kernel, phase, hyperbolic, n, x, nodes, weights)
end

"""
Sets `value` to a derivative at `x` of f(x) K(`omega` x + `phase`), by Adam and
Adam's `formula`: `f` is differenced with the step `h` > 0, and K exactly, so h
need not resolve K. `kernel` and `hyperbolic` give K, as in oq_simpson.
"""
function oq_leibniz_derivative(f, x, omega, kernel, phase, hyperbolic, formula, h, value)
    @long_ccall(ADDRESSES[56], Int32,
          (Ptr{oq_function}, Float64, Float64, Int32, Float64, Int32, Int32, Float64, Ptr{ComplexF64}), f, x, omega, kernel, phase, hyperbolic, formula, h, value)
end

"""
oq_leibniz_derivative for a derivative of any `order`, from 0 to 20, with `f`, `x`,
`omega`, `kernel`, `phase`, `hyperbolic`, `h` and `value` as there. f is evaluated at
`points` points centred on x: an odd number, greater than order and at most 21.
The error is O(h^p), where p is points - order, rounded up to an even number.
Rounding in f is amplified by h^-order.
"""
function oq_leibniz_nth_derivative(f, x, omega, kernel, phase, hyperbolic, order, points, h, value)
    @long_ccall(ADDRESSES[57], Int32,
          (Ptr{oq_function}, Float64, Float64, Int32, Float64, Int32, Csize_t, Csize_t, Float64, Ptr{ComplexF64}), f, x, omega, kernel, phase, hyperbolic, order, points, h, value)
end

"""
Hurwitz and Zweifel's rule for the integral of f(x) K(omega x) from 0 to
infinity, where K is `kernel` and `omega` is not 0. It suits an analytic `f`
that is even, for the cosine, or odd, for the sine. OQ_EXP takes both rules, so it
asks f to be both: to vanish at 0 with all its derivatives. For any other f the
error falls only as 1 / points^2.

Each of `half_cycles` half cycles has `points` nodes: 2N for their Gauss rule,
or 1. points * half_cycles is at most 2^22. The partial sums are averaged
`averagings` times: at most 1000, and fewer than half_cycles. The error in
`result` is NaN.
"""
function oq_half_cycle(f, omega, kernel, points, half_cycles, averagings, result)
    @long_ccall(ADDRESSES[58], Int32,
          (Ptr{oq_function}, Float64, Int32, Csize_t, Csize_t, Csize_t, Ptr{oq_result}), f, omega, kernel, points, half_cycles, averagings, result)
end

"""
The `n` `nodes` and `weights` of oq_half_cycle, with `omega`, `kernel`,
`points`, `half_cycles` and `averagings` as there. n must be
points * half_cycles for OQ_SIN, points / 2 (rounded down) fewer for OQ_COS, and
the sum of the two for OQ_EXP.
"""
function oq_half_cycle_rule(omega, kernel, points, half_cycles, averagings, n, nodes, weights)
    @long_ccall(ADDRESSES[59], Int32,
          (Float64, Int32, Csize_t, Csize_t, Csize_t, Csize_t, Ptr{Float64}, Ptr{ComplexF64}), omega, kernel, points, half_cycles, averagings, n, nodes, weights)
end

"""
oq_half_cycle, with `f`, `omega` and `kernel` as there, to the tolerance of `options`,
which may be NULL. `points`, `half_cycles` and `averagings`, which may be NULL, get the
rule that gave `result`. Its error is measured as in oq_double_exponential_auto.
options.breaks is not used.
"""
function oq_half_cycle_auto(f, omega, kernel, options, points, half_cycles, averagings, result)
    @long_ccall(ADDRESSES[60], Int32,
          (Ptr{oq_function}, Float64, Int32, Ptr{oq_options}, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{oq_result}), f, omega, kernel, options, points, half_cycles, averagings, result)
end

"""
Lund's sinc rule for the integral of f(x) K(`omega` x) from 0 to infinity, where
K is `kernel`. `f` may be singular at 0. The nodes are asinh(exp(j h)), for j
from -`below` to `above`, each at most 2^21, and `h` > 0.

For an f that decays slowly, Euler's transformation sums the last `euler_terms`
half cycles, at most 1000; pi / (|omega| h) must then be a whole number.
oq_sinc_grid chooses all four. The error in `result` is NaN.
"""
function oq_sinc(f, omega, kernel, h, below, above, euler_terms, result)
    @long_ccall(ADDRESSES[61], Int32,
          (Ptr{oq_function}, Float64, Int32, Float64, Csize_t, Csize_t, Csize_t, Ptr{oq_result}), f, omega, kernel, h, below, above, euler_terms, result)
end

"""
The `n` `nodes` and `weights` of oq_sinc, with `omega`, `kernel`, `h`, `below`,
`above` and `euler_terms` as there. n must be below + above + 1.
"""
function oq_sinc_rule(omega, kernel, h, below, above, euler_terms, n, nodes, weights)
    @long_ccall(ADDRESSES[62], Int32,
          (Float64, Int32, Float64, Csize_t, Csize_t, Csize_t, Csize_t, Ptr{Float64}, Ptr{ComplexF64}), omega, kernel, h, below, above, euler_terms, n, nodes, weights)
end

"""
Sets `h`, `below`, `above` and `euler_terms` to Lund's a priori choice for oq_sinc
at the frequency `omega`. It aims at an error of 10^-`digits`, with digits from
1 to 32, but does not guarantee it, and nothing checks it.

f is of size 1, behaves as x^(`power` - 1) near 0, with power > 0, and is analytic
where |arg sinh x| < `strip` <= pi/2. Far out it behaves as exp(-`decay` x). A
decay of 0 stands for any slower one, and selects Euler's transformation.
"""
function oq_sinc_grid(omega, digits, strip, power, decay, h, below, above, euler_terms)
    @long_ccall(ADDRESSES[63], Int32,
          (Float64, Float64, Float64, Float64, Float64, Ptr{Float64}, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Csize_t}), omega, digits, strip, power, decay, h, below, above, euler_terms)
end

"""
Sets `above` to Lund's practical cut-off for oq_sinc, with `f`, `omega`, `h` and
`euler_terms` as there. Euler's transformation then starts at the first zero of
sin(omega x) past x = 1 where |f| <= `share` |omega| h / pi. share is in (0, 1], for an
f of size 1. The grid is far shorter than oq_sinc_grid's, and nothing checks it.
"""
function oq_sinc_cutoff(f, omega, h, euler_terms, share, above)
    @long_ccall(ADDRESSES[64], Int32,
          (Ptr{oq_function}, Float64, Float64, Csize_t, Float64, Ptr{Csize_t}), f, omega, h, euler_terms, share, above)
end

"""
oq_sinc, with `f` and `kernel` as there and an `omega` that is not 0, to the tolerance
of `options`, which may be NULL. `h`, `below`, `above` and `euler_terms`, which may be
NULL, get the rule that gave `result`. Its error is measured as in
oq_double_exponential_auto. options.breaks is not used.
"""
function oq_sinc_auto(f, omega, kernel, options, h, below, above, euler_terms, result)
    @long_ccall(ADDRESSES[65], Int32,
          (Ptr{oq_function}, Float64, Int32, Ptr{oq_options}, Ptr{Float64}, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{oq_result}), f, omega, kernel, options, h, below, above, euler_terms, result)
end

"""
The double exponential rule for the integral of f(x) K(omega x) from 0 to
infinity, where K is `kernel` and `omega` is not 0. `f` is analytic for x > 0, may
be singular at 0, and may decay slowly. The nodes are the images under `map` of
j h, for j from -`below` to `above`, each at most 2^21, and `h` > 0. The error in
`result` is NaN.
"""
function oq_double_exponential(f, omega, kernel, map, h, below, above, result)
    @long_ccall(ADDRESSES[66], Int32,
          (Ptr{oq_function}, Float64, Int32, Int32, Float64, Csize_t, Csize_t, Ptr{oq_result}), f, omega, kernel, map, h, below, above, result)
end

"""
The `n` `nodes` and `weights` of oq_double_exponential, with `omega`, `kernel`,
`map`, `h`, `below` and `above` as there. n must be below + above + 1, or twice
that for OQ_EXP. Skip a node whose weight is 0: it may have underflowed to 0.
"""
function oq_double_exponential_rule(omega, kernel, map, h, below, above, n, nodes, weights)
    @long_ccall(ADDRESSES[67], Int32,
          (Float64, Int32, Int32, Float64, Csize_t, Csize_t, Csize_t, Ptr{Float64}, Ptr{ComplexF64}), omega, kernel, map, h, below, above, n, nodes, weights)
end

"""
Sets `h` and `below` to Denich and Novati's a priori choice for
oq_double_exponential with `map` and `above`, from 1 to 2^21. `angle`, in (0, pi],
is |arg z| for the pole z of f that is nearest to the positive real axis.
"""
function oq_double_exponential_grid(map, angle, above, h, below)
    @long_ccall(ADDRESSES[68], Int32,
          (Int32, Float64, Csize_t, Ptr{Float64}, Ptr{Csize_t}), map, angle, above, h, below)
end

"""
Sets `error` to Denich and Novati's a priori estimate of the error of
oq_double_exponential, for OQ_COS or OQ_SIN, with `omega`, `map`, `h`, `below` and
`above` as there. |f| is at most `bound` for x > 0. Its nearest singularities are the
simple poles `pole_re` +- i `pole_im`, where its residue has the modulus `residue`.
"""
function oq_double_exponential_estimate(omega, map, h, below, above, bound, pole_re, pole_im, residue, error)
    @long_ccall(ADDRESSES[69], Int32,
          (Float64, Int32, Float64, Csize_t, Csize_t, Float64, Float64, Float64, Float64, Ptr{Float64}), omega, map, h, below, above, bound, pole_re, pole_im, residue, error)
end

"""
oq_double_exponential with OQ_DE_SINH, and `f`, `omega` and `kernel` as there, on a
grid that Denich and Novati's Algorithm 5 chooses for the tolerance of `options`,
which may be NULL. `h` and `above`, which may be NULL, get that grid; below = above.

`pilot`, from 1 to 1000, is the algorithm's N1 (10 to 20 in the paper), and
`stretch`, from 1 to 2, its gamma (1.2). The error in `result` is measured against
finer rules, for one or two thousand evaluations. A grid that misses the tolerance
is refined up to `retries` times, at most 32: 8 is ample, and 0 keeps the paper's
choice, which often gives OQ_NOT_CONVERGED. options.breaks is not used.
"""
function oq_double_exponential_auto(f, omega, kernel, pilot, stretch, retries, options, h, above, result)
    @long_ccall(ADDRESSES[70], Int32,
          (Ptr{oq_function}, Float64, Int32, Csize_t, Float64, Csize_t, Ptr{oq_options}, Ptr{Float64}, Ptr{Csize_t}, Ptr{oq_result}), f, omega, kernel, pilot, stretch, retries, options, h, above, result)
end

"""
One trapezoidal sum (Temme) for the integral of `f` from `a` to `b` > a. Either may
be infinite. The nodes lie (j + `shift`) `h` from the origin, for whole j, with h > 0
and shift in [0, 1). The origin is a, or b if only b is finite, or 0 on the whole
line. If `symmetric` is non-zero, f is even about the middle of the range, which
is then the origin; shift must be 0 or 0.5, and half the nodes are spared.

`f2` and `f4` are the second and fourth derivatives of f; f4 may be NULL, or both.
They do the work of a step half or a third as long, if f is periodic or vanishes
with all its derivatives at both ends. A finite sum has at most 2^22 nodes, and an
infinite one must fall below rounding in 2^20 steps. The error in `result` is NaN.
"""
function oq_trapezoid(f, f2, f4, a, b, h, shift, symmetric, result)
    @long_ccall(ADDRESSES[71], Int32,
          (Ptr{oq_function}, Ptr{oq_function}, Ptr{oq_function}, Float64, Float64, Float64, Float64, Int32, Ptr{oq_result}), f, f2, f4, a, b, h, shift, symmetric, result)
end

"""
oq_trapezoid without derivatives, and `f`, `a`, `b`, `shift` and `symmetric` as there.
The step starts from `h`, shortened to divide a finite range, and is halved until
`result` meets the tolerance of `options`, which may be NULL.

h should be no wider than the narrowest peak of f. On an infinite range f must decay
quickly, and must not rise again once it is negligible. options.breaks is not used.
"""
function oq_trapezoid_auto(f, a, b, h, shift, symmetric, options, result)
    @long_ccall(ADDRESSES[72], Int32,
          (Ptr{oq_function}, Float64, Float64, Float64, Float64, Int32, Ptr{oq_options}, Ptr{oq_result}), f, a, b, h, shift, symmetric, options, result)
end

"""
Denich and Novati's coupled Gauss rule for the integral of
f(x) x^(alpha - 1) exp(-beta x) K(omega x) from 0 to infinity, where K is
`kernel`. `alpha` is in (0, 100], `beta` is positive and `omega` is finite. It is
exact if `f` is a polynomial of degree under 2 * `points`; points is 1 to 100.

The error in `result` is estimated by the averaged Gauss rule. That doubles the
evaluations and may need f a little below 0; if f is not finite at one of those
nodes, the error is NaN.
"""
function oq_coupled_gauss(f, omega, kernel, alpha, beta, points, result)
    @long_ccall(ADDRESSES[73], Int32,
          (Ptr{oq_function}, Float64, Int32, Float64, Float64, Csize_t, Ptr{oq_result}), f, omega, kernel, alpha, beta, points, result)
end

"""
The `n` `nodes` and `weights` of oq_coupled_gauss: its value is the sum of
weights[j] f(nodes[j]). n must be 2 * `points`, or 3 * points if `kernel` is
OQ_EXP. `alpha`, `beta` and `omega` are as there.
"""
function oq_coupled_gauss_rule(omega, kernel, alpha, beta, points, n, nodes, weights)
    @long_ccall(ADDRESSES[74], Int32,
          (Float64, Int32, Float64, Float64, Csize_t, Csize_t, Ptr{Float64}, Ptr{ComplexF64}), omega, kernel, alpha, beta, points, n, nodes, weights)
end

"""
Wu and Wang's first rule, for the integral of f(x) g(K(omega x)) from `a` to
`b` > a. K is `kernel`, OQ_COS or OQ_SIN, and `g` is real, smooth and not negative
on [-1, 1]. It is the Gauss rule of that weight, with `n` nodes (1 to 96), so it is
exact if `f` is a polynomial of degree under 2 n. Its cost does not grow with
`omega`. The error in `result` is NaN.
"""
function oq_composite_gauss(f, g, a, b, omega, kernel, n, result)
    @long_ccall(ADDRESSES[75], Int32,
          (Ptr{oq_function}, Ptr{oq_function}, Float64, Float64, Float64, Int32, Csize_t, Ptr{oq_result}), f, g, a, b, omega, kernel, n, result)
end

"""
The `n` `nodes` and `weights` of oq_composite_gauss: its value is the sum of
weights[j] f(nodes[j]). `g`, `a`, `b`, `omega` and `kernel` are as there.
"""
function oq_composite_gauss_rule(g, a, b, omega, kernel, n, nodes, weights)
    @long_ccall(ADDRESSES[76], Int32,
          (Ptr{oq_function}, Float64, Float64, Float64, Int32, Csize_t, Ptr{Float64}, Ptr{ComplexF64}), g, a, b, omega, kernel, n, nodes, weights)
end

"""
Wu and Wang's second rule, for the integral of f(x) g(K(omega x)) from `a` to
`b` > a. K is `kernel`, OQ_COS or OQ_SIN; `g` is real and smooth on [-1, 1]; `f` is
analytic near the range; |`omega`| (b - a) is at most 1e12.

g(K(omega x)) less its mean gets a Gauss rule of `points` complex nodes (1 to 24),
whose error falls as omega^-(points + 1) if points is even. The mean gets a
Gauss-Legendre rule of `mean_points` nodes (at most 1024; with 0 that part is
left out). The rule does not exist for every omega, and then the status is
OQ_SINGULAR; multiples of 4 are the safest points. The error in `result` is NaN.
"""
function oq_composite_asymptotic(f, g, a, b, omega, kernel, points, mean_points, result)
    @long_ccall(ADDRESSES[77], Int32,
          (Ptr{oq_complex_function}, Ptr{oq_function}, Float64, Float64, Float64, Int32, Csize_t, Csize_t, Ptr{oq_result}), f, g, a, b, omega, kernel, points, mean_points, result)
end

"""
The `n` `nodes` and `weights` of oq_composite_asymptotic: its value is the sum of
weights[j] f(nodes[j]). n must be `points` + `mean_points`, and the nodes for the
mean come last. `g`, `a`, `b`, `omega` and `kernel` are as there.
"""
function oq_composite_asymptotic_rule(g, a, b, omega, kernel, points, mean_points, n, nodes, weights)
    @long_ccall(ADDRESSES[78], Int32,
          (Ptr{oq_function}, Float64, Float64, Float64, Int32, Csize_t, Csize_t, Csize_t, Ptr{ComplexF64}, Ptr{ComplexF64}), g, a, b, omega, kernel, points, mean_points, n, nodes, weights)
end

"""
Evans's or Ehrenmark's rule, as `formula` selects, for the integral of
f(x) K(omega g(x)) from `a` to `b` > a, where K is `kernel`. The range is cut into
`panels` equal panels (1 to 2097152). The real phase `g` may have stationary points,
and `f` may be complex. `omega` is finite. The error in `result` is NaN.
"""
function oq_evans(f, g, a, b, omega, kernel, formula, panels, result)
    @long_ccall(ADDRESSES[79], Int32,
          (Ptr{oq_function}, Ptr{oq_function}, Float64, Float64, Float64, Int32, Int32, Csize_t, Ptr{oq_result}), f, g, a, b, omega, kernel, formula, panels, result)
end

"""
The `n` `nodes` and `weights` of oq_evans: its value is the sum of
weights[j] f(nodes[j]). n must be `panels` + 1 if `formula` is OQ_EVANS_LINEAR,
4 * panels + 1 if it is OQ_EVANS_EHRENMARK_FIVE, and 2 * panels + 1 otherwise.
`g`, `a`, `b`, `omega` and `kernel` are as there.
"""
function oq_evans_rule(g, a, b, omega, kernel, formula, panels, n, nodes, weights)
    @long_ccall(ADDRESSES[80], Int32,
          (Ptr{oq_function}, Float64, Float64, Float64, Int32, Int32, Csize_t, Csize_t, Ptr{Float64}, Ptr{ComplexF64}), g, a, b, omega, kernel, formula, panels, n, nodes, weights)
end

"""
Levin's collocation rule for the integral of f(x) K(omega g(x)) from `a` to
`b` > a, where K is `kernel` and `dg` is the derivative of the real phase `g`. `f` is
evaluated at `n` nodes (at most 64) of `node_set`, which is not OQ_NODES_GIVEN.
If dg has no zero in the range, the error falls as 1/`omega`^2 with
OQ_NODES_LOBATTO, and otherwise as 1/omega. The error in `result` is NaN.
"""
function oq_levin(f, g, dg, a, b, omega, kernel, node_set, n, result)
    @long_ccall(ADDRESSES[81], Int32,
          (Ptr{oq_function}, Ptr{oq_function}, Ptr{oq_function}, Float64, Float64, Float64, Int32, Int32, Csize_t, Ptr{oq_result}), f, g, dg, a, b, omega, kernel, node_set, n, result)
end

"""
The `n` `nodes` and `weights` of oq_levin: its value is the sum of
weights[j] f(nodes[j]). `g`, `dg`, `a`, `b`, `omega`, `kernel` and `node_set` are as there.
"""
function oq_levin_rule(g, dg, a, b, omega, kernel, node_set, n, nodes, weights)
    @long_ccall(ADDRESSES[82], Int32,
          (Ptr{oq_function}, Ptr{oq_function}, Float64, Float64, Float64, Int32, Int32, Csize_t, Ptr{Float64}, Ptr{ComplexF64}), g, dg, a, b, omega, kernel, node_set, n, nodes, weights)
end

"""
Numerical steepest descent for the integral of f(x) K(omega g(x)) from `a` to
`b` > a, where K is `kernel` and `omega` is not zero. `f` and `g` are analytic, g is
real on the real line, and `dg` is its derivative.

`saddles` holds the `n_saddles` (at most 1024) zeros of dg that the deformed path
crosses: all between a and b, and any complex ones near enough to matter (for
OQ_SADDLE_HERMITE, those where |exp(i |omega| g)| < 1). It may be NULL if there
are none. Each end and each saddle gets `points` nodes: at most 64, or 20 if
`formula` is OQ_SADDLE_UNIFORM.

The rule improves as |omega| grows. It is wrong if a singularity of f or g lies
between the range and the paths, and poor if a saddle is within a few
oscillations of an end. A path that cannot be followed gives OQ_SINGULAR. A saddle
that is listed twice, or is found on or near the range and is not listed, gives
OQ_INVALID_ARGUMENT. The error in `result` is NaN.
"""
function oq_steepest_descent(f, g, dg, a, b, omega, kernel, n_saddles, saddles, formula, points, result)
    @long_ccall(ADDRESSES[83], Int32,
          (Ptr{oq_complex_function}, Ptr{oq_complex_function}, Ptr{oq_complex_function}, Float64, Float64, Float64, Int32, Csize_t, Ptr{ComplexF64}, Int32, Csize_t, Ptr{oq_result}), f, g, dg, a, b, omega, kernel, n_saddles, saddles, formula, points, result)
end

"""
The `n` `nodes` and `weights` of oq_steepest_descent: its value is the sum of
weights[j] f(nodes[j]). n must be (2 + `n_saddles`) * `points` if `kernel` is OQ_EXP,
and twice that otherwise. The nodes of `a` come first, then those of `b`, then those
of the `saddles`, which may be NULL if there are none. `g`, `dg`, `omega` and
`formula` are as there.
"""
function oq_steepest_descent_rule(g, dg, a, b, omega, kernel, n_saddles, saddles, formula, points, n, nodes, weights)
    @long_ccall(ADDRESSES[84], Int32,
          (Ptr{oq_complex_function}, Ptr{oq_complex_function}, Float64, Float64, Float64, Int32, Csize_t, Ptr{ComplexF64}, Int32, Csize_t, Csize_t, Ptr{ComplexF64}, Ptr{ComplexF64}), g, dg, a, b, omega, kernel, n_saddles, saddles, formula, points, n, nodes, weights)
end

"""
The integral of f(x) K(omega (x^3/3 - c x)) from -1 to 1, by the rule of Huybrechs,
Kuijlaars and Lejon, whose accuracy is uniform in `c` as the saddles +-sqrt(c)
coalesce. K is `kernel`, `f` is analytic and `omega` is not zero. c is under 1, where
the saddles meet the ends and the rule fails. Each end gets `points` nodes, and the
saddles together as many; points is even, from 2 to 40. The error in `result` is NaN.

The rule is asymptotic, and needs a high frequency: |omega| (1 - c)^2 should be over
about 20. Below that it loses its digits, and nothing says so: use oq_oscillatory.
"""
function oq_cubic_phase(f, omega, kernel, c, points, result)
    @long_ccall(ADDRESSES[85], Int32,
          (Ptr{oq_complex_function}, Float64, Int32, Float64, Csize_t, Ptr{oq_result}), f, omega, kernel, c, points, result)
end

"""
The `n` `nodes` and `weights` of oq_cubic_phase: its value is the sum of
weights[j] f(nodes[j]). n must be 3 * `points` if `kernel` is OQ_EXP, and 6 * points
otherwise. `c` and `omega` are as there.
"""
function oq_cubic_phase_rule(omega, kernel, c, points, n, nodes, weights)
    @long_ccall(ADDRESSES[86], Int32,
          (Float64, Int32, Float64, Csize_t, Csize_t, Ptr{ComplexF64}, Ptr{ComplexF64}), omega, kernel, c, points, n, nodes, weights)
end

"""
The `n` `nodes` and `weights` of the Gauss rule for the integral of
f(z) exp(i (z^3/3 - delta z)) along a contour from infinity at the angle 5 pi/6 to
infinity at pi/6. It is exact if f is a polynomial of degree under 2 n. n is from 1
to 40, and |`delta`| is at most 1e16. For an odd n the rule does not exist at isolated
values of delta from 2.338 up, which give OQ_SINGULAR, and it is poor near them.
"""
function oq_uniform_saddle_rule(delta, n, nodes, weights)
    @long_ccall(ADDRESSES[87], Int32,
          (Float64, Csize_t, Ptr{ComplexF64}, Ptr{ComplexF64}), delta, n, nodes, weights)
end

"""
Sets density[j], for j < n, to the density of `layer` at x[j], a value of its
paper's own variable, in which the density is periodic. A method whose unknowns
are values at nodes gives their trigonometric interpolant.
"""
function oq_layer_density(layer, n, x, density)
    @long_ccall(ADDRESSES[88], Int32,
          (Ptr{oq_layer}, Csize_t, Ptr{Float64}, Ptr{ComplexF64}), layer, n, x, density)
end

"""
Sets u[j], for j < n, to the potential of `layer` at z[j], by its paper's
quadrature formula. That loses its accuracy within a few mesh steps of the
curve, and gives OQ_NOT_FINITE at one of its nodes.
"""
function oq_layer_potential(layer, n, z, u)
    @long_ccall(ADDRESSES[89], Int32,
          (Ptr{oq_layer}, Csize_t, Ptr{ComplexF64}, Ptr{ComplexF64}), layer, n, z, u)
end

"""
Sets `constant` to the constant in the potential of `layer`: its value at
infinity after oq_atkinson_sloan_solve with `bounded` set, and otherwise 0.
"""
function oq_layer_constant(layer, constant)
    @long_ccall(ADDRESSES[90], Int32,
          (Ptr{oq_layer}, Ptr{ComplexF64}), layer, constant)
end

"""
Richardson's extrapolation of density and potential: a new `layer` in which an
error proportional to h^order cancels, for a positive `order`. `coarse` and `fine`
must come from the same call but for a larger n in `fine`. Both may then be freed.
Layers of different curves, methods or degrees are refused. Different data go unseen.
"""
function oq_layer_extrapolate(coarse, fine, order, layer)
    @long_ccall(ADDRESSES[91], Int32,
          (Ptr{oq_layer}, Ptr{oq_layer}, Float64, Ptr{Ptr{oq_layer}}), coarse, fine, order, layer)
end

"""
Sets errors[j], for j < n, to Richardson's estimate of the error in the potential of
`fine` at z[j]: its distance from that of oq_layer_extrapolate, with `coarse` and `order`
as there. It holds once both meshes are fine enough for the error to fall as h^order.
"""
function oq_layer_estimate(coarse, fine, order, n, z, errors)
    @long_ccall(ADDRESSES[92], Int32,
          (Ptr{oq_layer}, Ptr{oq_layer}, Float64, Csize_t, Ptr{ComplexF64}, Ptr{Float64}), coarse, fine, order, n, z, errors)
end

"""
Frees `layer`, which may be NULL.
"""
function oq_layer_free(layer)
    ccall(ADDRESSES[93], Cvoid,
          (Ptr{oq_layer},), layer)
end

"""
Sloan and Burn's quadrature method on the closed `curve`, with n steps (2 to 8192):
    -2 integral_0^1 log|v(x) - v(y)| u(y) dy = f(x),    v(x) = z(2 pi x),
where f is `data`. A `smooth_kernel` m, which may be NULL, adds on the left
2 pi integral_0^1 m(2 pi x, 2 pi y) u(y) dy. `ctx` goes to both callbacks.

The test splines have an even `order` from 2 to 32; 0 stands for 2. The outer rule
has n_points (up to 64) increasing `points` in (0, 1), and as many positive `weights`
that sum to 1. With n_points = 0 both may be NULL, and the rule is the paper's, of
order 3: the points 1/6 and 5/6. A single point, not 1/2, gives plain collocation.

The new `layer` has the density u(x), with nodes k/n, and the potential
-(2/n) sum log|z - v(k/n)| u(k/n).
"""
function oq_sloan_burn_solve(curve, data, smooth_kernel, ctx, n, order, n_points, points, weights, layer)
    @long_ccall(ADDRESSES[94], Int32,
          (Ptr{oq_curve}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Int32, Csize_t, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{oq_layer}}), curve, data, smooth_kernel, ctx, n, order, n_points, points, weights, layer)
end

"""
Bialecki and Yan's rectangular rule on the closed `curve`, with n steps (2 to 8192):
    -integral_0^2pi log|z(t) - z(s)| w(s) ds = g(t),
where g is `data`, called with `ctx`.

The new `layer` has the density w(t), with nodes kh and h = 2 pi / n, and the
potential -h sum log|z - z(kh)| w(kh). Both are of order 3, and of order 5 after
oq_layer_extrapolate with order 3.
"""
function oq_bialecki_yan_solve(curve, data, ctx, n, layer)
    @long_ccall(ADDRESSES[95], Int32,
          (Ptr{oq_curve}, Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Ptr{Ptr{oq_layer}}), curve, data, ctx, n, layer)
end

"""
McLean's spline collocation on the closed `curve`, with n steps (2 to 8192):
    integral_0^1 log(omega / |v(x) - v(y)|) u(y) dy = f(x),    v(x) = z(2 pi x),
where f is `data`, called with `ctx`. `omega` is positive, and not the curve's
capacity. `method`, from 1 to 6, numbers the rows of the paper's Table 1: constant,
linear, quadratic (3 and 4) and cubic (5 and 6) splines.

The new `layer` has the spline u(x) as its density. Its potential is the same
integral by the method's own rule, of order 3 for methods 1 and 2, and else 5.
"""
function oq_mclean_solve(curve, data, ctx, omega, n, method, layer)
    @long_ccall(ADDRESSES[96], Int32,
          (Ptr{oq_curve}, Ptr{Cvoid}, Ptr{Cvoid}, Float64, Csize_t, Int32, Ptr{Ptr{oq_layer}}), curve, data, ctx, omega, n, method, layer)
end

"""
McLean's modified method: `curve`, `data`, `ctx`, `omega`, n, `method` and `layer` are
as in oq_mclean_solve, but no correction term is added. Instead the cells that
touch a collocation point, and `reach` more on either side, are integrated exactly.
Any `reach` from n/2 on gives collocation with exact integration. The potential
takes six Gauss points a cell.
"""
function oq_mclean_solve_modified(curve, data, ctx, omega, n, method, reach, layer)
    @long_ccall(ADDRESSES[97], Int32,
          (Ptr{oq_curve}, Ptr{Cvoid}, Ptr{Cvoid}, Float64, Csize_t, Int32, Csize_t, Ptr{Ptr{oq_layer}}), curve, data, ctx, omega, n, method, reach, layer)
end

"""
Reichel and Yan's method for a periodic pseudodifferential equation, in O(n^2) time:
    (A w)(s) + integral_0^2pi b(s, t) w(t) dt = f(s),
where b is `smooth_kernel`, called with `ctx`; NULL stands for 0. A multiplies exp(imt) by
a_plus m^beta if m > 0, by a_minus |m|^beta if m < 0, and by a_zero if m = 0.
Each of the three points to one number; only `a_zero` may point to 0.

Sets w[k] to the solution at 2 pi k / n, for k < n, with n from 2 to 8192. The
iteration is preconditioned on the 2d lowest frequencies: `d` is at most n/2, and 0
stands for n^(2/3) / 2. Where it stalls or diverges, d is doubled. It ends when the
residual's root mean square meets the tolerances of `options` (which may be NULL),
relative to that of `f`; they say nothing of the error that n leaves. `iterations`
and `last_d`, which may be NULL, get the number of corrections and the last d.
"""
function oq_reichel_yan_solve(f, smooth_kernel, ctx, beta, a_plus, a_minus, a_zero, n, d, options, iterations, last_d, w)
    @long_ccall(ADDRESSES[98], Int32,
          (Ptr{oq_function}, Ptr{Cvoid}, Ptr{Cvoid}, Float64, Ptr{ComplexF64}, Ptr{ComplexF64}, Ptr{ComplexF64}, Csize_t, Csize_t, Ptr{oq_options}, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{ComplexF64}), f, smooth_kernel, ctx, beta, a_plus, a_minus, a_zero, n, d, options, iterations, last_d, w)
end

"""
Reichel and Yan's method on the closed `curve`:
    -(1/pi) integral_0^2pi log|z(s) - z(t)| w(t) dt = f(s),
where f is `data`, called with `ctx`. n, `d`, `options`, `iterations` and `last_d`
are as in oq_reichel_yan_solve, and the last three of these may be NULL.

The new `layer` has the density w(t), with nodes kh and h = 2 pi / n, and the
potential -(2/n) sum log|z - z(kh)| w(kh). Free it after OQ_NOT_CONVERGED too.
"""
function oq_reichel_yan_solve_laplace(curve, data, ctx, n, d, options, iterations, last_d, layer)
    @long_ccall(ADDRESSES[99], Int32,
          (Ptr{oq_curve}, Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Csize_t, Ptr{oq_options}, Ptr{Csize_t}, Ptr{Csize_t}, Ptr{Ptr{oq_layer}}), curve, data, ctx, n, d, options, iterations, last_d, layer)
end

"""
Atkinson and Sloan's discrete Galerkin method on the open arc `curve`, with cosine
polynomials of degree n (1 to 8192):
    integral_0^pi rho(y) log|a(x) - a(y)| dy = h(x),    a(x) = z(cos x),
where h is `data`, called with `ctx`. If `bounded` is non-zero, the density has zero
total and a constant is added on the left, so the potential is bounded at infinity.

The new `layer` has the density rho(x). Its potential is the left side by the
trapezoidal rule with the q + 1 nodes 2 pi j / (2q + 1). q is at most 1048576, and
0 stands for n; points near the arc need more.
"""
function oq_atkinson_sloan_solve(curve, data, ctx, n, q, bounded, layer)
    @long_ccall(ADDRESSES[100], Int32,
          (Ptr{oq_curve}, Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Csize_t, Int32, Ptr{Ptr{oq_layer}}), curve, data, ctx, n, q, bounded, layer)
end

"""
Sets `capacity` to the logarithmic capacity of the open arc `curve`, by Atkinson and
Sloan's method of degree n (1 to 8192). The capacity may be 1.
"""
function oq_atkinson_sloan_capacity(curve, n, capacity)
    @long_ccall(ADDRESSES[101], Int32,
          (Ptr{oq_curve}, Csize_t, Ptr{Float64}), curve, n, capacity)
end

"""
Dominguez's methods on the open arc `curve`, with n steps (2 to 8192):
    integral_0^1 G(|a(x) - a(y)|) psi(y) dy = f(x),    a(x) = z(cos 2 pi x),
where f is `data`, called with `ctx`. G(r) is (i/4) H0(kr), with k = k_re + i k_im
and k_im >= 0, or -log(r) / (2 pi) if k is zero.

`degree` -1 is the quadrature method, and 0 to 7 are collocation with splines of that
degree. The equation is met at x = (j + epsilon) / n, with `epsilon` in (-1/2, 1/2].
Unstable values are refused: 0 for an even degree, 1/2 for an odd one, both for -1.

The new `layer` has the density psi(x), and the integral above as its potential.
That is of order 3 for quadrature with epsilon = 1/6, and of orders 4 and 5 for
degrees 0 and 1 with epsilon = 0.230829650252138.
"""
function oq_dominguez_solve(curve, data, ctx, k_re, k_im, n, degree, epsilon, layer)
    @long_ccall(ADDRESSES[102], Int32,
          (Ptr{oq_curve}, Ptr{Cvoid}, Ptr{Cvoid}, Float64, Float64, Csize_t, Int32, Float64, Ptr{Ptr{oq_layer}}), curve, data, ctx, k_re, k_im, n, degree, epsilon, layer)
end
