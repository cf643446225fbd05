{{define "rosdistro-index.yaml" -}}
%YAML 1.1
# The official packages, and yours laid over them.
---
type: index
version: 4
distributions:
  {{text .Distro}}:
    distribution:
    - {{.Distro}}/base.yaml
    - {{.Distro}}/distribution.yaml
    distribution_cache: {{.Distro}}-cache.yaml.gz
    distribution_status: active
    distribution_type: {{text .Type}}
    python_version: {{.PythonVersion}}
{{end}}

{{define "distribution.yaml" -}}
%YAML 1.1
# Your packages. "rosfarm release" writes their release sections, and keeps whatever you add.
---
type: distribution
version: 2
tags: [own]
release_platforms:
{{- range $os, $codes := .Targets}}
  {{text $os}}:
{{- range $code, $_ := $codes}}
    - {{text $code}}
{{- end}}
{{- end}}
repositories: {}
{{end}}
