{{define "status-page.purpose"}}Publishes the state of the packages of {{.Distro}}.{{end}}

{{define "status-page.steps"}}
    {{template "shell.xml" script "status-page.sh" .}}
    {{template "upload-step.xml" .Upload "status_page" "" "status_page" "status_page/**"}}
{{- end}}
