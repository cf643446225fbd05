{{template "containers.sh" .}}

fresh docker_sourcedeb sourcedeb sourcedeb/source
python3 -u "$scripts/release/run_sourcedeb_job.py" \
  {{template "release-arguments.sh" .}} \
  --dockerfile-dir "$WORKSPACE/docker_sourcedeb"
stage docker_sourcedeb sourcedeb.{{.Tag}} --net=host \
  -v "$WORKSPACE/sourcedeb:/tmp/sourcedeb"{{template "ssh.sh" .}}{{template "relay-git.sh" .}}

if [ "$skip_cleanup" = false ]; then fresh sourcedeb/source; fi
