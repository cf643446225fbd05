{{template "containers.sh" .}}
{{- if .IndexCheckout}}

{{template "clone.sh"}}

{{template "farm-index.sh" .}}
{{- end}}

fresh docker_doc_metadata generated_documentation
python3 -u "$scripts/doc/run_doc_metadata_job.py" {{.Reach .ScriptsIndexURL}} {{.Distro}} {{.Build}}
{{- template "repositories.sh" .}} \
  --dockerfile-dir "$WORKSPACE/docker_doc_metadata"
stage docker_doc_metadata doc_metadata.{{.Tag}}{{template "relay-network.sh" .}} -e HOME=/home/buildfarm \
  -v "$WORKSPACE/generated_documentation:/tmp/generated_documentation"
{{- if .IndexCheckout}} \
  -v "$WORKSPACE/farm_files:/tmp/farm_files:ro"
{{- end}}
