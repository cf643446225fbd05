{{/* The first steps of every job that runs containers. */ -}}
    {{template "groovy.xml" "disk-space.groovy"}}
{{- if and (eq .Type "binary") (eq .Format "rpm")}}
    {{template "groovy.xml" "already-queued.groovy"}}
{{- end}}
    {{template "shell.xml" script "prepare.sh" .}}
