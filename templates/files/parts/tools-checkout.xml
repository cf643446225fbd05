{{/* The checkout of a job on the repository host. */ -}}
{{if and (eq .Format "deb") (ne .Type "sync-to-testing") -}}
  {{template "git.xml" .Git "https://github.com/ros-infrastructure/reprepro-updater.git" "refactor" "reprepro-updater" "" ""}}
{{- else -}}
  {{template "git.xml" .AgentScripts}}
{{- end}}
