"""
    Solution(data, boundary)

The field that takes the values `data(z)` on a [`Boundary`](@ref): harmonic and bounded, or
radiating. If `data` has a method `data(curve, t, z)`, that is called instead; curves count from 1.

Call it as `u(z)` or `u.(zs)`, at any distance from the curves and from any number of threads.

    u = Solution(z -> real(z^2), Boundary(Curve(cis)))
    u(0.3 + 0.4im)
"""
mutable struct Solution <: Evaluable
    pointer::Ptr{C.oq_solution}
    progress::Union{Nothing,Callback}

    Solution(pointer::Ptr{C.oq_solution}, progress::Union{Nothing,Callback}) = owned(new(pointer, progress), C.oq_solution_free)
end

function Solution(data, boundary::Boundary)
    pointer = lock(boundary.turn) do
        output(Ptr{C.oq_solution}, C.oq_boundary_solve, boundary, boundary_data(data))
    end
    Solution(pointer, boundary.progress)
end

function lower(handle::Union{Boundary,Solution}, held)
    hold(handle.progress, held)
    (hold(handle, held).pointer,)
end

function evaluate(solution::Solution, z::AbstractArray, ux, uy)
    u = Array{ComplexF64}(undef, size(z))
    call(C.oq_solution_at, solution, length(z), dense(ComplexF64, z), u, ux, uy)
    u
end

(solution::Solution)(z::AbstractArray) = evaluate(solution, z, nothing, nothing)
(solution::Solution)(z::Number) = solution([z])[1]

"""
    ux, uy = gradient(solution, z)

The derivatives of a [`Solution`](@ref) in x and y, at a point or an array of them.
"""
function gradient(solution::Solution, z::AbstractArray)
    ux, uy = Array{ComplexF64}(undef, size(z)), Array{ComplexF64}(undef, size(z))
    evaluate(solution, z, ux, uy)
    ux, uy
end

gradient(solution::Solution, z::Number) = map(first, gradient(solution, [z]))

"""
    density(solution, curve, t)

The charge per unit length of a [`Solution`](@ref) on curve number `curve`, at a value of its
parameter or an array of them.
"""
density(solution::Solution, curve::Integer, t) = mapped(Float64, t, C.oq_solution_density, solution, curve - 1)

"""
    far_field(solution, angles)

The far field `F` of a Helmholtz [`Solution`](@ref), at an angle or an array of them:
`u(r * cis(angle))` tends to `F * cis(k * r) / sqrt(r)`.
"""
far_field(solution::Solution, angles) = mapped(Float64, angles, C.oq_solution_far_field, solution)

"""
    charge(solution, curve)

The integral of the [`density`](@ref) over curve number `curve`.
"""
charge(solution::Solution, curve::Integer) = output(ComplexF64, C.oq_solution_charge, solution, curve - 1)

"""
    at_start, at_end = end_coefficients(solution, curve)

The limits of the [`density`](@ref) times the square root of the distance from each end of an arc.
"""
function end_coefficients(solution::Solution, curve::Integer)
    coefficients = Vector{ComplexF64}(undef, 2)
    call(C.oq_solution_end_coefficients, solution, curve - 1, coefficients)
    coefficients[1], coefficients[2]
end

"""
    at_infinity(solution)

The limit of a [`Solution`](@ref) far from the curves.
"""
at_infinity(solution::Solution) = output(ComplexF64, C.oq_solution_at_infinity, solution)

"""
    diagnostics(solution)

A named tuple: an estimate of the largest `error` of a [`Solution`](@ref) anywhere, its number of
`unknowns`, and the Krylov `iterations` that it took.
"""
function diagnostics(solution::Solution)
    (error=output(Float64, C.oq_solution_error, solution),
     unknowns=Int(output(Csize_t, C.oq_solution_unknowns, solution)),
     iterations=Int(output(Csize_t, C.oq_solution_iterations, solution)))
end
