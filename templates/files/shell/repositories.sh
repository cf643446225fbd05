{{/* The arguments that name the package repositories and their keys. */ -}}
{{with .Repositories}} \
  --distribution-repository-urls{{range .}} {{$.Reach .URL}}{{end}} \
  --distribution-repository-key-files{{range $i, $_ := .}} "$WORKSPACE"/keys/{{$i}}.asc{{end}}
{{- end}}
