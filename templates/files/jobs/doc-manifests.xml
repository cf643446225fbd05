{{define "doc-manifests.purpose"}}Publishes the manifest data of the released packages of {{.Distro}}.{{end}}

{{define "doc-manifests.steps"}}
    {{template "preamble.xml" .}}
    {{template "shell.xml" script "doc-manifests.sh" .}}
    {{template "upload-step.xml" .Upload "docs" .Distro "generated_documentation" "generated_documentation/api/**/manifest.yaml generated_documentation/api/**/stamp"}}
{{- end}}
