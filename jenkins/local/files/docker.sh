#!/bin/sh
# Stands before Docker in the steps of a local run. It applies --pull, labels
# containers so that they can be removed, and lets them reach the run's server.
set -eu
PATH=$ROSFARM_PATH
images="$WORKSPACE/.images"

# prefer_local_packages edits a Dockerfile of the agent scripts. It makes apt take
# the run's packages whatever their versions, and keeps Docker from reusing a layer
# that installed earlier builds of them. It adds no layer of its own.
#
# A source job would take the tarball of its version from any repository that has one,
# though a fork's files differ. It is left only the run's, where it finds none.
prefer_local_packages() {
  grep -qsF " $ROSFARM_APT " Dockerfile || return 0
  awk '
    /^RUN echo deb / && index($0, " " ENVIRON["ROSFARM_APT"] " ") {
      $0 = "RUN " ENVIRON["ROSFARM_PIN"] " && " substr($0, 5)
    }
    /^RUN .*pkgProblemResolver/ && ENVIRON["ROSFARM_UPSTREAM"] != "" {
      $0 = "RUN : " ENVIRON["ROSFARM_UPSTREAM"] " && " substr($0, 5)
    }
    /^CMD .*get_sources\.py/ {
      first = index($0, " " ENVIRON["ROSFARM_APT"] " ")
      after = index($0, " --source-dir ")
      if (first && after > first) $0 = substr($0, 1, first) ENVIRON["ROSFARM_APT"] substr($0, after)
    }
    { print }
  ' Dockerfile >Dockerfile.local
  mv Dockerfile.local Dockerfile
}

# image_file TAG names the file that holds the id of the image that this job built.
# Another job may move the tag before this one runs it.
image_file() {
  printf '%s/%s' "$images" "$(printf %s "$1" | tr / %)"
}

pull() {
  for image; do :; done
  if [ "$ROSFARM_PULL" != always ] && docker image inspect "$image" >/dev/null 2>&1; then
    echo "Using the image $image of this machine."
  elif [ "$ROSFARM_PULL" = never ]; then
    echo "This machine has no image $image, and --pull is never." >&2
    exit 1
  else
    exec docker pull "$@"
  fi
}

build() {
  prefer_local_packages
  mkdir -p "$images"
  previous=
  for argument; do
    if [ "$previous" = -t ]; then set -- "--iidfile=$(image_file "$argument")" "$@"; fi
    previous=$argument
  done
  exec docker build --network=host "$@"
}

run() {
  network=--network=host
  previous=
  for argument; do
    shift
    case $previous:$argument in
    -v:*:/tmp/ssh_auth_sock | -v:*:/etc/ssh/ssh_known_hosts:ro)
      # The user may have neither, and Docker would make a folder of that name.
      if [ ! -e "${argument%%:*}" ]; then argument=/dev/null:${argument#*:}; fi
      ;;
    *:--net | *:--net=* | *:--network | *:--network=*) network= ;;
    *)
      if [ -f "$(image_file "$argument")" ]; then argument=$(cat "$(image_file "$argument")"); fi
      ;;
    esac
    set -- "$@" "$argument"
    previous=$argument
  done
  if [ -n "$network" ]; then set -- "$network" "$@"; fi
  if [ "$ROSFARM_PULL" = never ]; then set -- --pull=never "$@"; fi
  if [ -n "${ROSFARM_MOUNT:-}" ]; then set -- -v "$ROSFARM_MOUNT" "$@"; fi
  exec docker run --label "rosfarm.work=$ROSFARM_WORK" --label "rosfarm.job=$JOB_NAME" "$@"
}

case ${1:-}:${2:-} in
pull:*) shift && pull "$@" ;;
build:*) shift && build "$@" ;;
run:*) shift && run "$@" ;;
push:* | image:push)
  echo "rosfarm run pushes nothing: docker $*"
  ;;
*) exec docker "$@" ;;
esac
