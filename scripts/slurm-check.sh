#!/usr/bin/env bash
# Starts a one-node Slurm on loopback, runs a spec on it as a job array, and checks that the values
# equal those of a local run and that the user's own options win. Needs root on Debian or Ubuntu,
# and installs slurm-wlm and munge if they are missing.
# Its configuration and state stay in a temporary folder.
# Usage: scripts/slurm-check.sh [SPEC [options for forestcut, such as --mirror DIR]]
set -euo pipefail
spec=${1:-quick}
root=$(realpath "$(dirname "$0")/..")
forestcut=${FORESTCUT:-$root/target/release/forestcut}
[ -n "${FORESTCUT:-}" ] || cargo build --release --locked --manifest-path "$root/Cargo.toml"
if ! command -v slurmctld >/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends slurm-wlm munge
fi

work=$(mktemp -d)
chmod 755 "$work"
daemons=()
trap 'kill "${daemons[@]}" 2>/dev/null; wait; rm -rf "$work"' EXIT
node=$(hostname -s)
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=forestcut
SlurmctldHost=$node(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MinJobAge=3600
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
NodeName=$node NodeAddr=127.0.0.1 CPUs=4 RealMemory=8000
PartitionName=main Nodes=ALL Default=YES State=UP
CONF

# Runs a test each second until it passes, for at most so many seconds.
await() {
    for _ in $(seq "$1"); do
        "$2" && return
        sleep 1
    done
    tail -n 20 "$work"/*.log >&2
    echo "gave up waiting for: $2" >&2
    return 1
}
munge_is_up() { [ -S "$work/munge.socket" ]; }
node_is_idle() { [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; }
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }

mungekey --create --keyfile "$work/munge.key"
munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
    --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" >"$work/munge.log" 2>&1 &
daemons+=($!)
await 20 munge_is_up
for daemon in slurmctld slurmd; do
    "$daemon" -D >"$work/$daemon.log" 2>&1 &
    daemons+=($!)
done
await 60 node_is_idle

options=(--offline --cache "$work/cache" "${@:2}")
submit=$("$forestcut" "${options[@]}" slurm "$spec" --shards 3 --out "$work/cluster")

# Holds that so many of the jobs that have been submitted match a pattern.
expect_jobs() {
    [ "$(scontrol --oneliner show jobs | grep -cE "$2")" = "$1" ] && return
    scontrol --oneliner show jobs >&2
    echo "expected $1 jobs with $2" >&2
    return 1
}

# Three tasks and a report, with the scripts' own requests.
eval "$submit"
await 1800 queue_is_empty
expect_jobs 4 'JobState=COMPLETED.*MinMemoryNode='

# The user's options win, from the command line and from the environment.
eval "$submit --mem-per-cpu=700M --time 7"
(export SBATCH_MEM_PER_CPU=800M SBATCH_TIMELIMIT=8 && eval "$submit")
# One task, and one report that waits for it.
eval "$submit --mem-per-c 900M --time-min=30 --array=2 --dependency=singleton"
# A script can be submitted by itself.
sbatch --chdir "$work" --mem=600M "$work"/cluster/slurm/*/report.sbatch
await 600 queue_is_empty
expect_jobs 4 'TimeLimit=00:07:00.*MinMemoryCPU=700M'
expect_jobs 4 'TimeLimit=00:08:00.*MinMemoryCPU=800M'
expect_jobs 2 'MinMemoryCPU=900M'
expect_jobs 1 'MinMemoryNode=600M'
expect_jobs 15 JobState=COMPLETED

"$forestcut" "${options[@]}" run "$spec" --out "$work/local" 2>"$work/local.log"
"$forestcut" compare "$work"/local/results/* "$work"/cluster/results/* --values-only --tolerance 0
cmp "$work"/local/results/*/edges.csv "$work"/cluster/results/*/edges.csv
echo "The job array gave the same values and edges as a local run."
