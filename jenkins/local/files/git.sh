#!/bin/sh
# Stands before git in the steps of a local run, which pushes nowhere.
set -eu
PATH=$ROSFARM_PATH

skip=false
for argument; do
  if $skip; then
    skip=false
    continue
  fi
  case $argument in
  -C | -c | --git-dir | --work-tree | --namespace) skip=true ;;
  -*) ;;
  push | send-pack | http-push)
    echo "rosfarm run pushes nothing; the commits stay in the workspace: git $*"
    exit 0
    ;;
  *) break ;;
  esac
done

# An alias or a hook that pushes finds that every URL leads nowhere.
exec git -c url.rosfarm-run-pushes-nothing://.pushInsteadOf= "$@"
