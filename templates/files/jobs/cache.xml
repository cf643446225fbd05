{{define "cache.purpose"}}Updates and publishes the cache of {{.Distro}}, and reconfigures the farm when it changed.{{end}}

{{define "cache.steps"}}
    {{template "shell.xml" script "cache.sh" .}}
    {{template "upload-step.xml" .Upload "rosdistro_cache" "" "cache" "cache/*.gz"}}
    {{template "call.xml" .CallWith "cache/changed"}}
    {{template "shell.xml" script "cache-verdict.sh" .}}
{{- end}}
