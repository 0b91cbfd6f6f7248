# Bessel kernels.

export hankel, hankel_with_errors

bessel_code(spherical::Bool) = spherical ? C.OQ_BESSEL_SPHERICAL : C.OQ_BESSEL_J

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
