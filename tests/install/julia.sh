#!/bin/sh
# usage: julia.sh JULIA
# The installed package finds its library in a tree that has been moved, and says what to do if it cannot.
set -eu
unset OSCQUAD_LIBRARY
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

run() { JULIA_DEPOT_PATH=$scratch/depot: "$julia" --startup-file=no --project="$scratch/moved/share/oscquad/julia/OscQuad" -e "$1"; }

julia=$1
make -s install PREFIX="$scratch/installed" LIBDIR="$scratch/installed/lib/multiarch"
mv "$scratch/installed" "$scratch/moved"
run 'using OscQuad, Libdl
     @assert fourier(exp, 0, 1, 0)[1] ≈ ℯ - 1
     @assert any(path -> occursin("moved/lib/multiarch/liboscquad", path), Libdl.dllist())'
rm -r "$scratch/moved/lib"
# A library elsewhere on this machine may serve instead.
run 'using OscQuad' 2> "$scratch/message" || grep -q 'make install' "$scratch/message"
echo "the installed Julia package: ok"
