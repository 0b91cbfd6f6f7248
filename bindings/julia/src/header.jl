# Written from src/ffi by `make generate`.

const FUNCTIONS = [
    :oq_status_name,
    :oq_last_error,
    :oq_version,
    :oq_instruction_set,
    :oq_options_init,
    :oq_log_sum,
]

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
