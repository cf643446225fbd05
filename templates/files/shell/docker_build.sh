{{template "containers.sh" .}}

{{template "clone.sh"}}

fresh repositories docker_doc upload_repository
{{- with .Config.Doc.UploadRepository}}
clone upload_repository --depth 1 --branch {{.Version}} {{.URL}}
{{- else}}
{{template "doc-server.sh" .}}
{{- end}}

# document NAME TAG runs the image that the repository itself describes.
document() {
  python3 -u "$scripts/subprocess_reaper.py" $$ --cid-file "$WORKSPACE/docker_doc/$1.cid" >"$WORKSPACE/docker_doc/$1.log" 2>&1 &
  mkdir -p "$WORKSPACE/repositories/$1"
  cd "$WORKSPACE/repositories/$1"
  python3 -u "$scripts/misc/docker_pull_baseimage.py" docker/image/Dockerfile
  docker build --force-rm -f docker/image/Dockerfile --build-arg "user=$(id -un)" --build-arg "uid=$(id -u)" -t "$2" .
  docker run --rm --net=host --cidfile="$WORKSPACE/docker_doc/$1.cid" \
    -v "$PWD:/tmp/doc_repository" -e REPO=/tmp/doc_repository \
    -v "$WORKSPACE/upload_repository:/tmp/upload_repository" -e SITE=/tmp/upload_repository "$2"
{{- if not .Config.Doc.UploadRepository}}
  if [ -d build/html ]; then
    ssh "$server" "mkdir -p $quoted_root"
    rsync -e ssh --protect-args --recursive --delete build/html/ "$server:$root"
  fi
{{- end}}
  cd "$WORKSPACE"
}
{{- range .Config.Doc.Repositories}}
clone repositories/{{.Name}} --depth 1 --recurse-submodules{{with .Version}} --no-single-branch --branch {{.}}{{end}} {{.URL}}
document {{.Name}} {{$.ImageName .Name}}
{{- end}}
{{- with .Config.Doc.UploadRepository}}

{{template "push.sh"}}
push "$WORKSPACE/upload_repository" {{.Version}} "Update documentation from $JOB_NAME"
{{- end}}
fresh repositories
