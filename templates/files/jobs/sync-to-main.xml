{{define "sync-to-main.purpose"}}Syncs {{.Distro}} from testing to main. Do not abort it: the repository would stay locked.{{end}}

{{define "sync-to-main.scm"}}
  {{template "tools-checkout.xml" .}}
{{- end}}

{{define "sync-to-main.steps"}}
    {{template "shell.xml" script "sync-to-main.sh" .}}
{{- end}}
