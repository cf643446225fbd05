{{/* The option that lets git in a container clone through the relay. */ -}}
{{if .Passwords.Cloned}} \
  -e GIT_CONFIG_PARAMETERS="${git_settings:?}"
{{- end}}
