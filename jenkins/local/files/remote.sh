#!/bin/sh
# Stands in for ssh, scp, sftp and rsync in the steps of a local run, which contacts
# none of the farm's hosts. A host's files are in the folder uploads/HOST.
set -eu
PATH=$ROSFARM_PATH
program=${0##*/}
asked="$program $*"

refuse() {
  echo "rosfarm run contacts none of the farm's hosts, and has no local meaning for: $asked" >&2
  exit 255
}

# locate [USER@]HOST PATH sets place to the file that stands for that one.
locate() {
  place="${1##*@}/${2#/}"
  case /$place/ in */../*) refuse ;; esac
  place="$ROSFARM_WORK/uploads/$place"
}

ssh_here() {
  while [ $# -gt 0 ]; do
    case $1 in
    -[BbcDEeFIiJLlmOopQRSWw]) shift 2 ;;
    -*) shift ;;
    *) break ;;
    esac
  done
  [ $# -gt 1 ] || refuse
  host=$1
  shift
  if [ "$1" = -- ]; then shift; fi

  # The remote shell would split the command into words.
  words=$(printf %s "$*" | xargs printf '%s\n') || refuse
  [ "$(printf '%s\n' "$words" | wc -l)" -eq 3 ] || refuse
  locate "$host" "$(printf '%s\n' "$words" | tail -n 1)"
  case $* in
  'mkdir -p '*) mkdir -p "$place" ;;
  'test -d '*) test -d "$place" ;;
  *) refuse ;;
  esac
}

copy_here() {
  skip=false
  for argument; do
    shift
    if $skip; then
      skip=false
      continue
    fi
    case $program:$argument in
    rsync:-e | rsync:--rsh | scp:-[cFiJloPS]) skip=true ;;
    rsync:--rsh=* | scp:-*) ;;
    "$program":-* | "$program":/* | "$program":./*) set -- "$@" "$argument" ;;
    *:*::* | *:*://*) refuse ;;
    *:*:*)
      locate "${argument%%:*}" "${argument#*:}"
      set -- "$@" "$place"
      ;;
    *) set -- "$@" "$argument" ;;
    esac
  done
  if [ "$program" = scp ]; then exec cp -R "$@"; fi
  exec rsync "$@"
}

case $program in
ssh) ssh_here "$@" ;;
rsync | scp) copy_here "$@" ;;
*) refuse ;;
esac
