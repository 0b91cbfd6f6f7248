# Many amplitudes from one computation. A call begins as for one amplitude, and starts again here if
# the first value is an array or a tuple. So a scalar function is never evaluated just to be looked at.

export fourier!

"A function whose values all have the shape of `sample`."
struct Many{F,S}
    f::F
    sample::S
end

"Whether the function gives many components. Over an empty range it was never called, and only its type can tell."
@inline is_many(amplitude::Callback, a, b) = has_many(amplitude) || (a == b && returns_many(amplitude.f))

@noinline function returns_many(f)::Bool
    T = Base.promote_op(f, Float64)
    T !== Union{} && T <: Components
end

# The assertions tell the compiler that a scalar function never gets past here, which keeps its results' types known.
@inline function many(amplitude::Callback, a)
    # A plain call of `f` here makes Julia 1.5 box each value in the callback.
    sample = has_many(amplitude) ? amplitude.sample : Base.invokelatest(amplitude.f, Float64(a))
    Many(amplitude.f, (sample::Base.promote_op(amplitude.f, Float64))::Components)
end

function in_place(f!::F, like::AbstractArray) where {F}
    # A component that `f!` never sets is then reported as not finite.
    y = fill!(similar(like, float(eltype(like))), NaN)
    Many(x -> (f!(y, x); y), y)
end

shape(value::AbstractArray) = size(value)
shape(value::Union{Tuple,NamedTuple}) = (length(value),)
shape(value) = ()

"`values`, one for each component, arranged as `sample` is."
shaped(values::Vector, sample::AbstractArray) = copyto!(similar(Array{eltype(values)}, axes(sample)), values)
shaped(values::Vector, ::NTuple{N,Any}) where {N} = ntuple(k -> values[k], Val(N))
shaped(values::Vector, sample::NamedTuple{names}) where {names} = NamedTuple{names}(shaped(values, Tuple(sample)))

@noinline function refuse_shape(value, sample, x)
    throw(DimensionMismatch("f($x) has size $(shape(value)), but an earlier value had size $(shape(sample))"))
end

function fill_values(callback::Callback{<:Many}, n, x, y)
    f, sample = callback.f.f, callback.f.sample
    expected, m = shape(sample), length(sample)
    for j in 1:n
        value = f(unsafe_load(x, j))
        shape(value) == expected || refuse_shape(value, sample, unsafe_load(x, j))
        store_components(callback, value, y + (j - 1) * m * sizeof(ComplexF64), m) || return STOP
    end
    CONTINUE
end

function store_components(callback, value, y, m)
    for (k, component) in zip(1:m, value)
        accepts(callback, component) || return false
        unsafe_store!(y, component, k)
    end
    true
end

function Base.cconvert(::Type{Ptr{C.oq_vector_function}}, callback::Callback{<:Many})
    entry = c_function(callback)
    Ref(C.oq_vector_function(length(callback.f.sample), entry.batch, entry.ctx))
end

function fourier_of_many(f::Many, a, b, ω, kernel, options)
    amplitude, results = Callback(f), Vector{C.oq_result}(undef, length(f.sample))
    amplitude.real = all(component -> component isa Real, f.sample)
    call(C.oq_fourier_vector, amplitude, a, b, ω, kernel_code(kernel), options, results)
    values = ComplexF64[result.value for result in results]
    errors = Float64[result.error for result in results]
    shaped(kernel !== cis && amplitude.real ? real(values) : values, f.sample), shaped(errors, f.sample)
end

function spectra_of_many(f::Many, a, b, options)
    pointers = Vector{Ptr{C.oq_spectrum}}(undef, length(f.sample))
    call(C.oq_spectrum_from_vector, Callback(f), a, b, options, pointers)
    shaped(Spectrum[Spectrum(pointer) for pointer in pointers], f.sample)
end

"""
    result, errors = fourier!(f!, result, a, b, ω; kernel=cis, rtol=1e-10, atol=0, maxevals, breaks)

[`fourier`](@ref) into the array `result`, for a function that allocates nothing: `f!(y, x)` writes
its components at `x` into `y`, an array like `result`. The kernel `cis` needs a complex `result`.

    result, errors = fourier!((y, x) -> y .= exp.(-x .* (1:3)), zeros(ComplexF64, 3), 0, Inf, 2)
"""
function fourier!(f!::F, result::AbstractArray{<:Number}, a::Real, b::Real, ω::Real; kernel::K=cis, options...) where {F,K}
    kernel === cis && eltype(result) <: Real && throw(ArgumentError("result is real, but kernel = cis gives complex values"))
    values, errors = fourier_of_many(in_place(f!, result), a, b, ω, kernel, Options(; options...))
    copyto!(result, values), errors
end

"""
    Spectrum(f!, like, a, b; rtol=1e-10, atol=0, maxevals, breaks, threads)

An array of spectra, one for each component that `f!(y, x)` writes into `y`. That has the size and
the element type of the array `like`, which is not changed.
"""
function Spectrum(f!, like::AbstractArray{<:Number}, a::Real, b::Real; options...)
    spectra_of_many(in_place(f!, like), a, b, Options(; options...))
end
