#!/bin/sh
# usage: seal.sh CARGO_ARCHIVE NEW_ARCHIVE
# Links Cargo's static library into one object, in which only the exports are global. It then
# cannot clash with another Rust library's copy of the standard library.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
names=$scratch/names object=$scratch/oscquad.o
"$(dirname "$0")/exports.sh" > "$names"

# shellcheck disable=SC2046 # Each -u and each name is a word.
if [ "${SYSTEM:-$(uname -s)}" = Darwin ]; then
    sed 's/^/_/' "$names" > "$names.mach"
    # The compiler tells Apple's linker the architecture, which an archive alone does not.
    "${CC:-cc}" -r -nostdlib $(sed 's/^/-u /' "$names.mach") -Wl,-S,-exported_symbols_list,"$names.mach" "$1" -o "$object"
else
    # Groups are dissolved, or the final link would trade them for another library's.
    "${LD:-ld}" -r --gc-sections --force-group-allocation $(sed 's/^/-u /' "$names") "$1" -o "$object"
    # The classic names are weak, so that liboscquad_double or a wrapper may define them too.
    "${OBJCOPY:-objcopy}" --strip-debug --remove-section=.llvmbc --remove-section=.llvmcmd \
        --keep-global-symbols="$names" $(sed -n 's/^dft/--weaken-symbol=&/p' "$names") "$object"
fi
rm -f "$2"
"${AR:-ar}" rcs "$2" "$object"
