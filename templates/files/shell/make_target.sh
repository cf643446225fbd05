{{template "containers.sh" .}}

{{template "clone.sh"}}

fresh docker_doc_independent generated_documentation repositories
{{- range .Config.Doc.Repositories}}
clone repositories/{{.Name}} --depth 1{{with .Version}} --no-single-branch --branch {{.}}{{end}} {{.URL}}
{{- end}}
python3 -u "$scripts/doc/run_doc_independent_job.py" {{.Settings.IndexURL}} {{.Name}} \
  --install-apt-packages {{.Config.Doc.AptPackages}} --install-pip-packages {{.Config.Doc.PipPackages}}
{{- template "repositories.sh" .}} \
  --dockerfile-dir "$WORKSPACE/docker_doc_independent"
stage docker_doc_independent {{.ImageName .Name}} -e HOME=/home/buildfarm \
  -v "$WORKSPACE/repositories:/tmp/repositories" -v "$WORKSPACE/generated_documentation:/tmp/generated_documentation"

{{template "doc-server.sh" .}}
ssh "$server" "mkdir -p $quoted_root/independent/api"
for package in "$WORKSPACE"/generated_documentation/independent/api/*; do
  if [ -d "$package/html" ]; then
    rsync -e ssh --protect-args --recursive --delete "$package/html" "$server:$root/independent/api/${package##*/}"
  fi
done
fresh repositories
