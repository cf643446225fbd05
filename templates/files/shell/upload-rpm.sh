{{$binary := eq .Type "binary" -}}
host={{.Config.Release.UploadHost}}
built="$WORKSPACE"/{{if $binary}}binarypkg{{else}}sourcepkg{{end}}
remote="/tmp/upload-$BUILD_TAG"

echo '# BEGIN SECTION: Upload and import'
ssh "$host" -- mkdir -p "$remote/"
trap 'ssh "$host" -- rm -rf "$remote/"' EXIT
set --
for file in "$built"/*.{{if not $binary}}src.{{end}}rpm; do
{{- if $binary}}
  case $file in *.src.rpm) continue ;; esac
{{- end}}
  scp "$file" "$host:$remote/"
  set -- "$@" "--import=$remote/${file##*/}"
done
ssh "$host" -- createrepo-agent /var/repos/{{.Target.OS}}/building/{{.Target.Code}}/
{{- if $binary}} --arch {{.Target.Arch}} --invalidate-family --invalidate-dependants{{end}} "$@"
echo '# END SECTION'

if [ "$skip_cleanup" = false ]; then rm -f "$built"/*.rpm "$built"/source/*.rpm; fi
