# snapshot FROM TO commits a working copy, as it is now, to the branch "snapshot" of
# a new repository. It only reads FROM, and leaves out what git ignores there.
snapshot() (
  set -e
  unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE
  rm -rf "$2"
  mkdir -p "$2"
  cd "$1"
  # An untracked repository is listed as a folder, and so copied whole.
  if git rev-parse --is-inside-work-tree >/dev/null 2>&1 && ! git check-ignore --quiet .; then
    git ls-files -z --cached --recurse-submodules >"$2.list"
    git ls-files -z --others --exclude-standard >>"$2.list"
  else
    printf '.\0' >"$2.list"
  fi
  # The tags mark work folders. A listed file may have been deleted.
  tar --create --file "$2.tar" --exclude=.git --ignore-failed-read \
    --exclude-tag-all=.rosfarm-run --exclude-tag-all=.rosfarm-script --null --files-from "$2.list"
  tar --extract --file "$2.tar" --directory "$2"
  rm "$2.list" "$2.tar"

  cd "$2"
  export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
  git init --quiet --template=
  git symbolic-ref HEAD refs/heads/snapshot
  mkdir -p .git/info
  echo '* -text -filter -ident' >.git/info/attributes
  git add --all --force
  git -c user.name=rosfarm -c user.email=rosfarm@localhost commit --quiet --allow-empty --message 'Working copy'
)
