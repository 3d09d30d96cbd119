# shellcheck shell=sh
# Sourced by both drivers, with their arguments: [WORK [TRAIN TEST]]. It sets the environment that
# worker.lua reads. Each stage gets a folder named by a checksum of all that decides its results, so
# a run with other pictures or options never takes up this one's shards.

fail() {
  printf '%s\n' "$1" >&2
  exit 2
}

# Workers may start in another folder.
absolute() {
  case $1 in
  /* | '') printf %s "$1" ;;
  *) printf %s "$PWD/$1" ;;
  esac
}

# The names and checksums of a file, or of the files in a folder.
contents() {
  [ -n "$1" ] || return 0
  [ -e "$1" ] || fail "$1: there is no such file or folder"
  listing=$(find -L "$1" -maxdepth 1 -type f -exec cksum {} +) || exit
  printf '%s\n' "$listing" | LC_ALL=C sort
}

key() {
  printf '%s\0' "$@" | cksum | tr ' ' -
}

[ $# -le 1 ] || [ $# -eq 3 ] || fail "usage: $0 [WORK [TRAIN TEST]]"
[ $# -eq 3 ] || echo "No pictures were given, so this uses generated ones."
: "${LUA:=lua5.4}" "${SHARDS:=4}" "${THREADS:=1}"
: "${EXTRACT_OPTIONS=}" "${TRAIN_OPTIONS=}" "${COMPARE_OPTIONS=}"
for number in "$SHARDS" "$THREADS"; do
  case $number in
  0* | *[!0-9]*) fail "SHARDS and THREADS must be whole numbers from 1, not $number" ;;
  esac
done
HERE=$(absolute "$(dirname -- "$0")")
WORK=$(absolute "${1:-work}") TRAIN_PICTURES=$(absolute "${2-}") TEST_PICTURES=$(absolute "${3-}")
WORKER=$HERE/worker.lua

program=$("$LUA" -e 'print(require("dttplus").version)' && cksum <"$WORKER")
train_pictures=$(contents "$TRAIN_PICTURES")
test_pictures=$(contents "$TEST_PICTURES")
extract=extract-$(key "$program" "$SHARDS" "$EXTRACT_OPTIONS" "$train_pictures")
train=train-$(key "$extract" "$TRAIN_OPTIONS")
compare=compare-$(key "$train" "$COMPARE_OPTIONS" "$test_pictures")
EXTRACT_FOLDER=$WORK/$extract TRAIN_FOLDER=$WORK/$train COMPARE_FOLDER=$WORK/$compare
mkdir -p "$EXTRACT_FOLDER" "$TRAIN_FOLDER" "$COMPARE_FOLDER"

# Each link leads nowhere until its stage has merged, so it never shows another run's result.
ln -sf "$extract/merged.npz" "$WORK/set.npz"
ln -sf "$train/merged.json" "$WORK/model.json"
ln -sf "$compare/merged.json" "$WORK/comparison.json"

export LUA WORKER SHARDS THREADS TRAIN_PICTURES TEST_PICTURES EXTRACT_OPTIONS TRAIN_OPTIONS \
  COMPARE_OPTIONS EXTRACT_FOLDER TRAIN_FOLDER COMPARE_FOLDER
