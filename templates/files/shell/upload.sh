# One repository's trouble fails the build, but does not hold up the others.
status=0
for repository in {{.Uploads}}; do
  "$HOME/upload_triggers/upload_repo.bash" "$repository" || status=$?
done
exit "$status"
