{{define "source.purpose"}}Builds the source package of {{.Package}} for {{.Target.OS}} {{.Target.Code}}.{{end}}

{{define "source.parameters"}}
        {{template "skip-cleanup.xml" .}}
{{- end}}

{{define "source.steps"}}
    {{template "preamble.xml" .}}
{{- if eq .Format "deb"}}
    {{template "shell.xml" script "source-deb.sh" .}}
    {{template "upload-step.xml" .Upload "repo" (print .Target.Code "/${JOB_NAME}__${BUILD_NUMBER}") "sourcedeb" "sourcedeb/*.debian.tar.gz sourcedeb/*.debian.tar.xz sourcedeb/*.dsc sourcedeb/*.orig.tar.gz sourcedeb/*_source.buildinfo sourcedeb/*_source.changes"}}
    {{template "import-call.xml" .}}
{{- else}}
    {{template "shell.xml" script "source-rpm.sh" .}}
    {{template "shell.xml" script "upload-rpm.sh" .}}
{{- end}}
{{- end}}

{{define "source.publishers"}}
{{- if eq .Format "deb"}}
    {{template "describe-build.xml" `Package '[^']+' version: (\S+)`}}
{{- end}}
    <disableFailedJob.disableFailedJob.DisableFailedJob>
      <whenDisable>Only Failure</whenDisable>
      <failureTimes>5</failureTimes>
      <optionalBrockChecked>true</optionalBrockChecked>
    </disableFailedJob.disableFailedJob.DisableFailedJob>
{{- end}}
