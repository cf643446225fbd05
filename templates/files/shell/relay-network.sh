{{/* The option that lets a container reach the relay. None that builds or tests a workspace gets it. */ -}}
{{if .Passwords.Relayed}} --net=host{{end}}
