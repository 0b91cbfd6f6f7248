"""
Every constant, struct and function of `oscquad.h`, under its C name and with its C arguments.
Pass `C_NULL` for NULL, a `Ref` for one output and an `Array` for several.
"""
module C

import Libdl

# Looked up at load time, since Julia 1.5 cannot ccall into a library whose path is a variable.
const ADDRESSES = Dict{Symbol,Ptr{Cvoid}}()

include("header.jl")

function __init__()
    path = get(ENV, "OSCQUAD_LIBRARY", "")
    for name in (isempty(path) ? ["liboscquad.so.0", "liboscquad"] : [path])
        library = Libdl.dlopen(name; throw_error=!isempty(path))
        library === nothing && continue
        foreach(symbol -> ADDRESSES[symbol] = Libdl.dlsym(library, symbol), FUNCTIONS)
        return
    end
    error("liboscquad is not on the loader's path: set OSCQUAD_LIBRARY to its file")
end

end
