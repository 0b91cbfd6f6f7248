# Measured tables.

export table_spectrum

"""
    F = table_spectrum(x, y; sigma=nothing, to_zero=false, to_infinity=false, threads)

The [`Spectrum`](@ref) of the function behind a table. Rows come in any order, rows at the same `x`
are repeated measurements, and a row that holds `NaN` or `missing` is left out. `sigma` is the
standard error of each row, or one for all; without it the noise is estimated. `to_zero` and
`to_infinity` continue the table by laws fitted to its ends, and log a warning if none fits.

    x = 10 .^ range(-2, 3; length=200)
    values, errors = with_errors(table_spectrum(x, x .^ -0.5; to_zero=true, to_infinity=true), 1:10)
"""
function table_spectrum(x::AbstractVector, y::AbstractVector; sigma=nothing, to_zero::Bool=false,
                        to_infinity::Bool=false, threads::Integer=0)
    length(x) == length(y) || throw(DimensionMismatch("$(length(x)) points x, but $(length(y)) values"))
    sigma isa Real && (sigma = fill(sigma, length(x)))
    if sigma !== nothing && length(sigma) != length(x)
        throw(DimensionMismatch("$(length(x)) points x, but $(length(sigma)) of sigma"))
    end
    is_real = !any(value -> value isa Complex, y)
    points, values = column(Float64, x), column(is_real ? Float64 : ComplexF64, y)
    extension = to_zero * C.OQ_EXTEND_TO_ZERO + to_infinity * C.OQ_EXTEND_TO_INFINITY
    GC.@preserve points values begin
        described = C.oq_samples(length(values), is_real ? pointer(values) : C_NULL, is_real ? C_NULL : pointer(values),
                                 pointer(points), 0, 0)
        errors = sigma === nothing ? nothing : column(Float64, sigma)
        Spectrum(C.oq_spectrum_from_table, (Ref(described), errors, extension, Options(; threads=threads)))
    end
end

"A dense copy, with NaN for what is missing."
column(::Type{T}, numbers) where {T} = T[coalesce(number, NaN) for number in numbers]
