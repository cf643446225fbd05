{{define "reconfigure.purpose"}}Brings {{if .Distro}}{{with .Scope}}{{.}} {{else}}all {{end}}jobs of {{.Distro}}{{else}}the management and ci jobs{{end}} in line with the farm's files.{{end}}

{{define "reconfigure.parameters"}}
        {{template "parameter.xml" .Flag "dry_run" false "Only print the changes"}}
{{- if eq .Scope "release"}}
        {{template "parameter.xml" .Text "package_names" "" "Just these packages"}}
{{- else if eq .Scope "source" "doc"}}
        {{template "parameter.xml" .Text "repository_names" "" "Just these repositories"}}
{{- end}}
{{- end}}

{{define "reconfigure.steps"}}
    {{template "shell.xml" script "reconfigure.sh" .}}
{{- end}}
