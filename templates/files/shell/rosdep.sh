{{with .On.RosdepURLs}} \
  --custom-rosdep-urls{{range .}} {{$.Reach .}}{{end}}
{{- end}}
