#!/bin/sh
# Extracts, trains and compares in shards, with GNU parallel. After a failure, run it again: it
# keeps the shards that are finished. docs/clusters.md lists the settings.
#   parallel.sh [WORK [TRAIN TEST]]
set -eu
# shellcheck source-path=SCRIPTDIR
. "$(dirname -- "$0")/plan.sh"

for stage in extract train compare; do
  # Paths reach the jobs through the environment, so that parallel never reads them as a command.
  seq "$SHARDS" | parallel "\"\$LUA\" \"\$WORKER\" $stage {}" ||
    fail "Some shards of $stage failed. Run this again to resume."
  "$LUA" "$WORKER" "$stage" merge
done
printf 'set.npz, model.json and comparison.json are in %s\n' "$WORK"
