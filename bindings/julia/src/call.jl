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

# `lower(argument, held)` gives the C arguments that stand for one of `call`'s. It adds to `held`
# each callback that they can reach, and whatever else must outlive the call.

lower(argument, held) = (argument,)
lower(::Nothing, held) = (C_NULL,)
lower(f::Function, held) = (hold(Callback(f), held),)
lower(pair::WithContext, held) = (pair.entries..., pointer_from_objref(hold(Callback(pair.f), held)))

hold(object, held) = (push!(held, object); object)

@inline lower_all(held) = ()
@inline lower_all(held, first, rest...) = (lower(first, held)..., lower_all(held, rest...)...)

# Arguments that need no list of what is held, which spares a short integral its allocation.
const SelfContained = Union{Number,Nothing,Ptr,Base.RefValue,Array{<:Number},Callback,Options}
held_for(::Tuple{Vararg{SelfContained}}) = ()
held_for(arguments) = Any[]

as_callback(argument) = argument
as_callback(f::Function) = Callback(f)

watch(argument, is_watched) = nothing
watch(callback::Callback, is_watched) = (callback.watched = is_watched; callback.noise = 0.0; nothing)

noise_seen(argument) = argument isa Callback ? argument.noise : 0.0

has_thrown(object) = object isa Callback && object.thrown !== nothing

@noinline function throw_kept(objects)
    callback = objects[findfirst(has_thrown, objects)]
    thrown, callback.thrown = callback.thrown, nothing
    throw_again(thrown)
end

"The status and message of one call, through whose frames neither Ctrl-C nor the scheduler may cut."
@inline function undisturbed(c_function::F, arguments::Tuple) where {F}
    # The library keeps its message by thread, and a callback that yields must not move this task.
    task = current_task()
    sticky, task.sticky = task.sticky, true
    try
        disable_sigint() do
            status = c_function(arguments...)
            status, status == C.OQ_OK ? "" : unsafe_string(C.oq_last_error())
        end
    finally
        task.sticky = sticky
    end
end

@noinline function complain(name, status, message)
    status > 0 && return @warn "$name is short of its tolerance: $message"
    thrown = thrown_in_progress()
    thrown === nothing ? throw(OscQuadError(status, message)) : throw_again(thrown)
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
function call(c_function::F, given::Vararg{Any,N}) where {F,N}
    arguments = map(as_callback, given)
    is_watched = any(map(leaves_noise_open, arguments))
    map(argument -> watch(argument, is_watched), arguments)
    held = held_for(arguments)
    status, message = GC.@preserve held arguments undisturbed(c_function, lower_all(held, arguments...))
    any(map(has_thrown, arguments)) && throw_kept(arguments)
    any(has_thrown, held) && throw_kept(held)
    (status == C.OQ_OK || any(map(has_many, arguments))) && return status
    noise = maximum(map(noise_seen, arguments))
    noise > 0 && return call(c_function, map(argument -> with_noise(argument, noise), arguments)...)::C.oq_status
    complain(nameof(c_function), status, message)
    status
end

"Calls a function whose last argument receives one `T`, and returns that."
function output(::Type{T}, c_function::F, arguments::Vararg{Any,N}) where {T,F,N}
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
