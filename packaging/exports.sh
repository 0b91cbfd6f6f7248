#!/bin/sh
# Prints the names that the library exports, one a line.
set -eu
sed -n 's/^[a-z][a-z_ ]*[ *]\(oq_[a-z0-9_]*\)(.*/\1/p' "$(dirname "$0")/../include/oscquad.h"
printf '%s\n' dftcor dftcor_ dftint dftint_
