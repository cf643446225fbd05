set -f -- --management-job --lock-wait 1h{{with .OverrideFlags}} {{.}}{{end}}{{with .ReconfigureFlags}} {{.}}{{end}}
if [ "$dry_run" = true ]; then set -- "$@" --dry-run; fi
{{- if eq .Scope "release"}}
for name in $package_names; do set -- "$@" --package "$name"; done
{{- else if eq .Scope "source" "doc"}}
for name in $repository_names; do set -- "$@" --repository "$name"; done
{{- else if not .Scope}}
# This also gives a new distribution its management jobs. Trouble with another
# distribution must not keep this one from being reconfigured.
status=0
{{.Settings.Binary}} apply {{.Settings.IndexURL}} --kind manage "$@" || status=$?
{{- end}}
{{.Settings.Binary}} apply {{.Settings.IndexURL}} {{.Args}} "$@"
{{- if not .Scope}}
exit "$status"
{{- end}}
