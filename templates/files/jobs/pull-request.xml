{{define "pull-request.purpose"}}Builds and tests pull requests to {{.Repository}}.{{end}}

{{define "pull-request.parameters"}}
        {{template "skip-cleanup.xml" .}}
        {{template "parameter.xml" .Text "sha1" "" "The commit to test"}}
{{- end}}

{{define "pull-request.scm"}}
  {{template "checkout.xml" .}}
{{- end}}

{{define "pull-request.steps"}}
    {{template "preamble.xml" .}}
    {{template "shell.xml" script "devel.sh" .}}
{{- end}}

{{define "pull-request.publishers"}}
    {{template "results.xml" .}}
{{- if .CheckABI}}
    {{template "abi-report.xml"}}
{{- end}}
{{- end}}
