#!/bin/sh
# Usage: run.sh SEQUENCES SEED KIND...
#
# Plays the sequences in shards, each with a seed and a process of its own. A shard
# that has passed with the same test binary is not played again. JOBS is how many
# run at once, and SURVEY=true lets each go on after a sequence has failed.
set -eu
sequences=$1
seed=$2
shift 2
shard_size=500

mkdir -p bin/sequences
go test -c -o bin/sequences/next.test ./cmd/rosfarm
dir=$PWD/bin/sequences/$(sha256sum <bin/sequences/next.test | cut -c 1-12)
mkdir -p "$dir"
mv bin/sequences/next.test "$dir/machine.test"
cd cmd/rosfarm

# Prints each shard's kind, seed and size. rapid takes the seeds of a shard's sequences from the next million.
shards() {
  for kind; do
    for done in $(seq 0 "$shard_size" $((sequences - 1))); do
      left=$((sequences - done))
      echo "$kind $(((seed + done / shard_size) * 1000000)) $((left < shard_size ? left : shard_size))"
    done
  done
}

# Each shard has one processor, so that none is spent on looking for work.
# shellcheck disable=SC2016
shards "$@" | GOMAXPROCS=1 xargs -L 1 -P "${JOBS:-$(getconf _NPROCESSORS_ONLN)}" sh -c '
  log=$0/$1-$2-$3.log
  if grep -qsx PASS "$log" || "$0/machine.test" -test.run "TestStateMachine/$1" -test.v \
    -rapid.seed="$2" -rapid.checks="$3" -machine.survey="${SURVEY:-false}" >"$log" 2>&1; then
    echo "passed: $log"
  else
    echo "FAILED: $log"
    exit 1
  fi' "$dir"
