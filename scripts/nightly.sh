#!/usr/bin/env bash
# Runs configs/nightly.toml afresh and holds it against the baseline in STATE.
# Usage: scripts/nightly.sh STATE [options for forestcut, such as --offline --mirror DIR]
#
# The first complete run becomes the baseline and stays it, so that slow drift adds up and shows.
# To accept a change, delete STATE/baseline.
set -euo pipefail
state=${1:?give a folder that lasts from night to night}
mkdir -p "$state"
state=$(realpath "$state")
root=$(realpath "$(dirname "$0")/..")
baseline=$state/baseline
latest=$state/latest/results/nightly

summarise() { tee -a "${GITHUB_STEP_SUMMARY:-/dev/null}"; }
processors() { grep '"processor"' "$1/manifest.json" | sort -u; }

# Before the build, so that a failed one leaves no older results to be taken for tonight's.
rm -rf "$state/latest"
forestcut=${FORESTCUT:-$root/target/release/forestcut}
[ -n "${FORESTCUT:-}" ] || cargo build --release --locked --manifest-path "$root/Cargo.toml"

status=0
"$forestcut" "${@:2}" run "$root/configs/nightly.toml" --out "$state/latest" || status=$?

# github-action-benchmark fails on a missing file and on an empty list.
if grep -qs '"value"' "$latest/benchmark.json"; then
    echo "timed=true" >>"${GITHUB_OUTPUT:-/dev/null}"
else
    echo "No cell was finished, so there is nothing to compare." | summarise
    exit $((status ? status : 1))
fi

if [ -d "$baseline" ]; then
    compare=(compare "$baseline" "$latest")
    # Hosted runners differ from night to night, and times compare only on one processor.
    if [ "$(processors "$baseline")" != "$(processors "$latest")" ]; then
        printf "The baseline is from another processor, so times are not compared.\n\n" | summarise
        compare+=(--values-only)
    fi
    "$forestcut" "${compare[@]}" | summarise || status=1
elif [ "$status" = 0 ]; then
    # Renamed into place, since half a baseline would stay for good.
    cp -r "$latest" "$state/latest/baseline"
    mv "$state/latest/baseline" "$baseline"
    news="There was no baseline, so nothing was compared; this run is now it."
    echo "$news" | summarise
    # A lost cache looks just like a first night, and must not pass unseen.
    [ -z "${GITHUB_ACTIONS:-}" ] || echo "::warning::$news"
fi
exit "$status"
