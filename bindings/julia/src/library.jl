"""
Every constant, struct and function of `oscquad.h`, under its C name and with its C arguments.
Pass `C_NULL` for NULL, a `Ref` for one output and an `Array` for several.
"""
module C

import Libdl

# Those of FUNCTIONS, found at load time, since Julia 1.5 cannot ccall into a library whose path is a variable.
const ADDRESSES = Ptr{Cvoid}[]

# From this version on, a callback into Julia tells the collector that its thread is back.
const COLLECTS_DURING_CALLS = VERSION >= v"1.9"

"`ccall`, during which other threads may collect garbage. Nothing may allocate meanwhile, so arguments are converted first."
macro long_ccall(address, returns, types, arguments...)
    COLLECTS_DURING_CALLS || return esc(:(ccall($address, $returns, $types, $(arguments...))))
    owners, raw = [gensym() for _ in arguments], [gensym() for _ in arguments]
    entry, state, result = gensym(), gensym(), gensym()
    esc(quote
        $entry = $address
        $((:($owner = Base.cconvert($T, $argument)) for (owner, T, argument) in zip(owners, types.args, arguments))...)
        GC.@preserve $(owners...) begin
            $((:($value = Base.unsafe_convert($T, $owner)) for (value, T, owner) in zip(raw, types.args, owners))...)
            $state = ccall(:jl_gc_safe_enter, Int8, ())
            $result = ccall($entry, $returns, $types, $(raw...))
            ccall(:jl_gc_safe_leave, Cvoid, (Int8,), $state)
        end
        $result
    end)
end

include("header.jl")

const PACKAGE = dirname(@__DIR__)
const CHECKOUT = dirname(dirname(PACKAGE))

# As installed, and as Cargo builds it.
const FILE_NAMES = Sys.iswindows() ? ["oscquad.dll"] :
                   Sys.isapple() ? ["liboscquad.0.dylib", "liboscquad.dylib"] : ["liboscquad.so.0", "liboscquad.so"]

in_checkout() = isfile(joinpath(CHECKOUT, "include", "oscquad.h")) && isfile(joinpath(CHECKOUT, "Cargo.toml"))

"The library that came with this copy of the package, then the loader's path (an empty name), then the usual prefixes."
function library_folders()
    folders = String[]
    # `make install` writes the way from the package to the library.
    note = joinpath(PACKAGE, "library-folder.txt")
    isfile(note) && push!(folders, normpath(joinpath(PACKAGE, readchomp(note))))
    in_checkout() && push!(folders, joinpath(CHECKOUT, get(ENV, "CARGO_TARGET_DIR", "target"), "release"))
    [folders; ""; joinpath(homedir(), ".local", "lib"); "/usr/local/lib"]
end

function remedy()
    in_checkout() && return "Run `cargo build --release` in $CHECKOUT, and restart Julia."
    "Run `make install PREFIX=\$HOME/.local` in a checkout of oscquad, and restart Julia. " *
    "If it is installed elsewhere, set OSCQUAD_LIBRARY to the full path of $(FILE_NAMES[1])."
end

function open_library()
    named = get(ENV, "OSCQUAD_LIBRARY", "")
    if !isempty(named)
        try
            return Libdl.dlopen(named)
        catch
            error("OSCQUAD_LIBRARY = $named cannot be loaded. Set it to the full path of $(FILE_NAMES[1]), or unset it.")
        end
    end
    for folder in library_folders(), name in FILE_NAMES
        path = joinpath(folder, name)
        # A file that is there and does not load has a reason worth showing.
        library = Libdl.dlopen(path; throw_error=!isempty(folder) && isfile(path))
        library === nothing || return library
    end
    error("liboscquad was not found. ", remedy())
end

function __init__()
    library = open_library()
    empty!(ADDRESSES)
    for name in FUNCTIONS
        address = Libdl.dlsym(library, name; throw_error=false)
        address === nothing && error(Libdl.dlpath(library), " is older than this package: it lacks $name. ", remedy())
        push!(ADDRESSES, address)
    end
end

end
