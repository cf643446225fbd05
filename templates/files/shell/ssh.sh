{{/* The options that let a container use the job's ssh agent. */ -}}
{{if .Farm.GitCredentialID}} \
  -v "$HOME/.ssh/known_hosts:/etc/ssh/ssh_known_hosts:ro" \
  -v "$SSH_AUTH_SOCK:/tmp/ssh_auth_sock" -e SSH_AUTH_SOCK=/tmp/ssh_auth_sock
{{- end}}
