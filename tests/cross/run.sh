#!/usr/bin/env bash
# Runs the C tests on an emulated 64-bit Arm, and type-checks the library for macOS and Windows.
# Needs Debian's gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user, and Rust's standard
# library for each target: from `rustup target add`, or else micromamba fetches it into build/cross.
set -euo pipefail
arm=aarch64-unknown-linux-gnu
checked=(aarch64-apple-darwin x86_64-pc-windows-msvc)
cc=aarch64-linux-gnu-gcc
folder=$PWD/build/cross
# conda-forge's standard libraries suit only its own compiler, of the same version.
conda_version=1.94.0
conda_rust=${CROSS_RUST:-$folder/rust}

has_targets() {
    for target in "$arm" "${checked[@]}"; do
        [[ -d $(rustc --print target-libdir --target "$target") ]] || return 1
    done
}

for tool in "$cc" qemu-aarch64; do
    command -v "$tool" > /dev/null || { echo "$tool is missing: see the top of $0"; exit 1; }
done
if ! has_targets; then
    if [[ ! -x $conda_rust/bin/rustc ]]; then
        command -v micromamba > /dev/null || { echo "run: rustup target add $arm ${checked[*]}"; exit 1; }
        packages=("rust=$conda_version")
        for target in "$arm" "${checked[@]}"; do packages+=("rust-std-$target=$conda_version"); done
        micromamba create --quiet --yes --prefix "$conda_rust" --channel conda-forge "${packages[@]}"
    fi
    PATH=$conda_rust/bin:$PATH
fi

export CARGO_TARGET_DIR=$folder/target CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=$cc
export CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_LINKER=cc
for target in "${checked[@]}"; do
    cargo check --quiet --locked --release --target "$target"
    echo "$target: type-checked"
done
cargo build --quiet --locked --release --target "$arm"

library=$CARGO_TARGET_DIR/$arm/release
failed=0
for source in tests/c/*.c; do
    name=$(basename "$source" .c) arguments=()
    case $name in
    # The emulator ignores a memory cap, adds a thread of its own, and cannot start another program.
    memory_cap | threads | binding) continue ;;
    bad_input) arguments=(quick) ;;
    esac
    "$cc" -std=c99 -O2 -Iinclude -Ibuild/probes -Ibuild/cases -DLIBRARY="\"$library/liboscquad.so\"" "$source" \
        -o "$folder/$name" -L"$library" -Wl,-rpath,"$library",--as-needed -loscquad -lm -ldl -pthread
    printf '%s, %s: ' "$arm" "$name"
    (cd "$folder" && qemu-aarch64 -cpu cortex-a72 -L /usr/aarch64-linux-gnu "./$name" "${arguments[@]}") || failed=1
done
exit "$failed"
