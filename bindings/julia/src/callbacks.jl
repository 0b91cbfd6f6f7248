# Julia functions as C callbacks. Each C entry point here is a plain function, and the closure
# travels in the context pointer. No exception may unwind through the library, so one that is
# thrown is caught and kept, and `call` throws it again once the library has returned.

"What a callback threw, and where. It is shown as the cause of the exception that `call` throws."
struct Thrown <: Exception
    exception::Any
    backtrace::Any
end

function Base.showerror(io::IO, thrown::Thrown)
    print(io, "a function that OscQuad called threw ", typeof(thrown.exception), " here:")
    Base.show_backtrace(io, thrown.backtrace)
end

function throw_again(thrown::Thrown)
    try
        throw(thrown)
    catch
        throw(thrown.exception)
    end
end

mutable struct Callback{F}
    f::F
    thrown::Union{Nothing,Thrown}
    "Whether each value so far was a `Real`."
    real::Bool
    "Whether a value with fewer digits than a Float64 stops the call, so that it can start again with `noise`."
    watched::Bool
    noise::Float64
    "Whether an array or a tuple stops the call, so that it can start again for many components."
    admits_many::Bool
    "That array or tuple, or `nothing`."
    sample::Any
end

Callback(f::F; admits_many=false) where {F} = Callback{F}(f, nothing, true, false, 0.0, admits_many, nothing)

const Components = Union{AbstractArray,Tuple,NamedTuple}

has_many(object) = object isa Callback && object.sample !== nothing

const CONTINUE, STOP = Int32(0), Int32(1)

"Returns `work(callback, arguments...)`, or `failure` if that throws. Only in here can Ctrl-C strike during a call."
@inline function shielded(work::W, failure, callback::Callback, arguments::Vararg{Any,N}) where {W,N}
    callback.thrown === nothing || return failure
    try
        return reenable_sigint(() -> work(callback, arguments...))::typeof(failure)
    catch exception
        callback.thrown = Thrown(exception, catch_backtrace())
        return failure
    end
end

function shielded(work, failure, context::Ptr{Cvoid}, arguments...)
    shielded(work, failure, unsafe_pointer_to_objref(context)::Callback, arguments...)::typeof(failure)
end

"The relative error that a value's type tells of. A 0 or a 1 is taken to be exact."
noise_of(value) = 0.0
noise_of(value::Union{Float16,Float32}) = iszero(value) || isone(value) ? 0.0 : Float64(eps(typeof(value)))
noise_of(value::Complex) = max(noise_of(real(value)), noise_of(imag(value)))

"Notes the type of a value, and returns whether the call may go on."
@inline function accepts(callback::Callback, value)
    value isa Real || (callback.real = false)
    (noise_of(value) > 0 && callback.watched) || return true
    callback.noise = noise_of(value)
    false
end

function fill_values(callback::Callback, n, x, y)
    f = callback.f
    for j in 1:n
        value = f(unsafe_load(x, j))
        if value isa Components && callback.admits_many
            callback.sample = value
            return STOP
        end
        accepts(callback, value) || return STOP
        unsafe_store!(y, value, j)
    end
    CONTINUE
end

function fill_data(callback::Callback, curve, n, t, z, u)
    for j in 1:n
        unsafe_store!(u, callback.f(Int(curve) + 1, unsafe_load(t, j), unsafe_load(z, j)), j)
    end
    CONTINUE
end

function fill_kernel(callback::Callback, n, s, t, b)
    for j in 1:n
        unsafe_store!(b, callback.f(unsafe_load(s, j), t), j)
    end
    CONTINUE
end

real_value(callback::Callback, x) = Float64(callback.f(x))
report(callback::Callback, stage, fraction) = callback.f(unsafe_string(stage), fraction) === false ? STOP : CONTINUE

real_entry(x, context) = shielded(real_value, NaN, context, x)
batch_entry(n, x, y, context) = shielded(fill_values, STOP, context, n, x, y)
data_entry(curve, n, t, z, u, context) = shielded(fill_data, STOP, context, curve, n, t, z, u)
kernel_entry(n, s, t, b, context) = shielded(fill_kernel, STOP, context, n, s, t, b)

# Every solve reports here, with or without a `progress` at `context`, which lets Ctrl-C in. Many
# tasks may use one solution at once, so what is thrown is kept by the task.
function progress_entry(stage, fraction, context)
    try
        return reenable_sigint() do
            context == C_NULL ? CONTINUE : report(unsafe_pointer_to_objref(context)::Callback, stage, fraction)::Int32
        end
    catch exception
        task_local_storage(Thrown, Thrown(exception, catch_backtrace()))
        return STOP
    end
end

thrown_in_progress() = pop!(task_local_storage(), Thrown, nothing)

real_fn() = @cfunction(real_entry, Float64, (Float64, Ptr{Cvoid}))
batch_fn() = @cfunction(batch_entry, Int32, (Csize_t, Ptr{Float64}, Ptr{ComplexF64}, Ptr{Cvoid}))
complex_fn() = @cfunction(batch_entry, Int32, (Csize_t, Ptr{ComplexF64}, Ptr{ComplexF64}, Ptr{Cvoid}))
data_fn() = @cfunction(data_entry, Int32, (Csize_t, Csize_t, Ptr{Float64}, Ptr{ComplexF64}, Ptr{ComplexF64}, Ptr{Cvoid}))
kernel_fn() = @cfunction(kernel_entry, Int32, (Csize_t, Ptr{Float64}, Float64, Ptr{ComplexF64}, Ptr{Cvoid}))
progress_fn() = @cfunction(progress_entry, Int32, (Ptr{Cchar}, Float64, Ptr{Cvoid}))

# An entry point for each type of function spares a short integral the dynamic dispatch.
function c_function(callback::Callback{F}) where {F}
    entry = @cfunction(batch_entry, Int32, (Csize_t, Ptr{Float64}, Ptr{ComplexF64}, Ref{Callback{F}}))
    C.oq_function(C_NULL, entry, pointer_from_objref(callback))
end

# The C parameter's type decides which kind of function a callback becomes.
Base.cconvert(::Type{Ptr{C.oq_function}}, callback::Callback) = Ref(c_function(callback))
function Base.cconvert(::Type{Ptr{C.oq_complex_function}}, callback::Callback)
    Ref(C.oq_complex_function(complex_fn(), pointer_from_objref(callback)))
end

"A function that C takes as several arguments: entry points, then their context."
struct WithContext{N,F}
    entries::NTuple{N,Ptr{Cvoid}}
    f::F
end

"""
    OscQuad.real_function(f)

Stands in [`OscQuad.call`](@ref) for the two arguments `oq_real_fn, void *ctx`.
"""
real_function(f) = WithContext((real_fn(),), f)

"Boundary values from a function that seems to take any arguments, as wrappers do. Its first call shows which it takes."
mutable struct EitherForm{F}
    f::F
    takes_point::Bool
    is_settled::Bool
end

function (data::EitherForm)(curve, t, z)
    if !data.is_settled
        data.is_settled = true
        try
            return data(curve, t, z)
        catch exception
            exception isa MethodError || rethrow()
            data.takes_point = !data.takes_point
            return data(curve, t, z)
        end
    end
    data.takes_point ? data.f(z) : data.f(curve, t, z)
end

# `Base.Fix1(*, 2)` is meant for z alone, though it would multiply all three arguments.
suggests_point(f) = f isa Union{Base.Fix1,Base.Fix2}
@static if isdefined(Base, :ComposedFunction)
    suggests_point(f::Base.ComposedFunction) = suggests_point(f.inner)
end

function of_curve_and_point(f)
    applicable(f, 1, 0.0, 0.0im) || return (curve, t, z) -> f(z)
    applicable(f, 0.0im) ? EitherForm(f, suggests_point(f), false) : f
end

"""
    OscQuad.boundary_data(f)

Stands in [`OscQuad.call`](@ref) for the two arguments `oq_data_fn, void *ctx`. It calls
`f(curve, t, z)` if `f` takes those, and otherwise `f(z)`. Curves count from 1.
"""
boundary_data(f) = WithContext((data_fn(),), of_curve_and_point(f))

"""
    OscQuad.smooth_kernel(kernel)

Stands in [`OscQuad.call`](@ref) for the two arguments `oq_smooth_kernel_fn, void *ctx`. It calls
`kernel(s, t)`.
"""
smooth_kernel(kernel) = WithContext((kernel_fn(),), kernel)

"""
    OscQuad.data_and_kernel(f, kernel=nothing)

Stands in [`OscQuad.call`](@ref) for the three arguments `oq_data_fn, oq_smooth_kernel_fn, void *ctx`.
"""
function data_and_kernel(f, kernel=nothing)
    data = of_curve_and_point(f)
    either(curve, t, z) = data(curve, t, z)
    either(s, t) = kernel(s, t)
    WithContext((data_fn(), kernel === nothing ? C_NULL : kernel_fn()), either)
end
