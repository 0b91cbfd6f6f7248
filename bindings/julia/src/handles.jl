"An object of the library. Its field `pointer` is freed by a finalizer, or sooner by `finalize`."
abstract type Handle end

"Frees `handle` with the C function `free` when it is collected."
function owned(handle::Handle, free)
    finalizer(handle) do dead
        free(dead.pointer)
        dead.pointer = C_NULL
    end
    handle
end

lower(handle::Handle, held) = (hold(handle, held).pointer,)

Base.broadcastable(handle::Handle) = Ref(handle)
Base.show(io::IO, handle::Handle) = print(io, nameof(typeof(handle)), handle.pointer == C_NULL ? "(freed)" : "(…)")

# A true copy would point to memory that the original frees.
Base.deepcopy_internal(handle::Handle, ::IdDict) = handle

"A handle that is called as a function. Broadcasting it makes one call for all the points."
abstract type Evaluable <: Handle end

Base.Broadcast.broadcasted(f::Evaluable, points::AbstractArray) = f(points)
Base.Broadcast.broadcasted(f::Evaluable, points::Base.Broadcast.Broadcasted) = f.(Base.materialize(points))
