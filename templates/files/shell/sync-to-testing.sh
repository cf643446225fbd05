{{if eq .Format "deb" -}}
{{template "clone.sh"}}

clone reprepro-updater --depth 1 --branch refactor https://github.com/ros-infrastructure/reprepro-updater.git
{{template "reprepro.sh"}}
for arch in source {{.Target.Arch}}; do
  python3 -u "$scripts/sync_ros_packages.py" ubuntu_testing --upstream-ros ubuntu_building \
    -r {{.Distro}} -d {{.Target.Code}} -a "$arch" -c
done
{{- else -}}
# From building to testing.
{{- range .Platforms}}
createrepo-agent /var/repos/{{.OS}}/testing/{{.Code}}/ --sync=/var/repos/{{.OS}}/building/{{.Code}}/ \
  --arch=SRPMS{{range .Arches}} --arch={{.}}{{end}} --sync-pattern={{print "ros-" $.Distro "-.*"}} --invalidate-family
{{- end}}
{{- end}}
