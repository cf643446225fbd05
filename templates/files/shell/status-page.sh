rm -rf "$WORKSPACE/status_page"
mkdir "$WORKSPACE/status_page"
for format in html json; do
{{- range .Pages}}
  {{$.Settings.Binary}} status {{$.Settings.IndexURL}} {{$.Args}} {{.Args}} \
    --format "$format" >"$WORKSPACE"/status_page/{{.Name}}."$format"
{{- end}}
done
