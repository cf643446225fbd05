# A sync to testing may have run while this build waited. None can run now,
# since the repository host has one executor.
if [ "$automatic" = true ]; then
  {{.Settings.Binary}} sync check {{.Settings.IndexURL}} {{.Args}} --unattended --job {{.Name}}
fi
{{- if .Calls}}
echo "automatic=$automatic" >"$WORKSPACE/next-sync"
{{- end}}
