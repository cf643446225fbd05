{{define "sync-to-testing.purpose"}}Syncs {{.Distro}} on {{.Target}} from building to testing, if the criteria hold. Do not abort it: the repository would stay locked.{{end}}

{{define "sync-to-testing.scm"}}
  {{template "tools-checkout.xml" .}}
{{- end}}

{{define "sync-to-testing.steps"}}
    {{template "shell.xml" script "sync-check.sh" .}}
    {{template "shell.xml" script "sync-to-testing.sh" .}}
{{- end}}
