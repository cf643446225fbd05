{{with .On.RosdepURLs}} \
  --custom-rosdep-urls {{.}}
{{- end}}
