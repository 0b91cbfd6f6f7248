#!/bin/sh
# usage: run.sh c|fortran|julia|rust
# Programs written for the first release still work. 0.1.0.tar.gz holds, as they were released, its
# header, examples, Fortran module and Julia package, and its tests in Fortran, Julia and Rust.
set -eu
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tar -xzf tests/released/0.1.0.tar.gz -C "$scratch"
cd "$scratch"

link_and_run() {
    "$@" -o program -L"$RELEASE" -Wl,-rpath,"$RELEASE" -loscquad -lm
    ./program > log 2>&1 || { echo "failed: $*"; cat log; exit 1; }
}

# On the old header, as a binary would be, and on the new one, as a rebuild would.
check_c() {
    link_and_run "$CC" -Iinclude "$root/tests/released/options.c"
    for example in examples-c/*.c; do
        "$CC" -std=c99 -Wall -Werror -I"$root/include" -fsyntax-only "$example"
        link_and_run "$CC" -std=c99 -O1 -Iinclude "$example"
    done
}

check_fortran() {
    for tree in "$scratch" "$root"; do
        "$FC" -fopenmp -c "$tree/bindings/fortran/oscquad.f90" tests/fortran/checks.f90
        for name in boundaries integrals named_methods spectra; do
            link_and_run "$FC" -fopenmp "tests/fortran/$name.f90" checks.o oscquad.o
        done
    done
}

check_julia() {
    # Those checks are of the package's own source and version.
    : > bindings/julia/test/static.jl
    for tree in "$scratch" "$root"; do
        OSCQUAD_LIBRARY=$RELEASE/liboscquad.$SO JULIA_DEPOT_PATH=$scratch/depot: \
            "$JULIA" --startup-file=no --optimize=0 --project="$tree/bindings/julia" bindings/julia/test/runtests.jl
    done
}

# The old tests use nearly all of the API. They only have to compile, since today's tests descend from them.
check_rust() {
    grep -q '^version = "0\.1\.' "$root/Cargo.toml" || { echo 'Cargo would refuse oscquad = "0.1"'; exit 1; }
    (cd "$root" && $CARGO build --quiet --release --message-format=json) > built
    set -- --extern "oscquad=$RELEASE/liboscquad.rlib"
    for crate in complex_bessel libm twofloat; do
        set -- "$@" --extern "$crate=$(grep -o "[^\"]*/lib$crate-[0-9a-f]*\.rlib" built)"
    done
    for test in tests/*/main.rs; do
        rustc --edition 2024 --test --emit=metadata --cap-lints allow -L "dependency=$RELEASE/deps" "$@" "$test"
    done
}

"check_$1"
echo "programs of the first release, in $1: ok"
