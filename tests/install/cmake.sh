#!/bin/sh
# Builds and runs programs by CMake: with find_package, from an installed tree that has been
# moved, and with FetchContent.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

build_and_run() {
    way=$1
    shift
    cmake -S tests/install/cmake -B "$scratch/$way" "$@" > /dev/null
    cmake --build "$scratch/$way" --parallel 2 > /dev/null
    for program in "$scratch/$way"/programs/*; do
        "$program"
        echo "cmake by $way, ${program##*/}: ok"
    done
}

make -s install PREFIX="$scratch/installed"
mv "$scratch/installed" "$scratch/moved"
build_and_run find_package -DCMAKE_PREFIX_PATH="$scratch/moved"
# In this project's own target folder, Cargo has nothing left to compile.
build_and_run FetchContent -DCHECKOUT="$PWD" -DOSCQUAD_TARGET_DIR="${RELEASE%/release}"
