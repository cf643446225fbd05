{{template "containers.sh" .}}

{{if .GPU -}}
ls /dev/nvidia[0-9]* >/dev/null 2>&1 || { echo 'The tests need a GPU, and this agent has none.'; exit 1; }
{{end -}}
fresh docker_generating_dockers docker_build_and_install docker_build_and_test
python3 -u "$scripts/devel/run_devel_job.py" \
  --rosdistro-index-url {{.Reach .Settings.RosdistroIndexURL}} \
  {{.Distro}} {{.Build}} {{.Repository}} {{.Target.OS}} {{.Target.Code}} {{.Target.Arch}}
{{- template "repositories.sh" .}}{{template "rosdep.sh" .}} \
  --build-tool {{.Workspace.BuildTool}} --ros-version {{.ROSVersion}}
{{- if .CheckABI}} --run-abichecker{{end}}{{if .GPU}} --require-gpu-support{{end}} \
  --env-vars {{.Config.Env}} \
  --dockerfile-dir "$WORKSPACE/docker_generating_dockers" \
  --build-tool-args {{words .Workspace.BuildArgs}} \
  --build-tool-test-args{{with .Workspace.TestArgs}} {{words .}}{{end}}
stage docker_generating_dockers devel_task_generation.{{.Tag}}{{template "relay-network.sh" .}} -e HOME=/home/buildfarm \
  -v "$WORKSPACE/ws:/tmp/ws:ro" \
  -v "$WORKSPACE/docker_build_and_install:/tmp/docker_build_and_install" \
  -v "$WORKSPACE/docker_build_and_test:/tmp/docker_build_and_test"{{template "ssh.sh" .}}
{{- range list "build_and_install" "build_and_test"}}
stage docker_{{.}} devel_{{.}}.{{$.Tag}} -v "$WORKSPACE/ws:/tmp/ws"{{template "ccache.sh" $}}
{{- if $.GPU}} \
  --gpus all -e DISPLAY=:0.0 -e QT_X11_NO_MITSHM=1 -v /tmp/.X11-unix:/tmp/.X11-unix
{{- end}}
{{- end}}

if [ "$skip_cleanup" = false ]; then
  {{template "clean-workspace.sh"}}
fi
