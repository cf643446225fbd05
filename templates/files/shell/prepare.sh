{{template "clone.sh"}}

echo '# BEGIN SECTION: Prepare the agent'
grep -m 1 'model name' /proc/cpuinfo || true
docker info || true
{{- with .Image}}
docker run --rm --platform=linux/{{$.Arch}} {{.}} true || echo 'This agent could not run the base image.'
{{- end}}
{{- if .Pinned}}
clone ros_buildfarm {{.Settings.AgentScriptsURL}}
git -C "$WORKSPACE/ros_buildfarm" checkout --quiet {{.Settings.AgentScriptsVersion}}
{{- else}}
clone ros_buildfarm --depth 1 --branch {{.Settings.AgentScriptsVersion}} {{.Settings.AgentScriptsURL}}
{{- end}}
rm -rf "$WORKSPACE/keys"{{if .Underlays}} "$WORKSPACE"/underlay*{{end}}
mkdir "$WORKSPACE/keys"
{{- range $i, $repository := .Repositories}}
printf %s {{$repository.Key}} >"$WORKSPACE"/keys/{{$i}}.asc
{{- end}}
echo '# END SECTION'
