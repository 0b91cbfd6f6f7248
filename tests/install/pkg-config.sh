#!/bin/sh
# Builds and runs a program by pkg-config, shared and static, from an installed tree and from
# the archive. Then checks that uninstalling leaves no file.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp tests/install/program.c "$scratch"
# Another Rust library, with its own copy of the standard library, must link beside this one.
echo '#[no_mangle] pub extern "C" fn other() -> bool { std::panic::catch_unwind(|| std::env::args()).is_ok() }' |
    rustc - --crate-name other --crate-type staticlib -O -C lto -o "$scratch/libother.a"

# shellcheck disable=SC2046 # pkg-config's output is meant to be split into words.
use_library_in() (
    cd "$scratch"
    export PKG_CONFIG_LIBDIR="$1/pkgconfig"
    $CC program.c -o shared $(pkg-config --cflags --libs oscquad) -lm
    readelf -d shared | grep -q 'NEEDED.*\[liboscquad\.so\.0\]'
    LD_LIBRARY_PATH=$1 ./shared
    $CC -static program.c -o static -Wl,--gc-sections $(pkg-config --static --cflags --libs oscquad)
    ./static
    $CC program.c -o beside -Wl,-Bstatic $(pkg-config --cflags --libs oscquad) -Wl,--whole-archive libother.a \
        -Wl,--no-whole-archive,-Bdynamic -lm -pthread -ldl
    ./beside
    test -f "$(pkg-config --variable=fortran_source oscquad)"
)

staged() { make -s "$1" DESTDIR="$scratch/stage" PREFIX=/opt/oq LIBDIR=/opt/oq/lib/multiarch; }
staged install
use_library_in "$scratch/stage/opt/oq/lib/multiarch"
staged uninstall
test -z "$(find "$scratch/stage" ! -type d)"
echo "pkg-config, shared and static, and uninstall: ok"

archive=$(make -s dist | sed -n 's/^wrote //p')
mkdir "$scratch/moved"
tar -xzf "$archive" -C "$scratch/moved" --strip-components=1
use_library_in "$scratch/moved/lib"
notices=$scratch/moved/share/oscquad/THIRD-PARTY.txt
sed -n '/^\[dependencies]/,/^$/s/ = .*//p' Cargo.toml | while read -r crate; do
    grep -q "^======== $crate v" "$notices"
done
grep -q 'Redistributions in binary form' "$notices"
echo "archive, with its notices: ok"
