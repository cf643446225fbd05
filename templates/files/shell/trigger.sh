{{if not .Choice -}}
set --
{{else if eq .Choice.Name "args" -}}
set -f -- $args
{{else -}}
set -- --last-result "$filter"
{{end -}}
{{if eq .Scope "doc" -}}
if [ "$force" = true ]; then set -- "$@" --force; fi
{{end -}}
{{.Settings.Binary}} trigger {{.Settings.IndexURL}} {{.Args}} "$@" --management-job
