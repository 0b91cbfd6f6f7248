# Written from src/ffi by `make generate`.

const FUNCTIONS = [
    :oq_status_name,
    :oq_last_error,
    :oq_version,
    :oq_instruction_set,
    :oq_options_init,
    :oq_spectrum_from_samples,
    :oq_spectrum_at,
    :oq_spectrum_grid,
    :oq_spectrum_free,
    :oq_log_sum,
    :oq_layer_density,
    :oq_layer_potential,
    :oq_layer_constant,
    :oq_layer_extrapolate,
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
A single-layer density found by a named method, with its paper's formula for
the potential. Immutable, and safe to evaluate from many threads.

Each method solves its paper's equation on the mesh it is given, and has no
error estimate. A curve of logarithmic capacity 1 gives OQ_SINGULAR, unless a
wavenumber, an extra kernel or another omega makes the equation regular.
"""
abstract type oq_layer end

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
end

"""
Samples of a function. Set exactly one of `real` and `values`. With `x` NULL the
samples are evenly spaced from `a` to `b`, both ends included; otherwise `x`
increases and `a` and `b` are not read. The arrays are not kept.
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
A smooth kernel of period 2 pi in each variable, of which `t` is the one
integrated over. Sets b[j] to its value at (s[j], t), for j < n, and returns 0.
Any other return value stops the call with OQ_ABORTED. `ctx` is the caller's own.
"""
const oq_smooth_kernel_fn = Ptr{Cvoid}

"""
The oscillating factor K of an integrand: OQ_EXP, OQ_COS or OQ_SIN.
"""
const oq_kernel = Int32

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
The name of `status`, such as "OQ_OK", or "unknown status". Never NULL.
"""
function oq_status_name(status)
    ccall(ADDRESSES[:oq_status_name], Ptr{Cchar},
          (Int32,), status)
end

"""
Why this thread's last call did not return OQ_OK: the argument and its value,
or the abscissa, and what to try. Empty after a success, and never NULL.
The thread's next call overwrites it; the `_free` functions do not.
"""
function oq_last_error()
    ccall(ADDRESSES[:oq_last_error], Ptr{Cchar},
          ())
end

"""
The library's version, as "major.minor.patch".
"""
function oq_version()
    ccall(ADDRESSES[:oq_version], Ptr{Cchar},
          ())
end

"""
The instruction set in use: "avx512", "avx2", "neon" or "scalar". It is the
machine's best, unless the environment variable OQ_SIMD is "avx2" or "scalar".
"""
function oq_instruction_set()
    ccall(ADDRESSES[:oq_instruction_set], Ptr{Cchar},
          ())
end

"""
Sets `options` to the defaults. `size` is `sizeof(oq_options)`.
"""
function oq_options_init(options, size)
    ccall(ADDRESSES[:oq_options_init], Int32,
          (Ptr{oq_options}, Csize_t), options, size)
end

"""
Sets `*spectrum` to the exact transform of the piecewise-polynomial interpolant
of `samples`, or to NULL on failure. `order` is 2 (linear), 4 (cubic), 6 or 8;
0 stands for 4. `options` may be NULL; only its `threads` has an effect, here and
when the spectrum is evaluated. Release the spectrum with oq_spectrum_free.
"""
function oq_spectrum_from_samples(samples, order, options, spectrum)
    ccall(ADDRESSES[:oq_spectrum_from_samples], Int32,
          (Ptr{oq_samples}, Int32, Ptr{oq_options}, Ptr{Ptr{oq_spectrum}}), samples, order, options, spectrum)
end

"""
Sets values[j] to `spectrum` at omega[j], and errors[j] to an estimate of its
error, for j < `n`. For samples, that is the distance to the transform of the
function that was sampled. `omega` holds finite numbers of either sign, in any
order. `errors` may be NULL. `values` and `errors` must not overlap `omega`.
"""
function oq_spectrum_at(spectrum, n, omega, values, errors)
    ccall(ADDRESSES[:oq_spectrum_at], Int32,
          (Ptr{oq_spectrum}, Csize_t, Ptr{Float64}, Ptr{ComplexF64}, Ptr{Float64}), spectrum, n, omega, values, errors)
end

"""
As oq_spectrum_at, for `spectrum` at the `n` frequencies `omega0` + j * `step`,
j = 0 .. n - 1. `values` has n elements, and so has `errors` unless it is NULL.
Even samples may be summed at frequencies a few roundings from these, so that an
FFT can do it; `errors` covers the difference.
"""
function oq_spectrum_grid(spectrum, omega0, step, n, values, errors)
    ccall(ADDRESSES[:oq_spectrum_grid], Int32,
          (Ptr{oq_spectrum}, Float64, Float64, Csize_t, Ptr{ComplexF64}, Ptr{Float64}), spectrum, omega0, step, n, values, errors)
end

"""
Frees `spectrum`, which may be NULL.
"""
function oq_spectrum_free(spectrum)
    ccall(ADDRESSES[:oq_spectrum_free], Cvoid,
          (Ptr{oq_spectrum},), spectrum)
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
    ccall(ADDRESSES[:oq_log_sum], Int32,
          (Csize_t, Ptr{ComplexF64}, Ptr{ComplexF64}, Csize_t, Ptr{ComplexF64}, Ptr{oq_options}, Ptr{ComplexF64}, Ptr{ComplexF64}, Ptr{ComplexF64}), n_sources, sources, charges, n_targets, targets, options, u, ux, uy)
end

"""
Sets density[j], for j < n, to the density of `layer` at x[j], a value of its
paper's own variable, in which the density is periodic. A method whose unknowns
are values at nodes gives their trigonometric interpolant.
"""
function oq_layer_density(layer, n, x, density)
    ccall(ADDRESSES[:oq_layer_density], Int32,
          (Ptr{oq_layer}, Csize_t, Ptr{Float64}, Ptr{ComplexF64}), layer, n, x, density)
end

"""
Sets u[j], for j < n, to the potential of `layer` at z[j], by its paper's
quadrature formula. That loses its accuracy within a few mesh steps of the
curve, and gives OQ_NOT_FINITE at one of its nodes.
"""
function oq_layer_potential(layer, n, z, u)
    ccall(ADDRESSES[:oq_layer_potential], Int32,
          (Ptr{oq_layer}, Csize_t, Ptr{ComplexF64}, Ptr{ComplexF64}), layer, n, z, u)
end

"""
Sets `constant` to the constant in the potential of `layer`: its value at
infinity after oq_atkinson_sloan_solve with `bounded` set, and otherwise 0.
"""
function oq_layer_constant(layer, constant)
    ccall(ADDRESSES[:oq_layer_constant], Int32,
          (Ptr{oq_layer}, Ptr{ComplexF64}), layer, constant)
end

"""
Richardson's extrapolation of density and potential: a new `layer` in which an
error proportional to h^order cancels, for a positive `order`. `coarse` and `fine`
must come from the same call but for a larger n in `fine`. Both may then be freed.
"""
function oq_layer_extrapolate(coarse, fine, order, layer)
    ccall(ADDRESSES[:oq_layer_extrapolate], Int32,
          (Ptr{oq_layer}, Ptr{oq_layer}, Float64, Ptr{Ptr{oq_layer}}), coarse, fine, order, layer)
end

"""
Frees `layer`, which may be NULL.
"""
function oq_layer_free(layer)
    ccall(ADDRESSES[:oq_layer_free], Cvoid,
          (Ptr{oq_layer},), layer)
end

"""
Sloan and Burn's quadrature method on the closed `curve`, with n steps (2 to 8192):
    -2 integral_0^1 log|v(x) - v(y)| u(y) dy = f(x),    v(x) = z(2 pi x),
where f is `data`. A `kernel` m, which may be NULL, adds on the left
2 pi integral_0^1 m(2 pi x, 2 pi y) u(y) dy. `ctx` goes to both callbacks.

The test splines have an even `order` from 2 to 32; 0 stands for 2. The outer rule
has n_points (up to 64) increasing `points` in (0, 1), and as many positive `weights`
that sum to 1. With n_points = 0 both may be NULL, and the rule is the paper's, of
order 3: the points 1/6 and 5/6. A single point, not 1/2, gives plain collocation.

The new `layer` has the density u(x), with nodes k/n, and the potential
-(2/n) sum log|z - v(k/n)| u(k/n).
"""
function oq_sloan_burn_solve(curve, data, kernel, ctx, n, order, n_points, points, weights, layer)
    ccall(ADDRESSES[:oq_sloan_burn_solve], Int32,
          (Ptr{oq_curve}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Int32, Csize_t, Ptr{Float64}, Ptr{Float64}, Ptr{Ptr{oq_layer}}), curve, data, kernel, ctx, n, order, n_points, points, weights, layer)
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
    ccall(ADDRESSES[:oq_bialecki_yan_solve], Int32,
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
    ccall(ADDRESSES[:oq_mclean_solve], Int32,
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
    ccall(ADDRESSES[:oq_mclean_solve_modified], Int32,
          (Ptr{oq_curve}, Ptr{Cvoid}, Ptr{Cvoid}, Float64, Csize_t, Int32, Csize_t, Ptr{Ptr{oq_layer}}), curve, data, ctx, omega, n, method, reach, layer)
end

"""
Reichel and Yan's method for a periodic pseudodifferential equation, in O(n^2) time:
    (A w)(s) + integral_0^2pi b(s, t) w(t) dt = f(s),
where b is `kernel`, called with `ctx`; NULL stands for 0. A multiplies exp(imt) by
a_plus m^beta if m > 0, by a_minus |m|^beta if m < 0, and by a_zero if m = 0.
Each of the three points to one number; only `a_zero` may point to 0.

Sets w[k] to the solution at 2 pi k / n, for k < n, with n from 2 to 8192. The
iteration is preconditioned on the 2d lowest frequencies: `d` is at most n/2, and 0
stands for n^(2/3) / 2. Where it stalls or diverges, d is doubled. It ends when the
residual's root mean square meets the tolerances of `options` (which may be NULL),
relative to that of `f`; they say nothing of the error that n leaves. `iterations`
and `last_d`, which may be NULL, get the number of corrections and the last d.
"""
function oq_reichel_yan_solve(f, kernel, ctx, beta, a_plus, a_minus, a_zero, n, d, options, w, iterations, last_d)
    ccall(ADDRESSES[:oq_reichel_yan_solve], Int32,
          (Ptr{oq_function}, Ptr{Cvoid}, Ptr{Cvoid}, Float64, Ptr{ComplexF64}, Ptr{ComplexF64}, Ptr{ComplexF64}, Csize_t, Csize_t, Ptr{oq_options}, Ptr{ComplexF64}, Ptr{Csize_t}, Ptr{Csize_t}), f, kernel, ctx, beta, a_plus, a_minus, a_zero, n, d, options, w, iterations, last_d)
end

"""
Reichel and Yan's method on the closed `curve`:
    -(1/pi) integral_0^2pi log|z(s) - z(t)| w(t) dt = f(s),
where f is `data`, called with `ctx`. n, `d`, `options`, `iterations` and `last_d`
are as in oq_reichel_yan_solve, and the last three may be NULL.

The new `layer` has the density w(t), with nodes kh and h = 2 pi / n, and the
potential -(2/n) sum log|z - z(kh)| w(kh). Free it after OQ_NOT_CONVERGED too.
"""
function oq_reichel_yan_solve_laplace(curve, data, ctx, n, d, options, layer, iterations, last_d)
    ccall(ADDRESSES[:oq_reichel_yan_solve_laplace], Int32,
          (Ptr{oq_curve}, Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Csize_t, Ptr{oq_options}, Ptr{Ptr{oq_layer}}, Ptr{Csize_t}, Ptr{Csize_t}), curve, data, ctx, n, d, options, layer, iterations, last_d)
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
    ccall(ADDRESSES[:oq_atkinson_sloan_solve], Int32,
          (Ptr{oq_curve}, Ptr{Cvoid}, Ptr{Cvoid}, Csize_t, Csize_t, Int32, Ptr{Ptr{oq_layer}}), curve, data, ctx, n, q, bounded, layer)
end

"""
Sets `capacity` to the logarithmic capacity of the open arc `curve`, by Atkinson and
Sloan's method of degree n (1 to 8192). The capacity may be 1.
"""
function oq_atkinson_sloan_capacity(curve, n, capacity)
    ccall(ADDRESSES[:oq_atkinson_sloan_capacity], Int32,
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
    ccall(ADDRESSES[:oq_dominguez_solve], Int32,
          (Ptr{oq_curve}, Ptr{Cvoid}, Ptr{Cvoid}, Float64, Float64, Csize_t, Int32, Float64, Ptr{Ptr{oq_layer}}), curve, data, ctx, k_re, k_im, n, degree, epsilon, layer)
end
