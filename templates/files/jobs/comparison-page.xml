{{define "comparison-page.purpose"}}Publishes how {{.Distro}} stands against older distributions.{{end}}

{{define "comparison-page.steps"}}
    {{template "shell.xml" script "comparison-page.sh" .}}
    {{template "upload-step.xml" .Upload "status_page" "" "pages" "pages/**"}}
{{- end}}
