#!/usr/bin/env bash
# Installs the peers and our Python package in .venv, builds forestcut and runs them side by side.
# With --release it builds the first release instead, and runs that beside.
# Usage: scripts/benchmark.sh DATA [--only PART...]
#        scripts/benchmark.sh DATA --release [--cap SECONDS] [--only WORD...]
set -euo pipefail
data=$(realpath "${1:?give a folder with mirror/ and stress/; see docs/performance.md}")
cd "$(dirname "$0")/.."
[ -d .venv ] || python3 -m venv .venv
.venv/bin/pip install --quiet --requirement scripts/requirements.txt
cargo build --release --locked
if [ "${2:-}" = --release ]; then
    release=0197907
    old=target/release-$release
    if [ ! -x "$old/target/release/forestcut" ]; then
        mkdir -p "$old"
        git archive "$release" | tar -x -C "$old"
        # Or cargo would take it for a stray member of this workspace.
        grep -q '^\[workspace\]' "$old/Cargo.toml" || printf '\n[workspace]\n' >>"$old/Cargo.toml"
        cargo build --release --locked --manifest-path "$old/Cargo.toml" --target-dir "$old/target"
    fi
    exec .venv/bin/python scripts/against_release.py \
        target/release/forestcut "$old/target/release/forestcut" "$data" "${@:3}"
fi
.venv/bin/pip install --quiet --force-reinstall --no-deps .
cargo bench --locked --no-run --bench plain_optimum --bench read_graph
# These would tie OpenBLAS to a slower kernel than it picks for itself.
unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE
.venv/bin/python -X faulthandler scripts/benchmark.py "$data" "${@:2}"
