#!/bin/sh
# Builds and runs a Fortran program that depends on this repository's last commit by a git URL.
set -eu
[ -e .git ] || { echo "SKIPPED: fpm, since this folder is not a git checkout"; exit 0; }
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

mkdir "$scratch/app"
cp tests/install/program.f90 "$scratch/app/main.f90"
cat > "$scratch/fpm.toml" << END
name = "user"

[dependencies]
oscquad = { git = "file://$PWD", rev = "$(git rev-parse HEAD)" }
END
cd "$scratch"
"$FPM" run --compiler "$FC" --link-flag "-L$RELEASE -Wl,-rpath,$RELEASE" > log 2>&1 || { cat log; exit 1; }
echo "fpm by git URL: ok"
