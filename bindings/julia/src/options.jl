"""
    OscQuad.Options(; atol=0, rtol=1e-10, maxevals=10^6, minevals=0, breaks=(), noise, strict=false, threads=0)

The keywords of every call that takes a tolerance, which is `max(atol, rtol * abs(value))`.

| Keyword | Meaning |
|:--|:--|
| `maxevals` | The most points at which a function is evaluated. It may be `Inf` |
| `minevals` | The fewest, which buys the finding of narrow peaks |
| `breaks` | The place, or places, where the integrand jumps, kinks or peaks, if known |
| `noise` | The relative error of the function's values. Unless given, it is `eps` for Float32 or Float16 values, and otherwise 0: find out |
| `strict` | If `true`, an answer at the floor of noise or rounding is short of its tolerance like any other |
| `threads` | 1 starts no thread; 0 leaves it to the library |
"""
struct Options
    atol::Float64
    rtol::Float64
    maxevals::Csize_t
    breaks::Vector{Float64}
    threads::Csize_t
    progress::Union{Nothing,Callback}
    minevals::Csize_t
    noise::Float64
    is_noise_given::Bool
    strict::Bool
end

const NO_PLACES = Float64[]

"One number, or any collection of them, as a vector."
places(x::Real) = Float64[x]
places(::Union{Nothing,Tuple{}}) = NO_PLACES
places(xs) = vec(Float64[x for x in xs])

@inline function as_count(name, count)
    count isa Real && count >= 0 || refuse_count(name, count)
    count >= typemax(Csize_t) ? typemax(Csize_t) : floor(Csize_t, count)
end

@noinline refuse_count(name, count) = throw(ArgumentError("$name = $(repr(count)) must be a number that is not negative"))

# The defaults are the library's, as a test confirms. Asking for them would slow a short integral.
@inline function Options(progress::Union{Nothing,Callback}=nothing; atol=0.0, rtol=1e-10, maxevals=1_000_000, minevals=0,
                         breaks=(), noise=nothing, strict=false, threads=0)
    Options(atol, rtol, as_count(:maxevals, maxevals), places(breaks), as_count(:threads, threads), progress,
            as_count(:minevals, minevals), something(noise, 0.0), noise !== nothing, strict)
end

with_noise(argument, noise) = argument
function with_noise(o::Options, noise)
    Options(o.atol, o.rtol, o.maxevals, o.breaks, o.threads, o.progress, o.minevals, noise, true, o.strict)
end

leaves_noise_open(argument) = argument isa Options && !argument.is_noise_given

function c_options(o::Options)
    context = o.progress === nothing ? C_NULL : pointer_from_objref(o.progress)
    C.oq_options(sizeof(C.oq_options), o.atol, o.rtol, o.maxevals, pointer(o.breaks), length(o.breaks), o.threads,
                 progress_fn(), context, o.minevals, o.noise, o.strict)
end

Base.cconvert(::Type{Ptr{C.oq_options}}, options::Options) = Ref(c_options(options))
