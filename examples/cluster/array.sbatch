#!/bin/sh
# One shard of the stage in $1 for each task of an array, or its merge outside one. slurm.sh submits
# it. Add your site's partition, account and limits here, as #SBATCH lines.
#SBATCH --ntasks=1
exec "$LUA" "$WORKER" "$1" "${SLURM_ARRAY_TASK_ID:-merge}"
