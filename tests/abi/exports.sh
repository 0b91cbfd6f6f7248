#!/bin/sh
# usage: exports.sh PROBE_OUTPUT LIBRARY...
# The list from which the bindings are made holds each function and constant that the C
# preprocessor finds in the header. Each library exports those functions and the classic four.
set -eu
export LC_ALL=C
probe=$1
shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

listed() { awk -v kind="$1" '$1 == kind { print $2 }' "$probe" | sort; }

$CC -E -dM include/oscquad.h | awk '$2 ~ /^OQ_/ && $2 !~ /^OQ_VERSION_/ { print $2 }' | sort > "$scratch/constants"
listed constant | diff "$scratch/constants" -

$CC -E -P include/oscquad.h | grep -o 'oq_[A-Za-z0-9_]*(' | tr -d '(' | sort > "$scratch/functions"
listed function | diff "$scratch/functions" -

printf '%s\n' dftcor dftcor_ dftint dftint_ | sort - "$scratch/functions" > "$scratch/expected"
for library; do
    case $library in
    *.a) table=-g ;;
    *) table=-D ;;
    esac
    nm "$table" --defined-only "$library" | awk 'NF == 3 { print $3 }' | sort | diff "$scratch/expected" -
    echo "$library exports the $(wc -l < "$scratch/expected") expected names"
done
