rm -rf "$WORKSPACE/status_page"
mkdir "$WORKSPACE/status_page"
for format in html json; do
{{- range .Pages}}
  {{$.Settings.Binary}} status {{$.Settings.IndexURL}} {{$.Args}} {{.Args}} \
    --format "$format" >"$WORKSPACE"/status_page/{{.Name}}."$format"
{{- end}}
done
{{- range .Pages}}{{if .YAML}}
mkdir -p "$WORKSPACE/status_page/yaml"
{{$.Settings.Binary}} status {{$.Settings.IndexURL}} {{$.Args}} {{.Args}} \
  --format yaml >"$WORKSPACE"/status_page/yaml/{{.Name}}.yaml
{{- end}}{{end}}
