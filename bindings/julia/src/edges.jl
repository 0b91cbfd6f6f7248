# Fields among walls and materials.

export Edge, Region, capacitance, trace

const CONDITIONS = (dirichlet=C.OQ_DIRICHLET, neumann=C.OQ_NEUMANN, robin=C.OQ_ROBIN,
                    interface=C.OQ_INTERFACE, floating=C.OQ_FLOATING)

"""
    Edge(curve, condition; alpha=0)
    Edge(points, condition; closed=false, smooth=false, alpha=0)

A [`Curve`](@ref), or a polygon through the `points`, or with `smooth` a spline through them. Edges
may meet, cross and end on one another. With `n` the normal out of the field, `condition` is one of:

| Condition | On the edge |
|:--|:--|
| `:dirichlet` | `u` is its value |
| `:neumann` | `∂u/∂n` is its value |
| `:robin` | `∂u/∂n + alpha * u` is its value |
| `:interface` | `u` and `epsilon * ∂u/∂n` are continuous |
| `:floating` | `u` is an unknown constant, and its charge is its constant in the load |
"""
struct Edge
    course::Union{Curve,Vector{ComplexF64}}
    closed::Bool
    smooth::Bool
    condition::C.oq_condition
    alpha::ComplexF64
end

function condition_code(condition::Symbol)
    haskey(CONDITIONS, condition) || throw(ArgumentError("condition = :$condition is none of $(keys(CONDITIONS))"))
    CONDITIONS[condition]
end

Edge(curve::Curve, condition::Symbol; alpha::Number=0) = Edge(curve, false, false, condition_code(condition), alpha)

function Edge(points, condition::Symbol; closed::Bool=false, smooth::Bool=false, alpha::Number=0)
    Edge(vec(ComplexF64[z for z in points]), closed, smooth, condition_code(condition), alpha)
end

function c_edge(edge::Edge, held)
    course = edge.course
    curve = course isa Curve ? pointer(hold([c_curve(course, held)], held)) : C_NULL
    count, points = course isa Curve ? (0, C_NULL) : (length(course), pointer(hold(course, held)))
    C.oq_edge(curve, count, points, edge.closed, edge.smooth, edge.condition, edge.alpha)
end

lower(edges::AbstractVector{Edge}, held) = (C.oq_edge[c_edge(edge, held) for edge in edges],)

"""
    Region(point=Inf; k=0, epsilon=1)

The region round `point`, as one that holds a field: `div(epsilon * grad(u)) + epsilon * k^2 * u = 0`.
`Inf` names the unbounded region. `k` is 0 in every region or in none.
"""
struct Region
    point::ComplexF64
    k::ComplexF64
    epsilon::ComplexF64
end

Region(point::Number=Inf; k::Number=0, epsilon::Number=1) = Region(point, k, epsilon)

lower(regions::AbstractVector{Region}, held) = (C.oq_region[C.oq_region(r.point, r.k, r.epsilon) for r in regions],)

"""
    Boundary(edges, regions; rtol=1e-10, atol=0, maxevals, threads, progress)

One [`Edge`](@ref) or a vector of them, and the [`Region`](@ref)s among them that hold a field.
"""
function Boundary(edges::Union{Edge,AbstractVector{Edge}}, regions::Union{Region,AbstractVector{Region}};
                  progress=nothing, options...)
    edges, regions = vcat(edges), vcat(regions)
    callback = progress === nothing ? nothing : Callback(progress)
    pointer = output(Ptr{C.oq_boundary}, C.oq_boundary_from_edges, length(edges), edges, length(regions), regions,
                     Options(callback; options...))
    Boundary(pointer, callback, length(edges))
end

function fill_edge_data(callback::Callback, edge, n, t, z, normal, value)
    for j in 1:n
        unsafe_store!(value, callback.f(Int(edge) + 1, unsafe_load(t, j), unsafe_load(z, j), unsafe_load(normal, j)), j)
    end
    CONTINUE
end

edge_data_entry(edge, n, t, z, normal, value, context) = shielded(fill_edge_data, STOP, context, edge, n, t, z, normal, value)

function edge_data_fn()
    @cfunction(edge_data_entry, Int32,
               (Csize_t, Csize_t, Ptr{Float64}, Ptr{ComplexF64}, Ptr{ComplexF64}, Ptr{ComplexF64}, Ptr{Cvoid}))
end

struct Load
    constants::Vector{ComplexF64}
    data::Any
    incident::ComplexF64
    angle::Float64
    sources::Vector{ComplexF64}
    strengths::Vector{ComplexF64}
end

function lower(load::Load, held)
    hold(load, held)
    entry, context = load.data === nothing ? (C_NULL, C_NULL) :
                     (edge_data_fn(), pointer_from_objref(hold(Callback(load.data), held)))
    (Ref(C.oq_load(pointer(load.constants), entry, context, load.incident, load.angle, length(load.sources),
                   pointer(load.sources), pointer(load.strengths))),)
end

"""
    Solution(boundary; constants, data, incident=0, angle=0, sources=())

The total field of a load. An edge's value is its entry of `constants` plus
`data(edge, t, z, normal)`, and may jump where edges or sides meet. With `s = x cos(angle) + y sin(angle)`,
the field `incident * cis(k * s)` comes from infinity, or for Laplace `incident * s`. `sources` lists
pairs `place => strength`. The field is `NaN` outside the boundary's regions.

    rod = Boundary(Edge(Curve(cis), :interface), [Region(), Region(0; epsilon=3)])
    Solution(rod; incident=1)(0.6)  # 0.3
"""
function Solution(boundary::Boundary; constants=zeros(boundary.edges), data=nothing, incident::Number=0,
                  angle::Real=0, sources=())
    length(constants) == boundary.edges ||
        throw(DimensionMismatch("constants has $(length(constants)) entries, but there are $(boundary.edges) edges"))
    pairs = sources isa Pair ? [sources] : vec(collect(sources))
    load = Load(vec(ComplexF64[value for value in constants]), data, incident, angle, first.(pairs), last.(pairs))
    pointer = lock(() -> output(Ptr{C.oq_solution}, C.oq_boundary_solve_load, boundary, load), boundary.turn)
    Solution(pointer, boundary.progress)
end

"""
    matrix, error = capacitance(boundary, edges)

`matrix[i, j]` is the charge on `edges[i]` with `edges[j]` at 1 and every other Dirichlet edge at 0.
`error` estimates the largest error of an entry. Edges count from 1.
"""
function capacitance(boundary::Boundary, edges)
    numbers = vec(Csize_t[(edge - 1) % Csize_t for edge in edges])
    by_rows = Matrix{ComplexF64}(undef, length(numbers), length(numbers))
    error = lock(boundary.turn) do
        output(Float64, C.oq_boundary_capacitance, boundary, length(numbers), numbers, by_rows)
    end
    (matrix=permutedims(by_rows), error=error)
end

"""
    u, dudn = trace(solution, edge, side, t)

A [`Solution`](@ref) and its derivative into the edge, on the `:left` or `:right` face of edge number
`edge`, at a value of its parameter or an array of them.
"""
function trace(solution::Solution, edge::Integer, side::Symbol, t::AbstractArray)
    side in (:left, :right) || throw(ArgumentError("side = :$side is neither :left nor :right"))
    u, dudn = Array{ComplexF64}(undef, size(t)), Array{ComplexF64}(undef, size(t))
    call(C.oq_solution_trace, solution, (edge - 1) % Csize_t, side == :left ? 1 : -1, length(t), dense(Float64, t), u, dudn)
    u, dudn
end

trace(solution::Solution, edge::Integer, side::Symbol, t::Real) = map(first, trace(solution, edge, side, [t]))
