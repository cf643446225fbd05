rm -rf "$WORKSPACE/pages"
mkdir "$WORKSPACE/pages"
for format in html json; do
{{- range .Pages}}
  {{$.Settings.Binary}} {{.Command}} {{$.Settings.IndexURL}} {{.Args}} \
    --format "$format" >"$WORKSPACE"/pages/{{.Name}}."$format"
{{- end}}
done
