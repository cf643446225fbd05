# What follows stands in for Jenkins and the farm's hosts. The jobs are at the end.

fail() {
  echo "$*" >&2
  exit 1
}

[ "$(id -u)" != 0 ] || fail 'Jobs cannot run as root: run this as another user with access to Docker.'
for program in $programs; do
  command -v "$program" >/dev/null || fail "The program $program is missing: install it."
done
docker version >/dev/null || fail 'Docker does not answer: start it, and add this user to the group docker.'
python3 -c 'import em, psutil, yaml' || fail 'Install python3-empy, python3-psutil and python3-yaml.'

work=${1:-rosfarm-script}
mkdir -p "$work"
work=$(cd "$work" && pwd)
if [ -n "$(ls -A "$work")" ] && [ ! -e "$work/.rosfarm-script" ]; then
  fail "$work holds other files: name a new or empty folder."
fi
touch "$work/.rosfarm-script"
echo '*' >"$work/.gitignore"
rm -rf "$work/.tools" "$work/.served" "$work/.incoming" "$work/.port" "$work/.tests-failed"
mkdir -p "$work/.tools" "$work/.served" "$work/apt/pool"
ln -s ../apt "$work/.served/apt"
export ROSFARM_WORK="$work" ROSFARM_PATH="$PATH"

helper() { python3 "$work/.tools/helper.py" "$@"; }

# tool NAME saves its input as a program that steps find first.
tool() {
  cat >"$work/.tools/$1"
  chmod +x "$work/.tools/$1"
}

finish() {
  kill "$server" 2>/dev/null || true
  docker ps --all --quiet --filter "label=rosfarm.work=$work" | xargs -r docker rm --force --volumes >/dev/null
}

start_server() {
  python3 "$work/.tools/helper.py" serve "$work/.served" "$work/.port" "${written_address##*:}" &
  server=$!
  trap finish EXIT
  trap 'exit 1' HUP INT TERM
  until [ -s "$work/.port" ]; do
    kill -0 "$server" || fail 'The server for the containers did not start.'
    sleep 0.1
  done
  address=127.0.0.1:$(cat "$work/.port")
  export ROSFARM_APT="http://$address/apt"
}

# here replaces, in its input, the address that the jobs were written for with the server's.
here() { sed "s/$written_address/$address/g"; }

# serve NAME saves its input, which is in base64, as a file for the containers.
serve() {
  mkdir -p "$(dirname "$work/.served/$1")"
  base64 --decode >"$work/.served/$1"
  case $1 in *.gz) ;; *) sed -i "s/$written_address/$address/g" "$work/.served/$1" ;; esac
}

# publish SUITE ARCH writes an index of the apt repository. ARCH may be "source".
publish() (
  cd "$work/apt"
  mkdir -p "pool/$1/$2"
  if [ "$2" = source ]; then
    mkdir -p "dists/$1/main/source"
    dpkg-scansources "pool/$1/$2" >"dists/$1/main/source/Sources"
  else
    mkdir -p "dists/$1/main/binary-$2"
    dpkg-scanpackages "pool/$1/$2" >"dists/$1/main/binary-$2/Packages" 2>/dev/null
  fi
  cd "dists/$1"
  {
    printf 'Origin: %s\nSuite: %s\nCodename: %s\nComponents: main\n' "$origin" "$1" "$1"
    printf 'Date: %s\nSHA256:\n' "$(date -Ru)"
    for index in main/*/*; do
      echo " $(sha256sum <"$index" | cut -d ' ' -f 1) $(wc -c <"$index") $index"
    done
  } >Release
)

# begin_job NAME SECONDS SUITE ARCH starts a job with a timeout, of which 0 sets none.
begin_job() {
  echo "# Job: $1"
  export JOB_NAME="$1" JOB_BASE_NAME="$1" BUILD_NUMBER=1 BUILD_ID=1 BUILD_TAG="jenkins-$1-1" EXECUTOR_NUMBER=0
  export WORKSPACE="$work/workspaces/$1"
  deadline=
  if [ "$2" -gt 0 ]; then deadline=$(($(date +%s) + $2)); fi
  suite=$3
  arch=$4
  ROSFARM_UPSTREAM=$(cat "$work/apt/dists/$suite/main/binary-$arch/Packages" 2>/dev/null | sha256sum | cut -c 1-32)
  export ROSFARM_UPSTREAM

  chmod -R u+w "$WORKSPACE" 2>/dev/null || true
  rm -rf "$WORKSPACE"
  mkdir -p "$WORKSPACE"
  cd "$WORKSPACE"
}

# step PATH INTERPRETER... runs its input, within what is left of the job's time.
step() {
  here >"$work/.step"
  if [ -n "${repos_file_urls:-}" ]; then repos_file_urls=$(echo "$repos_file_urls" | here); fi
  path=$1
  shift
  left=0
  if [ -n "$deadline" ]; then
    left=$((deadline - $(date +%s)))
    [ "$left" -gt 0 ] || fail "$JOB_NAME ran out of time."
  fi
  PATH=$path timeout --foreground "$left" "$@" "$work/.step" </dev/null || fail "$JOB_NAME failed or ran out of time."
}

checkout_step() { step "$PATH" sh -xe; }

shell_step() { step "$work/.tools:$PATH" "$@"; }

upload() {
  into="$work/uploads/$1/$2"
  if [ "$1" = repo ]; then into="$work/.incoming/$2"; fi
  shift 2
  helper copy . "$into" "$@"
}

# call_job JOB debian_package_name=NAME subfolder=FOLDER imports into the apt repository.
call_job() {
  case ${2:-}:${3:-} in debian_package_name=?*:subfolder=?*) ;; *) fail "Only Jenkins can run $1." ;; esac
  uploaded="$work/.incoming/${3#*=}"
  [ -d "$uploaded" ] || fail "$JOB_NAME made no package."
  rm -rf "$work/apt/pool/$suite/$arch/${2#*=}"
  mv "$uploaded" "$work/apt/pool/$suite/$arch/${2#*=}"
  publish "$suite" "$arch"
}

copy_artifacts() {
  from="$work/artifacts/$1"
  into=$2
  [ -d "$from" ] || fail "$1 has not been built in $work."
  shift 2
  helper copy "$from" "$into" '' "$@"
}

archive() {
  rm -rf "$work/artifacts/$JOB_NAME"
  helper copy . "$work/artifacts/$JOB_NAME" '' "$@"
}

report_tests() { helper tests "$work/.tests-failed" "$@"; }

# use_snapshot PATH URL MOUNT lets jobs find a copy of a working copy at URL.
use_snapshot() {
  snapshot "$1" "$work/.snapshot"
  count=${GIT_CONFIG_COUNT:-0}
  export "GIT_CONFIG_KEY_$count=url.$work/.snapshot.insteadOf" "GIT_CONFIG_VALUE_$count=$2"
  export GIT_CONFIG_COUNT=$((count + 1)) ROSFARM_MOUNT="$work/.snapshot:$3:ro"
}
