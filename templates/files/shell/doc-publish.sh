{{$lite := eq .Config.Doc.Type "rosdoc_lite" -}}
{{template "doc-server.sh" .}}

echo '# BEGIN SECTION: Publish'
ssh "$server" "mkdir -p $quoted_root/api"
{{- if $lite}}
rsync -e ssh --protect-args --recursive --prune-empty-dirs --include='*/' \
  --include='/api/**manifest.yaml' --include='/api/**stamp' --include='/changelogs/**.html' \
  --include='/symbols/*.tag' --include='/deps/*' --include='/hashes/*' --include='/locations/*' \
  --include='/metapackage_deps/*' --exclude='*' "$WORKSPACE/generated_documentation/" "$server:$root"
{{- end}}
for package in "$WORKSPACE"/{{if $lite}}generated_documentation/api_rosdoc{{else}}ws/docs_output{{end}}/*; do
  if [ -d "$package" ]; then rsync -e ssh --protect-args --recursive --delete "$package" "$server:$root/api"; fi
done
echo '# END SECTION'

if [ "$skip_cleanup" = false ]; then
{{- if $lite}}
  rm -rf "$WORKSPACE/rosdoc_lite" "$WORKSPACE/catkin-sphinx" "$WORKSPACE/rosdoc_index"
  {{template "clean-workspace.sh"}}
{{- else}}
  rm -rf "$WORKSPACE/rosdoc2"
{{- end}}
{{- range .Beside}}
  rm -rf "$WORKSPACE"/ws/src/{{.Name}}
{{- end}}
fi
