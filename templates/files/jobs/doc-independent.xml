{{define "doc-independent.purpose"}}Builds and publishes documentation that belongs to no distribution.{{end}}

{{define "doc-independent.steps"}}
    {{template "preamble.xml" .}}
    {{template "shell.xml" script (print .Config.Doc.Type ".sh") .}}
{{- end}}
