{{if eq .Format "deb" -}}
{{template "reprepro.sh"}}
{{- if .Automatic}}
# The repositories may have further suites and architectures, which were not checked.
if [ "$automatic" = true ]; then
{{- range .Platforms}}
  python3 -u "$scripts/sync_ros_packages.py" ubuntu_main --upstream-ros ubuntu_testing \
    -r {{$.Distro}} -d {{.Code}} -a source{{range .Arches}} -a {{.}}{{end}} -c
{{- end}}
  exit
fi
{{- end}}
python3 -u "$scripts/sync_ros_packages.py" ubuntu_main --upstream-ros ubuntu_testing -r {{.Distro}} -c
{{- else -}}
# From testing to main.
{{- range .Platforms}}
createrepo-agent /var/repos/{{.OS}}/main/{{.Code}}/ --sync=/var/repos/{{.OS}}/testing/{{.Code}}/ \
  --arch=SRPMS{{range .Arches}} --arch={{.}}{{end}} --sync-pattern={{print "ros-" $.Distro "-.*"}} --invalidate-family
{{- end}}
{{- end}}
