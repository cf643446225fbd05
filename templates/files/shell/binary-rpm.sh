{{template "containers.sh" .}}

fresh docker_binaryrpm binarypkg binarypkg/source
python3 -u "$scripts/release/rpm/run_binarypkg_job.py" \
  {{template "release-arguments.sh" .}}{{with .Skip}} --skip-rosdep-keys {{.}}{{end}} \
  --dockerfile-dir "$WORKSPACE/docker_binaryrpm" --binarypkg-dir /tmp/binarypkg
stage docker_binaryrpm binaryrpm.{{.Tag}} --net=host --privileged \
  -v "$WORKSPACE/binarypkg:/tmp/binarypkg"{{template "ccache.sh" .}}
