#!/usr/bin/env bash
# Fuzzes each reader, and the spec parser, for SECONDS. A KIND is a folder of fuzz/seeds/, `archives`
# or `spec`. Usage: scripts/fuzz.sh [SECONDS [KIND...]]
set -euo pipefail
cd "$(dirname "$0")/.."
seconds=${1:-600}
kinds=("${@:2}")
[ ${#kinds[@]} -gt 0 ] || mapfile -t kinds < <(ls fuzz/seeds && echo archives && echo spec)
command -v cargo-fuzz >/dev/null || cargo install --locked --debug cargo-fuzz

# An input's first byte picks the options: none, weights, or none with the format detected.
add_input() {
    local corpus=$1 name=$2 file=$3
    for options in 356 340 377; do
        { printf '%b' "\\0$options" && cat "$file"; } >"$corpus/seed-$name-$options"
    done
}

fill_corpus() {
    local kind=$1 corpus=fuzz/corpus/$1 graph=configs/graphs/ring-with-chord.txt
    mkdir -p "$corpus"
    case $kind in
    spec)
        for spec in configs/*.toml examples/*.toml tests/stored/*/spec.toml; do
            cp "$spec" "$corpus/${spec//\//-}"
        done
        ;;
    archives)
        gzip -c "$graph" >"$corpus/packed" && add_input "$corpus" gz "$corpus/packed"
        tar -b 1 -cf "$corpus/packed" "$graph" && add_input "$corpus" tar "$corpus/packed"
        python3 -m zipfile -c "$corpus/packed" "$graph" && add_input "$corpus" zip "$corpus/packed"
        ;;
    *) for seed in fuzz/seeds/"$kind"/*; do add_input "$corpus" "$(basename "$seed")" "$seed"; done ;;
    esac
}

# The crate has no unsafe code, so no sanitizer is needed and stable Rust will do.
cargo fuzz build --dev --sanitizer none
for kind in "${kinds[@]}"; do
    fill_corpus "$kind"
    target=graph
    [ "$kind" != spec ] || target=spec
    FUZZ_KIND=$kind RAYON_NUM_THREADS=1 cargo fuzz run --dev --sanitizer none "$target" \
        "fuzz/corpus/$kind" -- -max_total_time="$seconds" -max_len=3000 -timeout=20
done
