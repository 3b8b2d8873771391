#!/usr/bin/env bash
# Installs the peers and our Python package in .venv, builds forestcut and runs them side by side.
# Usage: scripts/benchmark.sh DATA [--only PART...]
set -euo pipefail
data=$(realpath "${1:?give a folder with mirror/ and stress/; see docs/performance.md}")
cd "$(dirname "$0")/.."
[ -d .venv ] || python3 -m venv .venv
.venv/bin/pip install --quiet --requirement scripts/requirements.txt
.venv/bin/pip install --quiet --force-reinstall --no-deps .
cargo build --release --locked
cargo bench --locked --no-run --bench plain_optimum --bench read_graph
# These would tie OpenBLAS to a slower kernel than it picks for itself.
unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE
.venv/bin/python -X faulthandler scripts/benchmark.py "$data" "${@:2}"
