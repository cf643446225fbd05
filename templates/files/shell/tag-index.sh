{{template "clone.sh"}}

{{template "push.sh"}}

{{with .Config.Doc.TagIndex -}}
clone doc_tag_index --depth 1 --branch {{.Version}} {{.URL}}
tags="$WORKSPACE"/doc_tag_index/{{$.Distro}}
mkdir -p "$tags"
find "$WORKSPACE"/{{if eq $.Config.Doc.Type "rosdoc2"}}ws/docs_output{{else}}generated_documentation{{end}} -name '*.tag' -exec cp {} "$tags" ';'
push "$WORKSPACE/doc_tag_index" {{.Version}} "Update tag files from $JOB_NAME"
{{- end}}
