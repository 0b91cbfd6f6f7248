#!/bin/sh
# Builds and runs a Rust program that depends on this repository's last commit by a git URL, and
# one that depends on the output of `cargo package`.
set -eu
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# With this project's target folder and lock file, only oscquad itself is compiled again.
export CARGO_TARGET_DIR="${RELEASE%/release}"

use_repository() (
    rm -rf "$scratch/user"
    mkdir -p "$scratch/user/src"
    cd "$scratch/user"
    cp "$root/tests/install/program.rs" src/main.rs
    cp "$root/Cargo.lock" .
    cat > Cargo.toml << END
[package]
name = "oscquad-user"
edition = "2024"

[dependencies]
oscquad = { git = "file://$1", rev = "$(git -C "$1" rev-parse HEAD)" }

[profile.release.package.oscquad]
opt-level = 0
END
    $CARGO run --quiet --release
)

if [ -e .git ]; then
    use_repository "$root"
    echo "crate by git URL: ok"
else
    echo "SKIPPED: crate by git URL, since this folder is not a git checkout"
fi

# The package goes into a repository of its own: as a path dependency, its libraries would be
# built over this project's, which have the same names.
$CARGO package --quiet --no-verify --allow-dirty -p oscquad --target-dir "$scratch"
mkdir "$scratch/unpacked"
tar -xzf "$scratch"/package/oscquad-*.crate -C "$scratch/unpacked" --strip-components=1
git -C "$scratch/unpacked" init --quiet
git -C "$scratch/unpacked" add .
git -C "$scratch/unpacked" -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false \
    commit --quiet --message package
use_repository "$scratch/unpacked"
echo "crate by cargo package: ok"
