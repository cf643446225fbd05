{{define "doc.purpose"}}Builds and publishes the documentation of {{.Repository}}.{{end}}

{{define "doc.parameters"}}
        {{template "parameter.xml" .Flag "force" false "Build even if nothing changed"}}
        {{template "skip-cleanup.xml" .}}
{{- end}}

{{define "doc.scm"}}
  {{template "checkout.xml" .}}
{{- end}}

{{define "doc.steps"}}
    {{template "preamble.xml" .}}
{{- if or .Beside .Skip}}
    {{template "shell.xml" script "doc-workspace.sh" .}}
{{- end}}
    {{template "shell.xml" script (print .Config.Doc.Type ".sh") .}}
    {{template "shell.xml" script "doc-own.sh" .}}
{{- if .Config.Doc.TagIndex}}
    {{template "shell.xml" script "tag-index.sh" .}}
{{- end}}
    {{template "shell.xml" script "doc-publish.sh" .}}
    {{template "groovy.xml" "log-warnings.groovy"}}
{{- end}}
