#!/bin/bash
# A sweep as a Slurm job array, and a job that merges its shards once all have succeeded:
#
#   array=$(sbatch --parsable slurm-array.sh study.yaml)
#   sbatch --dependency=afterok:$array --wrap 'mimocell merge parts/*.checkpoint --out report/'
#
# A task that is requeued goes on from its checkpoint. So does one that ran out of time, when the array is submitted
# again; the finished ones then end at once. For a single scenario, write `run` for `sweep`.
#
#SBATCH --job-name=mimocell
#SBATCH --array=1-16
#SBATCH --cpus-per-task=8
#SBATCH --mem=4G
#SBATCH --time=01:00:00
#SBATCH --requeue
set -euo pipefail

# As in --array. Slurm's own count would be wrong when only some tasks are submitted again.
shards=16

mkdir -p parts
exec mimocell sweep "$@" \
  --shard "$SLURM_ARRAY_TASK_ID/$shards" \
  --checkpoint "parts/$SLURM_ARRAY_TASK_ID.checkpoint" \
  --threads "$SLURM_CPUS_PER_TASK"
