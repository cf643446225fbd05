{{template "containers.sh" .}}

{{template "clone.sh"}}

clone rosdoc_lite --depth 1 https://github.com/ros-infrastructure/rosdoc_lite.git
clone catkin-sphinx --depth 1 https://github.com/ros-infrastructure/catkin-sphinx.git
fresh docker_generating_docker docker_doc generated_documentation rosdoc_index
{{- if .IndexCheckout}}

{{template "farm-index.sh" .}}
{{- end}}

# What is already published decides what must be rebuilt, and gives the cross references.
{{template "doc-server.sh" .}}
if ssh "$server" "test -d $quoted_root"; then
  rsync -e ssh --protect-args --recursive --prune-empty-dirs --include='*/' \
    --include='api/*/manifest.yaml' --include=hashes/{{.Repository}} --include='deps/*' \
    --include='locations/*' --include='metapackage_deps/*' --include='symbols/*' --exclude='*' \
    "$server:$root" "$WORKSPACE/rosdoc_index"
fi

set --
if [ "$force" = true ]; then set -- --force; fi
python3 -u "$scripts/doc/run_doc_job.py" {{.Reach .ScriptsIndexURL}} \
  --rosdistro-index-url {{.Reach .Settings.RosdistroIndexURL}} \
  {{.Distro}} {{.Build}} {{.Repository}} {{.Target.OS}} {{.Target.Code}} {{.Target.Arch}} \
  --build-tool {{.Config.Doc.BuildTool}} --env-vars {{.Config.Env}} \
  --vcs-info {{print .Checkout.Type " " .Version " " .URL}}
{{- template "repositories.sh" .}}{{template "rosdep.sh" .}} \
  "$@" --dockerfile-dir "$WORKSPACE/docker_generating_docker"

set -- -v "$WORKSPACE/rosdoc_lite:/tmp/rosdoc_lite:ro" -v "$WORKSPACE/catkin-sphinx:/tmp/catkin-sphinx:ro" \
  -v "$WORKSPACE/rosdoc_index:/tmp/rosdoc_index:ro" -v "$WORKSPACE/ws:/tmp/ws" \
  -v "$WORKSPACE/generated_documentation:/tmp/generated_documentation"
stage docker_generating_docker doc_task_generation.{{.Tag}}{{template "relay-network.sh" .}} "$@" -e HOME=/home/buildfarm \
  -v "$WORKSPACE/docker_doc:/tmp/docker_doc"
{{- if .IndexCheckout}} \
  -v "$WORKSPACE/farm_files:/tmp/farm_files:ro"
{{- end}}
{{- if eq .Checkout.Type "hg"}} \
  -v "$HOME/hgcache:$HOME/hgcache"
{{- end}}
if [ -f "$WORKSPACE/docker_doc/Dockerfile" ]; then stage docker_doc doc.{{.Tag}} "$@"; fi
