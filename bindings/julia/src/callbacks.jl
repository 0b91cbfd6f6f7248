# Julia functions as C callbacks. Each C entry point here is a plain function, and the closure
# travels in the context pointer. No exception may unwind through the library, so one that is
# thrown is caught and kept, and `call` throws it again once the library has returned.

mutable struct Callback{F}
    f::F
    thrown::Union{Nothing,Some{Any}}
    "Whether each value so far was a `Real`."
    real::Bool
end

Callback(f::F) where {F} = Callback{F}(f, nothing, true)

const CONTINUE, STOP = Int32(0), Int32(1)

"Returns `work(callback, arguments...)` for the callback at `context`, or `failure` if that throws."
function shielded(work, failure, context::Ptr{Cvoid}, arguments...)
    callback = unsafe_pointer_to_objref(context)::Callback
    callback.thrown === nothing || return failure
    try
        return work(callback, arguments...)::typeof(failure)
    catch exception
        callback.thrown = Some{Any}(exception)
        return failure
    end
end

function fill_values(callback::Callback, n, x, y)
    for j in 1:n
        value = callback.f(unsafe_load(x, j))
        callback.real &= value isa Real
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
progress_entry(stage, fraction, context) = shielded(report, STOP, context, stage, fraction)

real_fn() = @cfunction(real_entry, Float64, (Float64, Ptr{Cvoid}))
batch_fn() = @cfunction(batch_entry, Int32, (Csize_t, Ptr{Float64}, Ptr{ComplexF64}, Ptr{Cvoid}))
complex_fn() = @cfunction(batch_entry, Int32, (Csize_t, Ptr{ComplexF64}, Ptr{ComplexF64}, Ptr{Cvoid}))
data_fn() = @cfunction(data_entry, Int32, (Csize_t, Csize_t, Ptr{Float64}, Ptr{ComplexF64}, Ptr{ComplexF64}, Ptr{Cvoid}))
kernel_fn() = @cfunction(kernel_entry, Int32, (Csize_t, Ptr{Float64}, Float64, Ptr{ComplexF64}, Ptr{Cvoid}))
progress_fn() = @cfunction(progress_entry, Int32, (Ptr{Cchar}, Float64, Ptr{Cvoid}))

c_function(callback::Callback) = C.oq_function(C_NULL, batch_fn(), pointer_from_objref(callback))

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

"""
    OscQuad.boundary_data(f)

Stands in [`OscQuad.call`](@ref) for the two arguments `oq_data_fn, void *ctx`. It calls
`f(curve, t, z)` if there is such a method, and otherwise `f(z)`. Curves count from 1.
"""
boundary_data(f) = WithContext((data_fn(),), applicable(f, 1, 0.0, 0.0im) ? f : (curve, t, z) -> f(z))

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
    data = boundary_data(f).f
    either(curve, t, z) = data(curve, t, z)
    either(s, t) = kernel(s, t)
    WithContext((data_fn(), kernel === nothing ? C_NULL : kernel_fn()), either)
end
