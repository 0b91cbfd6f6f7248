"""
    Spectrum(f, a, b; rtol=1e-10, atol=0, maxevals, breaks, threads)
    Spectrum(samples, a, b; order=4, threads)
    Spectrum(x, samples; order=4, threads)

`F(ω)`, the integral of `f(x) * cis(ω * x)` from `a` to `b`, built once for any number of
frequencies. `rtol` is relative to the largest `abs(F(ω))`. In place of `f` it takes samples, evenly
spaced from `a` to `b` or at the increasing points `x`, and transforms their interpolant of
`order` 2, 4, 6 or 8. If `f` returns an array or a tuple, the result is one of spectra.

Call it as `F(ω)` or `F.(ωs)`, from any number of threads. An array takes one call of the
library, and a range goes faster still if its elements are evenly spaced to Float64's rounding.
See also [`with_errors`](@ref).

    F = Spectrum(t -> exp(-t^2), -8, 8)
    F.(0:0.01:100)
"""
mutable struct Spectrum <: Evaluable
    pointer::Ptr{C.oq_spectrum}

    Spectrum(pointer::Ptr{C.oq_spectrum}) = owned(new(pointer), C.oq_spectrum_free)
end

Spectrum(c_function::Function, arguments::Tuple) = Spectrum(output(Ptr{C.oq_spectrum}, c_function, arguments...))

function Spectrum(f, a::Real, b::Real; options...)
    amplitude, settings = Callback(f; admits_many=true), Options(; options...)
    spectrum = Spectrum(C.oq_spectrum_from_function, (amplitude, a, b, settings))
    is_many(amplitude, a, b) ? spectra_of_many(many(amplitude, a), a, b, settings) : spectrum
end

Spectrum(samples::AbstractVector{<:Number}, a::Real, b::Real; keywords...) = sampled(nothing, samples, a, b; keywords...)

function Spectrum(x::AbstractVector{<:Real}, samples::AbstractVector{<:Number}; keywords...)
    length(x) == length(samples) || throw(DimensionMismatch("$(length(x)) points x, but $(length(samples)) samples"))
    sampled(dense(Float64, x), samples, 0, 0; keywords...)
end

function sampled(x, samples, a, b; order::Integer=0, threads::Integer=0)
    is_real = eltype(samples) <: Real
    values = dense(is_real ? Float64 : ComplexF64, samples)
    GC.@preserve x values begin
        described = C.oq_samples(length(values), is_real ? pointer(values) : C_NULL, is_real ? C_NULL : pointer(values),
                                 x === nothing ? C_NULL : pointer(x), a, b)
        Spectrum(C.oq_spectrum_from_samples, (Ref(described), order, Options(; threads=threads)))
    end
end

"""
Whether each element lies within a relative `slack` of `first(ω) + j * step(ω)`, in exact arithmetic.
Those of a Float32 range do not, nor those near 0 of a range that starts far from it.
"""
is_grid(ω, slack) = false
function is_grid(ω::AbstractRange, slack)
    isempty(ω) && return false
    start, spacing = Float64(first(ω)), Float64(step(ω))
    all(enumerate(ω)) do (j, element)
        abs(fma(j - 1, spacing, start - Float64(element))) <= slack * abs(element)
    end
end

# Values may be off by the rounding that a frequency has anyway. Estimates, which leave that out, may not.
grid_slack(errors) = errors === nothing ? 4eps() : 0.0

function evaluate(spectrum::Spectrum, ω::AbstractArray{<:Real}, errors)
    values = Array{ComplexF64}(undef, size(ω))
    if is_grid(ω, grid_slack(errors))
        call(C.oq_spectrum_grid, spectrum, first(ω), step(ω), length(ω), values, errors)
    else
        call(C.oq_spectrum_at, spectrum, length(ω), dense(Float64, ω), values, errors)
    end
    values
end

(spectrum::Spectrum)(ω::AbstractArray) = evaluate(spectrum, real_points(ω), nothing)
(spectrum::Spectrum)(ω::Real) = spectrum([ω])[1]

real_points(ω::AbstractArray{<:Real}) = ω
real_points(ω::AbstractArray) = dense(Float64, ω)

"""
    values, errors = with_errors(spectrum, ω)

The [`Spectrum`](@ref) at a frequency or an array of them, and an estimate of each value's error.
"""
function with_errors(spectrum::Spectrum, ω::AbstractArray)
    errors = Array{Float64}(undef, size(ω))
    evaluate(spectrum, real_points(ω), errors), errors
end

with_errors(spectrum::Spectrum, ω::Real) = map(first, with_errors(spectrum, [ω]))
