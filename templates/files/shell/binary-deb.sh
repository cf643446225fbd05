{{template "containers.sh" .}}

fresh docker_generating_docker docker_build_binarydeb binarydeb
python3 -u "$scripts/release/run_binarydeb_job.py" \
  {{template "release-arguments.sh" .}} \
  --binarypkg-dir /tmp/binarydeb --dockerfile-dir "$WORKSPACE/docker_generating_docker"
stage docker_generating_docker binarydeb_task_generation.{{.Tag}} --net=host \
  -v "$WORKSPACE/binarydeb:/tmp/binarydeb" \
  -v "$WORKSPACE/docker_build_binarydeb:/tmp/docker_build_binarydeb"{{template "ccache.sh" .}}
stage docker_build_binarydeb binarydeb_build.{{.Tag}} --net=host -e HOME=/home/buildfarm \
  -v "$WORKSPACE/binarydeb:/tmp/binarydeb"{{template "ccache.sh" .}}

if [ "$skip_cleanup" = false ]; then
  chmod -R u+w "$WORKSPACE/binarydeb"
  find "$WORKSPACE/binarydeb" -mindepth 1 -maxdepth 1 -type d -exec rm -rf {} +
fi
