{{define "check-agents.purpose"}}Brings agents back that have disk space again.{{end}}

{{define "check-agents.steps"}}
    {{template "groovy.xml" "check-agents.groovy"}}
{{- end}}
