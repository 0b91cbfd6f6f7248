"""
    OscQuad.Layer(c_function, arguments...)
    OscQuad.Layer(pointer)

The result of a named method for integral equations: [`OscQuad.call`](@ref) for a function whose
last argument is an `oq_layer **`, which is left out. The second form takes over a layer that
has been made already. Call it as `u(z)` or `u.(zs)` for the potential; see also [`density`](@ref).
"""
mutable struct Layer <: Evaluable
    pointer::Ptr{C.oq_layer}

    Layer(pointer::Ptr{C.oq_layer}) = owned(new(pointer), C.oq_layer_free)
end

Layer(c_function::Function, arguments...) = Layer(output(Ptr{C.oq_layer}, c_function, arguments...))

(layer::Layer)(z) = mapped(ComplexF64, z, C.oq_layer_potential, layer)

"""
    density(layer, x)

The density of an [`OscQuad.Layer`](@ref), at a value of its method's variable or an array of them.
"""
density(layer::Layer, x) = mapped(Float64, x, C.oq_layer_density, layer)
