# push DIRECTORY BRANCH MESSAGE commits what changed there. It pushes that, and what
# a container has committed, even if others push meanwhile.
push() {
  export GIT_AUTHOR_NAME=rosfarm GIT_AUTHOR_EMAIL=rosfarm@localhost
  export GIT_COMMITTER_NAME=rosfarm GIT_COMMITTER_EMAIL=rosfarm@localhost
  git -C "$1" add --all
  if ! git -C "$1" diff --cached --quiet; then git -C "$1" commit --quiet --message "$3"; fi
  if git -C "$1" merge-base --is-ancestor HEAD "refs/remotes/origin/$2"; then return; fi
  for _ in 1 2 3 4 5; do
    if git -C "$1" push origin "HEAD:refs/heads/$2"; then return; fi
    git -C "$1" pull --rebase origin "$2"
  done
  return 1
}
