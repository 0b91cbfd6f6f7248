"""
    Curve(z; closed=true, corners=())

The curve `z(t)`, a point `x + im * y`, for `t` in [0, 2π) if it is closed and otherwise in
[-1, 1]. `corners` lists the values of `t` at which its derivative jumps.
"""
struct Curve
    position::Any
    closed::Bool
    corners::Vector{Float64}
end

Curve(position; closed::Bool=true, corners=()) = Curve(position, closed, copy(places(corners)))

function c_curve(curve::Curve, held)
    corners = hold(curve.corners, held)
    C.oq_curve(c_function(hold(Callback(curve.position), held)), curve.closed, pointer(corners), length(corners))
end

lower(curve::Curve, held) = (Ref(c_curve(curve, held)),)
lower(curves::AbstractVector{Curve}, held) = (C.oq_curve[c_curve(curve, held) for curve in curves],)

"""
    Boundary(curves; k=0, rtol=1e-10, atol=0, maxevals, threads, progress)

One [`Curve`](@ref) or a vector of them, ready for Dirichlet problems: Laplace's if the wavenumber
`k` is 0, and otherwise Helmholtz's, with `imag(k) ≥ 0`. Each [`Solution`](@ref) on it reuses the
work done before. `progress(stage, fraction)` is called during long solves, and cancels one by
returning `false`.
"""
mutable struct Boundary <: Handle
    pointer::Ptr{C.oq_boundary}
    # The library keeps this callback for as long as the boundary lives.
    progress::Union{Nothing,Callback}
    # A solve changes the boundary, so tasks take turns.
    turn::ReentrantLock
    edges::Int

    function Boundary(pointer::Ptr{C.oq_boundary}, progress, edges::Integer)
        owned(new(pointer, progress, ReentrantLock(), edges), C.oq_boundary_free)
    end
end

function Boundary(curves::AbstractVector{Curve}; k::Number=0, progress=nothing, options...)
    callback = progress === nothing ? nothing : Callback(progress)
    pointer = output(Ptr{C.oq_boundary}, C.oq_boundary_new, curves, length(curves), real(k), imag(k),
                     Options(callback; options...))
    Boundary(pointer, callback, length(curves))
end

Boundary(curve::Curve; keywords...) = Boundary([curve]; keywords...)

"""
    capacity(boundary)

The logarithmic capacity (transfinite diameter) of all the curves of a [`Boundary`](@ref) together.
"""
capacity(boundary::Boundary) = lock(() -> output(Float64, C.oq_boundary_capacity, boundary), boundary.turn)
