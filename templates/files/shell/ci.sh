{{template "containers.sh" .}}

# Builds of this job may run side by side, so each executor has its own images.
images="executor_${EXECUTOR_NUMBER:-0}"
{{- range $i, $_ := .Underlays}}
tar -xjf "$WORKSPACE"/underlay{{add $i 1}}/*.tar.bz2 -C "$WORKSPACE"/underlay{{add $i 1}}
{{- end}}
fresh docker_generating_dockers docker_create_workspace docker_build_and_install docker_build_and_test ws/src ws/test_results
{{- if .Passwords.Relayed}}
repos_file_urls=$(printf %s "$repos_file_urls" | through_relay)
{{- end}}

# The parameters are split into words, but are not patterns.
set -f --
if [ "$package_dependencies" = true ]; then set -- "$@" --package-dependencies; fi
if [ "$single_stage" = true ]; then set -- "$@" --single-stage; fi
python3 -u "$scripts/ci/run_ci_job.py" {{.Distro}} {{.Target.OS}} {{.Target.Code}} {{.Target.Arch}}
{{- template "repositories.sh" .}}{{template "rosdep.sh" .}} \
  --build-tool {{.Workspace.BuildTool}} --ros-version {{.ROSVersion}} \
  --env-vars {{.ReachEnv .CIEnv}} \
  --dockerfile-dir "$WORKSPACE/docker_generating_dockers" \
  --repos-file-urls $repos_file_urls --repository-names $repository_names --package-names $package_names \
  --test-branch "$test_branch" --install-packages $install_packages "$@" \
  --skip-rosdep-keys {{.Config.CI.SkipRosdepKeys}} \
  --workspace-mount-point{{range add (len .Underlays) 1}} {{$.Mount .}}{{end}} \
  --package-selection-args $package_selection_args \
  --build-tool-args $build_tool_args --build-tool-test-args $build_tool_test_args
stage docker_generating_dockers "$images".ci_task_generation.{{.Tag}} -e HOME=/home/buildfarm \
  -v "$WORKSPACE/docker_create_workspace:/tmp/docker_create_workspace" \
  -v "$WORKSPACE/docker_build_and_install:/tmp/docker_build_and_install" \
  -v "$WORKSPACE/docker_build_and_test:/tmp/docker_build_and_test"

set -- {{range $i, $_ := .Underlays}}-v "$WORKSPACE"/underlay{{add $i 1}}/ros{{$.ROSVersion}}-linux:{{$.Mount $i}}/install_isolated:ro \
  {{end}}-v "$WORKSPACE"/ws:{{.Mount (len .Underlays)}}
stage docker_create_workspace "$images".ci_create_workspace.{{.Tag}} "$@"{{template "relay-network.sh" .}}{{template "relay-git.sh" .}}
cp "$WORKSPACE/ws/install_list_build.txt" "$WORKSPACE/docker_build_and_install/"
cp "$WORKSPACE/ws/install_list_build.txt" "$WORKSPACE/ws/install_list_test.txt" "$WORKSPACE/docker_build_and_test/"

archive() {
  python3 -u "$scripts/ci/create_workspace_archive.py" {{.Distro}} {{.Target.Code}} {{.Target.Arch}} \
    --ros-version {{.ROSVersion}} --install-dir "$WORKSPACE/ws/install_isolated" --output-dir "$WORKSPACE"
}
if [ "$single_stage" != true ]; then
  stage docker_build_and_install "$images".ci_build_and_install.{{.Tag}} "$@"{{template "ccache.sh" .}}
  archive
fi
stage docker_build_and_test "$images".ci_build_and_test.{{.Tag}} "$@"{{template "ccache.sh" .}}
if [ "$single_stage" = true ]; then archive; fi

if [ "$skip_cleanup" = false ]; then
  {{template "clean-workspace.sh"}}
fi
