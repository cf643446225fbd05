{{define "sync-to-main.purpose"}}Syncs {{.Distro}} from testing to main. Do not abort it: the repository would stay locked.{{end}}

{{define "sync-to-main.parameters"}}
{{- if .Automatic}}
        {{template "parameter.xml" .Flag "automatic" false "Sync only if the criteria hold and main would lose nothing"}}
{{- end}}
{{- end}}

{{define "sync-to-main.scm"}}
  {{template "tools-checkout.xml" .}}
{{- end}}

{{define "sync-to-main.steps"}}
{{- if .Automatic}}
    {{template "shell.xml" script "sync-check-main.sh" .}}
{{- end}}
    {{template "shell.xml" script "sync-to-main.sh" .}}
{{- if .Calls}}
    {{template "call.xml" .CallWith "next-sync"}}
{{- end}}
{{- end}}
