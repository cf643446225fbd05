{{define "auto-sync.purpose"}}Starts the sync of {{.Distro}} to main, if the criteria hold on every target and main would lose nothing.{{end}}

{{define "auto-sync.steps"}}
    {{template "shell.xml" script "auto-sync.sh" .}}
    {{template "call.xml" .CallWith "go-ahead"}}
{{- end}}
