#!/bin/sh
# Old programs of each edition and precision, against an installed tree, shared and static.
set -eu
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
make -s install PREFIX="$scratch"
cd "$scratch"

# usage: relink NAME LIBRARIES COMPILER ARGUMENTS...
# shellcheck disable=SC2086 # The libraries are meant to be split into words.
relink() {
    name=$1 libraries=$2
    shift 2
    "$@" -Iinclude -o shared -Llib -Wl,-rpath,"$scratch/lib" $libraries -lm
    ./shared
    "$@" -Iinclude -o static -Llib -Wl,-Bstatic $libraries -Wl,-Bdynamic -lm -pthread -ldl
    ./static
    echo "$name: ok"
}

relink "C with float as double" "-loscquad_double -loscquad" "$CC" "$root/tests/classic/promoted.c"
relink "Fortran 77 with 8-byte REAL" "-loscquad_double -loscquad" "$FC" -fdefault-real-8 "$root/tests/fortran/classic.f"
relink "C++ editions" -loscquad "$CXX" -std=c++11 -Wall -Wextra -Wpedantic -Werror "$root/tests/classic/editions.cpp"

for promotion in "" -fdefault-real-8; do
    "$FC" $promotion -c include/oscquad.f90
    "$FC" $promotion -std=f2018 -Wall -Wextra -Werror -c include/oscquad_classic.f90
    relink "Fortran 90 edition $promotion" -loscquad "$FC" $promotion "$root/tests/classic/edition90.f90" oscquad_classic.o oscquad.o
done

cat > mismatch.f90 << END
use oscquad
real, external :: f
call dftint(f, 0.0, 1.0, 1.0, c, s)
end
END
"$FC" -fsyntax-only mismatch.f90
if "$FC" -fsyntax-only -fdefault-real-8 mismatch.f90 2> /dev/null; then
    echo "the module accepted 8-byte REAL for dftint"
    exit 1
fi
echo "a mismatch under the module does not compile: ok"
