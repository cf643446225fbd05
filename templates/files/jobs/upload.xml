{{define "upload.purpose"}}Pushes package repositories to their mirrors.{{end}}

{{define "upload.steps"}}
    {{template "shell.xml" script "upload.sh" .}}
{{- end}}
