kernel_code(::typeof(cis)) = C.OQ_EXP
kernel_code(::typeof(cos)) = C.OQ_COS
kernel_code(::typeof(sin)) = C.OQ_SIN
kernel_code(kernel) = throw(ArgumentError("kernel = $kernel is none of cis, cos and sin"))

"""
    value, error = OscQuad.integral(c_function, arguments...)

[`OscQuad.call`](@ref) for a function whose last argument is an `oq_result *`, which is left out.
`error` is NaN from a rule that has no estimate.
"""
function integral(c_function::F, arguments::Vararg{Any,N}) where {F,N}
    result = output(C.oq_result, c_function, arguments...)
    result.value, result.error
end

"The integral as a real number, if both its amplitude and its kernel are real."
narrowed((value, estimate), amplitude::Callback, kernel) = (kernel !== cis && amplitude.real ? real(value) : value, estimate)

"""
    value, error = fourier(f, a, b, ω; kernel=cis, rtol=1e-10, atol=0, maxevals, breaks)

The integral of `f(x) * kernel(ω * x)` from `a` to `b`, and an estimate of its error. Either limit
may be infinite. `kernel` is `cis`, `cos` or `sin`, and `value` is real if `f` and the kernel are.
[`OscQuad.Options`](@ref) describes the other keywords.

If `f` returns an array or a tuple, `value` and `error` have its shape, and each component meets the
tolerance by itself. See also [`fourier!`](@ref).

Throws an [`OscQuadError`](@ref) if there is no answer, as for a divergent integral. If the
tolerance is not met, it logs a warning and returns the best answer found.

    value, error = fourier(x -> 1 / (1 + x^2), 0, Inf, 3; kernel=cos)
"""
function fourier(f::F, a::Real, b::Real, ω::Real; kernel::K=cis, options...) where {F,K}
    amplitude, settings = Callback(f; admits_many=true), Options(; options...)
    result = integral(C.oq_fourier, amplitude, a, b, ω, kernel_code(kernel), settings)
    is_many(amplitude, a, b) && return fourier_of_many(many(amplitude, a), a, b, ω, kernel, settings)
    narrowed(result, amplitude, kernel)
end

"""
    value, error = oscillatory(f, g, a, b, ω; kernel=cis, rtol=1e-10, atol=0, maxevals, breaks)

The integral of `f(x) * kernel(ω * g(x))` from `a` to `b`, for a real phase `g`. It needs neither
the derivative of `g` nor its stationary points, and is otherwise like [`fourier`](@ref).
"""
function oscillatory(f::F, g::G, a::Real, b::Real, ω::Real; kernel::K=cis, options...) where {F,G,K}
    amplitude = Callback(f)
    result = integral(C.oq_oscillatory, amplitude, Callback(g), a, b, ω, kernel_code(kernel), Options(; options...))
    narrowed(result, amplitude, kernel)
end

"""
    y, dy = solve_ode(g, t0, y0, dy0, times; rtol=1e-10, atol=0, maxevals, breaks)

The solution of `y'' + g(t) y = 0` and its derivative at `times`, which lead away from `t0` in
order, given the values `y0` and `dy0` at `t0`.
"""
function solve_ode(g, t0::Real, y0::Real, dy0::Real, times::AbstractVector{<:Real}; options...)
    t = dense(Float64, times)
    y, dy = similar(t), similar(t)
    call(C.oq_ode_solve, Callback(g), t0, y0, dy0, length(t), t, Options(; options...), y, dy)
    y, dy
end
