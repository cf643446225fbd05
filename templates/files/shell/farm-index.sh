{{/* For the jobs whose agent scripts read the farm's index. It needs clone.sh. */ -}}
{{with .IndexCheckout -}}
# The agent scripts cannot read from git, so their container gets a checkout of the farm's files.
clone farm_files {{.Repository}}
if ! git -C "$WORKSPACE/farm_files" checkout --quiet {{.Revision}} --; then
  git -C "$WORKSPACE/farm_files" fetch origin {{.Revision}}
  git -C "$WORKSPACE/farm_files" checkout --quiet FETCH_HEAD
fi
# They take the rosdistro index from that file, in which the last of two keys counts.
if grep -q '^rosdistro_index_url:' "$WORKSPACE"/farm_files/{{.Path}}; then
{{- $url := $.Settings.RosdistroIndexURL}}
  printf '\nrosdistro_index_url: %s\n' {{if $.Passwords.Relayed}}{{$.Reach $url}}{{else}}{{printf "%q" $url}}{{end}} >>"$WORKSPACE"/farm_files/{{.Path}}
fi
{{- end}}
