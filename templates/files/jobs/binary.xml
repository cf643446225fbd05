{{define "binary.purpose"}}Builds {{.Package}} for {{.Target.OS}} {{.Target.Code}} {{.Target.Arch}}.{{end}}

{{define "binary.parameters"}}
        {{template "skip-cleanup.xml" .}}
{{- end}}

{{define "binary.steps"}}
    {{template "groovy.xml" "verify-upstream.groovy"}}
    {{template "preamble.xml" .}}
{{- if eq .Format "deb"}}
    {{template "shell.xml" script "binary-deb.sh" .}}
    {{template "upload-step.xml" .Upload "repo" (print .Target.Code "/${JOB_NAME}__${BUILD_NUMBER}") "binarydeb" "binarydeb/*.changes binarydeb/*.deb binarydeb/*.ddeb"}}
    {{template "import-call.xml" .}}
{{- else}}
    {{template "shell.xml" script "binary-rpm.sh" .}}
    {{template "shell.xml" script "upload-rpm.sh" .}}
{{- end}}
{{- end}}

{{define "binary.publishers"}}
{{- if eq .Format "deb"}}
    {{template "describe-build.xml" `Package '[^']+' version: (\S+)`}}
{{- end}}
    <hudson.tasks.BuildTrigger>
      <childProjects>{{.Downstream}}</childProjects>
      <threshold>{{template "unstable.xml"}}</threshold>
    </hudson.tasks.BuildTrigger>
{{- end}}
