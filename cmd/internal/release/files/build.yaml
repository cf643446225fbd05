{{define "selection" -}}
tag_whitelist: [own]  # the tag of your distribution file; the official packages are not built
repositories:
  urls:
  - {{text .Apt}}
  keys:
{{- if .Key}}
  - |
{{- range .Key}}
{{if .}}    {{.}}{{end}}
{{- end}}
{{- else}}
  - ''  # unsigned and trusted
{{- end}}
targets:
{{- range $os, $codes := .Targets}}
  {{text $os}}:
{{- range $code, $arches := $codes}}
    {{text $code}}:
{{- range $arches}}
      {{text .}}:
{{- end}}
{{- end}}
{{- end}}
{{- end}}

{{define "release-build.yaml" -}}
%YAML 1.1
# Source and binary packages.
---
type: release-build
version: 2
abi_incompatibility_assumed: true
jenkins_source_job_timeout: 30
jenkins_binary_job_timeout: 120
# "rosfarm run" uses neither of these two. For Jenkins, name your own repository here, and put it first in repositories.
target_repository: {{text .Apt}}
upload_credential_id: jenkins-agent
{{template "selection" .}}
{{end}}

{{define "source-build.yaml" -}}
%YAML 1.1
# Tests of commits, for the entries to which you give a source section.
---
type: source-build
version: 3
build_tool: colcon
jenkins_job_timeout: 120
test_commits:
  default: true
{{template "selection" .}}
{{end}}
