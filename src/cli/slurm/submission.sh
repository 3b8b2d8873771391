# Inside another job, these would pass its grant off as that of the new ones.
unset SLURM_MEM_PER_NODE SLURM_MEM_PER_CPU SLURM_MEM_PER_GPU SLURM_CPUS_PER_TASK

# Your option or SBATCH_ variable replaces the same one in a script, but sbatch refuses or ignores
# one that is only a rival of it. So such lines are left out. Options may be abbreviated.
rivalled=
[ -z "${SBATCH_MEM_PER_CPU:-}${SBATCH_MEM_PER_GPU:-}" ] || rivalled="$rivalled|mem"
[ -z "${SBATCH_CPUS_PER_GPU:-}" ] || rivalled="$rivalled|cpus-per-task"
case ${SBATCH_TRES_PER_TASK:-} in *cpu[=:]*) rivalled="$rivalled|cpus-per-task" ;; esac
previous=
for word; do
    case $word in
        --mem-per-[cg]*) rivalled="$rivalled|mem" ;;
        --cpus-per-g* | --tres-p*cpu[=:]*) rivalled="$rivalled|cpus-per-task" ;;
        --time-m*) rivalled="$rivalled|time" ;;
        *cpu[=:]*) case $previous in --tres-p*) rivalled="$rivalled|cpus-per-task" ;; esac ;;
    esac
    previous=$word
done

submit() {
    script=$1
    shift
    if [ -z "$rivalled" ]; then
        sbatch --parsable "$@" "$script"
    else
        grep -Ev "^#SBATCH --(${rivalled#|})=" "$script" | sbatch --parsable "$@"
    fi
}

array=$(submit array.sbatch "$@")
# --test-only submits nothing.
[ -n "$array" ] || exit 0

# There is one report, whichever tasks of the array are asked for.
unset SBATCH_ARRAY_INX
is_range=false
for word; do
    shift
    if $is_range; then
        is_range=false
        continue
    fi
    case $word in
        -a | --ar | --arr | --arra | --array) is_range=true ;;
        -a* | --ar=* | --arr=* | --arra=* | --array=*) ;;
        *) set -- "$@" "$word" ;;
    esac
done

# This comes last so as to replace a --dependency of yours, for which the array already waits.
# afterany: a shard with a failed cell exits 1, and the report is still wanted.
report=$(submit report.sbatch "$@" --dependency="afterany:${array%%;*}")
echo "array job ${array%%;*}, report job ${report%%;*}"
