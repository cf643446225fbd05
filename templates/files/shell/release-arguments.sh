--rosdistro-index-url {{.Reach .Settings.RosdistroIndexURL}} \
  {{.Distro}} {{.Package}} {{.Target.OS}} {{.Target.Code}}{{with .Target.Arch}} {{.}}{{end}}
{{- template "repositories.sh" .}}
{{- if eq .Type "binary"}} \
  --target-repository {{.Reach .On.TargetRepository}} \
  --env-vars {{.Config.Env}}
{{- if .Config.Release.RebuildDependants}} --append-timestamp{{end}}
{{- if not .Config.Release.RunTests}} --skip-tests{{end}}
{{- end}}
