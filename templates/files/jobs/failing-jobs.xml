{{define "failing-jobs.purpose"}}Lists the jobs of {{.Distro}} that have long been failing.{{end}}

{{define "failing-jobs.steps"}}
    {{template "groovy.xml" "failing-jobs.groovy"}}
{{- end}}
