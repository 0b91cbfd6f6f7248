# Checks that need no call of the library, with what the standard library offers.

undefined(reference::GlobalRef) = isdefined(reference.mod, reference.name) ? Symbol[] : [reference.name]
undefined(expression::Expr) = undefined(expression.args)
undefined(parts::Vector) = reduce(vcat, map(undefined, parts); init=Symbol[])
undefined(other) = Symbol[]

"The undefined globals that the methods of a module name, closures included."
function undefined_globals(scope::Module)
    found = Symbol[]
    for name in names(scope; all=true)
        isdefined(scope, name) || continue
        value = getfield(scope, name)
        is_function_type = value isa Type && value !== Union{} && value <: Function
        signature = Tuple{is_function_type ? value : Core.Typeof(value),Vararg{Any}}
        (value isa Function || value isa Type) || continue
        for match in Base._methods_by_ftype(signature, -1, Base.get_world_counter())
            method = match[3]
            method.module === scope && append!(found, undefined(Base.uncompressed_ast(method).code))
        end
    end
    unique(found)
end

module Faulty
misspelt(xs) = map(x -> lenght(x), xs)
end

# The search reads Julia's internals, which change between versions.
if VERSION < v"1.6"
    @test undefined_globals(Faulty) == [:lenght]
    @test isempty(undefined_globals(OscQuad))
    @test isempty(undefined_globals(C))
end

@test isempty(detect_ambiguities(OscQuad, C))
@test isempty(detect_unbound_args(OscQuad, C))

for name in names(OscQuad)
    @test haskey(Base.Docs.meta(OscQuad), Base.Docs.Binding(OscQuad, name))
end

project = read(joinpath(@__DIR__, "..", "Project.toml"), String)
@test occursin("version = \"$(unsafe_string(C.oq_version()))\"", project)
