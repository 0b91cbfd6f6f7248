#!/bin/sh
# Builds and runs programs by CMake's find_package, from an installed tree that has been moved.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

make -s install PREFIX="$scratch/installed"
mv "$scratch/installed" "$scratch/moved"
cp -R tests/install "$scratch/source"
cmake -S "$scratch/source" -B "$scratch/build" -DCMAKE_PREFIX_PATH="$scratch/moved" > /dev/null
cmake --build "$scratch/build" > /dev/null
for program in "$scratch"/build/user-*; do
    "$program"
    echo "cmake, ${program##*-}: ok"
done
