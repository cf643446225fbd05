{{define "dashboard.purpose"}}Counts the jobs of each view by their last result.{{end}}

{{define "dashboard.steps"}}
    {{template "groovy.xml" "dashboard.groovy"}}
{{- end}}
