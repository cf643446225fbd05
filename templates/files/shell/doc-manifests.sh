{{template "containers.sh" .}}

fresh docker_doc_metadata generated_documentation
python3 -u "$scripts/doc/run_doc_metadata_job.py" {{.Settings.IndexURL}} {{.Distro}} {{.Build}}
{{- template "repositories.sh" .}} \
  --dockerfile-dir "$WORKSPACE/docker_doc_metadata"
stage docker_doc_metadata doc_metadata.{{.Tag}} -e HOME=/home/buildfarm \
  -v "$WORKSPACE/generated_documentation:/tmp/generated_documentation"
