{{template "containers.sh" .}}

{{template "clone.sh"}}

clone rosdoc2 --depth 1 https://github.com/ros-infrastructure/rosdoc2.git
fresh docker_generating_docker docker_doc ws/docs_output
python3 -u "$scripts/doc/run_rosdoc2_job.py" {{.Target.OS}} {{.Target.Code}} {{.Target.Arch}}
{{- template "repositories.sh" .}} \
  --env-vars {{.Config.Env}} \
  --dockerfile-dir "$WORKSPACE/docker_generating_docker"
stage docker_generating_docker rosdoc2_task_generation.{{.Tag}} -e HOME=/home/buildfarm \
  -v "$WORKSPACE/rosdoc2:/tmp/rosdoc2:ro" -v "$WORKSPACE/ws:/tmp/ws" -v "$WORKSPACE/docker_doc:/tmp/docker_doc"
{{- if eq .Checkout.Type "hg"}} \
  -v "$HOME/hgcache:$HOME/hgcache"
{{- end}}
if [ -f "$WORKSPACE/docker_doc/Dockerfile" ]; then
  stage docker_doc rosdoc2.{{.Tag}} -v "$WORKSPACE/rosdoc2:/tmp/rosdoc2" -v "$WORKSPACE/ws:/tmp/ws"
fi
