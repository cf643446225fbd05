{{template "clone.sh"}}
{{- if .Skip}}

# Leave out the doc entry's blacklist_packages. The next checkout restores them.
checkout="$WORKSPACE"/ws/src/{{.Repository}}
for package in {{.Skip}}; do
  find "$checkout" -name package.xml | while read -r manifest; do
    if [ ! -f "$manifest" ] || ! tr -d ' \t\r\n' <"$manifest" | grep -qF "<name>$package</name>"; then continue; fi
    if [ "$manifest" = "$checkout/package.xml" ]; then rm "$manifest"; else rm -rf "${manifest%/*}"; fi
  done
done
{{- end}}
{{- with .Beside}}

# Check out the doc entry's depends.
{{- range .}}
{{- if eq .Type "git"}}
clone ws/src/{{.Name}} --recurse-submodules {{.URL}}
{{- if .Version}}
git -C "$WORKSPACE"/ws/src/{{.Name}} checkout --quiet {{.Version}} --
{{- end}}
{{- else}}
rm -rf "$WORKSPACE"/ws/src/{{.Name}}
{{if eq .Type "hg"}}hg clone{{with .Version}} --updaterev {{.}}{{end}}{{else}}svn checkout --non-interactive{{end}} {{.URL}} "$WORKSPACE"/ws/src/{{.Name}}
{{- end}}
{{- end}}
{{- end}}
