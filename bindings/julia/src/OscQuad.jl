"""
Fourier and other highly oscillatory integrals, and Dirichlet problems in the plane, by liboscquad.

Start with [`fourier`](@ref), [`oscillatory`](@ref), [`Spectrum`](@ref), [`solve_ode`](@ref) or
[`Boundary`](@ref). `OscQuad.C` holds all of `oscquad.h`, and [`OscQuad.call`](@ref) passes Julia
functions to it.

The library is the one built or installed with the package, unless `ENV["OSCQUAD_LIBRARY"]` names a file.
"""
module OscQuad

export OscQuadError
export fourier, oscillatory, solve_ode
export Spectrum, with_errors
export Curve, Boundary, capacity
export Solution, gradient, density, charge, end_coefficients, far_field, at_infinity, diagnostics

include("library.jl")
include("callbacks.jl")
include("options.jl")
include("call.jl")
include("handles.jl")
include("integrals.jl")
include("spectra.jl")
include("boundaries.jl")
include("solutions.jl")
include("layers.jl")
include("hankel.jl")
include("tables.jl")
include("edges.jl")
include("ode.jl")
include("principal.jl")
include("vectors.jl")

end
