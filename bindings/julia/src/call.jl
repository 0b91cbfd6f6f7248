"""
    OscQuadError

A call that gave no answer. `status` is one of the negative constants of `OscQuad.C`, such as
`OQ_DIVERGENT`, and `message` says why.
"""
struct OscQuadError <: Exception
    status::C.oq_status
    message::String
end

function Base.showerror(io::IO, failure::OscQuadError)
    print(io, "OscQuadError (", unsafe_string(C.oq_status_name(failure.status)), "): ", failure.message)
end

"""
    OscQuad.Options(; atol=0, rtol=1e-10, maxevals, breaks=(), threads=0)

The keywords of every call that takes a tolerance, which is `max(atol, rtol * abs(value))`.
`maxevals` limits the points at which a function is evaluated. `breaks` lists where the integrand
jumps, kinks or peaks, if that is known. `threads = 1` starts no thread; 0 leaves it to the library.
"""
struct Options
    atol::Float64
    rtol::Float64
    maxevals::Csize_t
    breaks::Vector{Float64}
    threads::Csize_t
    progress::Union{Nothing,Callback}
end

function default_options()
    defaults = Ref{C.oq_options}()
    C.oq_options_init(defaults, sizeof(C.oq_options))
    defaults[]
end

function Options(progress::Union{Nothing,Callback}=nothing; atol=default_options().abs_tol,
                 rtol=default_options().rel_tol, maxevals=default_options().max_evals, breaks=(), threads=0)
    Options(atol, rtol, maxevals, Float64[x for x in breaks], threads, progress)
end

# `lower(argument, held)` gives the C arguments that stand for one of `call`'s. It adds to `held`
# each callback that they can reach, and whatever else must outlive the call.

lower(argument, held) = (argument,)
lower(::Nothing, held) = (C_NULL,)
lower(f::Function, held) = (hold(Callback(f), held),)
lower(callback::Callback, held) = (hold(callback, held),)
lower(pair::WithContext, held) = (pair.entries..., pointer_from_objref(hold(Callback(pair.f), held)))

function lower(options::Options, held)
    breaks, progress = hold(options.breaks, held), hold(options.progress, held)
    entry, context = progress === nothing ? (C_NULL, C_NULL) : (progress_fn(), pointer_from_objref(progress))
    (Ref(C.oq_options(sizeof(C.oq_options), options.atol, options.rtol, options.maxevals,
                      pointer(breaks), length(breaks), options.threads, entry, context, 0, 0.0, 0)),)
end

hold(object, held) = (push!(held, object); object)

lower_all(held) = ()
lower_all(held, first, rest...) = (lower(first, held)..., lower_all(held, rest...)...)

function throw_kept(callback::Callback)
    thrown, callback.thrown = callback.thrown, nothing
    thrown === nothing || throw(something(thrown))
end

"""
    OscQuad.call(c_function, arguments...)

Calls a function of `OscQuad.C` that returns a status, and returns that status. It throws what a
callback threw, throws an [`OscQuadError`](@ref) if there is no answer, and logs a warning if the
answer is short of its tolerance. Beside what `ccall` accepts, an argument may be:

| Julia | C |
|:--|:--|
| a `Function` | `oq_function *` or `oq_complex_function *` |
| `OscQuad.real_function`, `boundary_data`, `smooth_kernel` or `data_and_kernel` of functions | callbacks and their `ctx` |
| [`OscQuad.Options`](@ref) | `oq_options *` |
| a [`Curve`](@ref), or a vector of them | `oq_curve *` |
| a `Spectrum`, `Boundary`, `Solution` or `OscQuad.Layer` | its handle |
| `nothing` | NULL |
"""
function call(c_function::F, arguments::Vararg{Any,N}) where {F,N}
    held = Any[]
    # The library keeps its message by thread, and a callback that yields must not move this task.
    task = current_task()
    sticky, task.sticky = task.sticky, true
    status, message = try
        code = GC.@preserve held c_function(lower_all(held, arguments...)...)
        code, code == C.OQ_OK ? "" : unsafe_string(C.oq_last_error())
    finally
        task.sticky = sticky
    end
    foreach(object -> object isa Callback && throw_kept(object), held)
    status < 0 && throw(OscQuadError(status, message))
    status > 0 && @warn "$(nameof(c_function)) is short of its tolerance: $message"
    status
end

"Calls a function whose last argument receives one `T`, and returns that."
function output(::Type{T}, c_function, arguments...) where {T}
    result = Ref{T}()
    call(c_function, arguments..., result)
    result[]
end

"`values` as an `Array` of `T`, copied only if need be."
dense(::Type{T}, values::AbstractArray) where {T} = convert(Array{T}, values)

"Calls a function whose last arguments are a count, that many `points` of type `T`, and a complex value for each."
function mapped(::Type{T}, points::AbstractArray, c_function, arguments...) where {T}
    values = Array{ComplexF64}(undef, size(points))
    call(c_function, arguments..., length(points), dense(T, points), values)
    values
end

mapped(::Type{T}, point::Number, c_function, arguments...) where {T} = mapped(T, [point], c_function, arguments...)[1]
