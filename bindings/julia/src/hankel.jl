# Bessel kernels.

export hankel, hankel_with_errors

bessel_code(spherical::Bool) = spherical ? C.OQ_BESSEL_SPHERICAL : C.OQ_BESSEL_J

"""
    value, error = hankel(f, a, b, ω; order=0, spherical=false, rtol=1e-10, atol=0, maxevals, breaks)

The integral of `f(x) * B(ω * x)` from `a` to `b`, where `B` is the Bessel function J of this
`order`, or the `spherical` j. No factor `x` is implied. The limits and `ω` must not be negative;
the rest is as for [`fourier`](@ref).

    value, error = hankel(x -> x / (1 + x^2), 0, Inf, 3)
"""
function hankel(f::F, a::Real, b::Real, ω::Real; order::Real=0, spherical::Bool=false, options...) where {F}
    amplitude = Callback(f)
    value, estimate = integral(C.oq_hankel, amplitude, a, b, ω, bessel_code(spherical), order, Options(; options...))
    amplitude.real ? real(value) : value, estimate
end

"""
    values = hankel(spectrum, ω; order=0, spherical=false)

The integral of `f(x) * B(ω * x)`, at a frequency or an array of them, for the `f` that a
[`Spectrum`](@ref) holds. `B` is the Bessel function J of this `order`, or the `spherical` j.
See also [`hankel_with_errors`](@ref).

    F = Spectrum(x -> x * exp(-x^2 / 2), 0, Inf)
    hankel(F, 0:0.1:5)
"""
hankel(spectrum::Spectrum, ω::AbstractArray; keywords...) = hankel_values(spectrum, ω, nothing; keywords...)
hankel(spectrum::Spectrum, ω::Real; keywords...) = hankel(spectrum, [ω]; keywords...)[1]

"""
    values, errors = hankel_with_errors(spectrum, ω; order=0, spherical=false)

[`hankel`](@ref) of a [`Spectrum`](@ref), and an estimate of each value's error.
"""
function hankel_with_errors(spectrum::Spectrum, ω::AbstractArray; keywords...)
    errors = Array{Float64}(undef, size(ω))
    hankel_values(spectrum, ω, errors; keywords...), errors
end

hankel_with_errors(spectrum::Spectrum, ω::Real; keywords...) = map(first, hankel_with_errors(spectrum, [ω]; keywords...))

function hankel_values(spectrum, ω, errors; order::Real=0, spherical::Bool=false)
    values = Array{ComplexF64}(undef, size(ω))
    call(C.oq_spectrum_hankel, spectrum, bessel_code(spherical), order, length(ω), dense(Float64, ω), values, errors)
    values
end
