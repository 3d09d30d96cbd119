#!/bin/sh
# Submits each stage to Slurm as an array of shards, and then a merge that waits for them. After a
# failure, run it again: it keeps the shards that are finished. docs/clusters.md lists the settings.
#   slurm.sh [WORK [TRAIN TEST]]
set -eu
# shellcheck source-path=SCRIPTDIR
. "$(dirname -- "$0")/plan.sh"
mkdir -p "$WORK/logs"

# Jobs inherit this environment. If it is that of an array, a merge would take itself for a shard.
unset SLURM_ARRAY_TASK_ID SLURM_ARRAY_JOB_ID SLURM_ARRAY_TASK_COUNT SLURM_ARRAY_TASK_MIN \
  SLURM_ARRAY_TASK_MAX SLURM_ARRAY_TASK_STEP SBATCH_ARRAY_INX

# submit STAGE [OPTION...] queues a job behind the one before. A failure cancels all that follow.
job=
submit() {
  name=$1
  shift
  [ -z "$job" ] || set -- "$@" --dependency="afterok:$job" --kill-on-invalid-dep=yes
  job=$(sbatch --parsable --export=ALL --job-name="dttplus-$name" --chdir="$WORK/logs" \
    --cpus-per-task="$THREADS" "$@" "$HERE/array.sbatch" "$name")
  job=${job%%;*}
}

for stage in extract train compare; do
  submit "$stage" --array="1-$SHARDS"
  submit "$stage"
done
printf 'When job %s ends, set.npz, model.json and comparison.json are in %s\n' "$job" "$WORK"
