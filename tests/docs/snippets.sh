#!/usr/bin/env bash
# Compiles and runs each fenced snippet of one language in README.md and docs/*.md.
#   snippets.sh c|fortran COMPILER FLAGS... -- LINK_FLAGS...
#   snippets.sh julia COMMAND...
#   snippets.sh rust
# A C snippet names further libraries in a line " * Link: ...". A Fortran snippet is in fixed
# form if it starts with a comment or with six spaces.
set -euo pipefail
shopt -s nullglob
language=$1
shift
command=()
while (($#)) && [[ $1 != -- ]]; do
    command+=("$1")
    shift
done
link=("${@:2}")

folder=$PWD/build/snippets/$language
rm -rf "$folder"
mkdir -p "$folder"
awk -v language="$language" -v folder="$folder" '
    file && /^ *```/ { close(file); file = ""; next }
    file { print substr($0, indent) > file }
    $0 ~ "^ *```" language " *$" {
        page = FILENAME
        gsub(/^docs\/|\.md$/, "", page)
        file = folder "/" page "-" FNR ".txt"
        indent = index($0, "`")
    }' /dev/null README.m[d] docs/*.md
cd "$folder"

run() {
    local name=$1 source peers
    case $language in
    c)
        read -ra peers <<< "$(sed -n 's/^ \* Link: //p' "$name.txt")"
        "${command[@]}" -x c "$name.txt" -x none -o "$name" "${link[@]}" "${peers[@]}" && "./$name"
        ;;
    fortran)
        source=$name.f90
        [[ $(head -n 1 "$name.txt") =~ ^([Cc]\ |\*|\ {6}) ]] && source=$name.f
        cp "$name.txt" "$source" && "${command[@]}" "$source" -o "$name" "${link[@]}" && "./$name"
        ;;
    julia) "${command[@]}" "$name.txt" ;;
    rust)
        rustc --edition 2024 -D warnings -C opt-level=1 --crate-name snippet "$name.txt" -o "$name" \
            --extern "oscquad=$RELEASE/liboscquad.rlib" -L "dependency=$RELEASE/deps" && "./$name"
        ;;
    esac
}

passed=0 failed=0
for snippet in *.txt; do
    name=${snippet%.txt}
    if run "$name" > "$name.log" 2>&1; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "The $language snippet at line ${name##*-} of ${name%-*}.md failed:"
        cat "$name.log"
    fi
done
echo "$language-snippets: $passed passed, $failed failed"
((failed == 0))
