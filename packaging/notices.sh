#!/bin/sh
# Prints the licence of each crate that is compiled into the library on this machine.
set -eu
cd "$(dirname "$0")/.."
export LC_ALL=C
cargo=${CARGO:-cargo}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

host=$($cargo --version --verbose | sed -n 's/^host: //p')
$cargo tree --locked -p oscquad --edges normal,no-proc-macro --prefix none --no-dedupe --format '{p} {l}' > "$scratch/tree"
$cargo metadata --locked --format-version 1 --filter-platform "$host" > "$scratch/metadata"
tr ',' '\n' < "$scratch/metadata" | sed -n 's/^"manifest_path":"\(.*\)"$/\1/p' > "$scratch/manifests"

field() { sed -n "s/^$1 = \"\(.*\)\"/\1/p" "$2" | head -n 1; }

manifest_of() {
    grep -F "/$1" "$scratch/manifests" | while read -r file; do
        if [ "$(field name "$file") v$(field version "$file")" = "$1 $2" ]; then echo "$file"; fi
    done
}

# A text that an earlier crate had, word for word, is not printed again.
show() {
    seen=$scratch/$(cksum < "$1" | tr ' ' -)
    printf '\n---- %s\n\n' "${1##*/}"
    if [ -e "$seen" ]; then cat "$seen"; else cat "$1" && echo "The same as ${1##*/} of $2, above." > "$seen"; fi
}

heading() { printf '\n======== %s\n' "$*"; }

echo "liboscquad contains the following software. A copy of this file must go with any copy of the library."

sed 1d "$scratch/tree" | sort -u | while read -r name version licence; do
    manifest=$(manifest_of "$name" "$version")
    [ -f "$manifest" ] || { echo "the source of $name $version was not found" >&2; exit 1; }
    heading "$name $version ($licence)"
    echo "Source: $(field repository "$manifest")"
    sed -n '/^authors = /,/]/{p;/]/q;}' "$manifest" | sed -n 's/.*"\(.*\)".*/Author: \1/p'
    has_own_text=false
    for file in "${manifest%/*}"/*; do
        case ${file##*/} in
        LICEN[CS]E* | UNLICENSE*) has_own_text=true && show "$file" "$name" ;;
        COPY* | NOTICE*) show "$file" "$name" ;;
        esac
    done
    $has_own_text && continue
    case $licence in
    *MIT*) printf '\nCopyright (c) the authors of %s, under the MIT licence at the end of this file.\n' "$name" ;;
    *) echo "$name has no text for its licence, $licence" >&2 && exit 1 ;;
    esac
done

heading "The Rust standard library (MIT OR Apache-2.0)"
echo "Copyright (c) The Rust Project Contributors, under the MIT licence below."
echo "RUST-COPYRIGHT.html, where Rust supplied it, lists the holders of its parts."

heading "The MIT licence"
echo
sed -n '/^Permission/,$p' LICENSE
