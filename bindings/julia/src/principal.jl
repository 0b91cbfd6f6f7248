# Principal values.

export principal_value

"""
    value, error = principal_value(f, a, b, pole, ω=0; kernel=cis, rtol=1e-10, atol=0, maxevals, breaks)

The principal value of the integral of `f(x) * kernel(ω * x) / (x - pole)` from `a` to `b`, and an
estimate of its error. It is otherwise like [`fourier`](@ref). With no `ω`, `value` is real if `f` is.

    value, error = principal_value(x -> 1 / (1 + x^2), -Inf, Inf, 2)
"""
function principal_value(f::F, a::Real, b::Real, pole::Real, ω::Real; kernel::K=cis, options...) where {F,K}
    amplitude = Callback(f)
    result = integral(C.oq_principal_value, amplitude, a, b, pole, ω, kernel_code(kernel), Options(; options...))
    narrowed(result, amplitude, kernel)
end

principal_value(f::F, a::Real, b::Real, pole::Real; options...) where {F} = principal_value(f, a, b, pole, 0; kernel=cos, options...)

"""
    values, errors = principal_value(spectrum, poles)

The principal value of the integral of `f(x) / (x - pole)` at a pole or an array of them, for the `f`
and the range of a [`Spectrum`](@ref). Where there is none, it logs a warning and gives NaN.
"""
function principal_value(spectrum::Spectrum, poles::AbstractArray{<:Real})
    values, errors = Array{ComplexF64}(undef, size(poles)), Array{Float64}(undef, size(poles))
    call(C.oq_spectrum_principal_value, spectrum, length(poles), dense(Float64, poles), values, errors)
    values, errors
end

principal_value(spectrum::Spectrum, pole::Real) = map(first, principal_value(spectrum, [pole]))
