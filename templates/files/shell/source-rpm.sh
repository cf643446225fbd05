{{template "containers.sh" .}}

fresh docker_sourcerpm sourcepkg
python3 -u "$scripts/release/rpm/run_sourcepkg_job.py" \
  {{template "release-arguments.sh" .}} \
  --dockerfile-dir "$WORKSPACE/docker_sourcerpm" --sourcepkg-dir /tmp/sourcepkg
stage docker_sourcerpm sourcerpm.{{.Tag}} --net=host --privileged \
  -v "$WORKSPACE/sourcepkg:/tmp/sourcepkg"
