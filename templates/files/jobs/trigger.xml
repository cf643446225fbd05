{{define "trigger.purpose"}}Starts {{.Scope}} jobs of {{.Distro}} that can make progress.{{end}}

{{define "trigger.parameters"}}
{{- with .Choice}}
        <hudson.model.ChoiceParameterDefinition>
          <name>{{.Name}}</name>
          <description>Which jobs to start</description>
          <choices class="java.util.Arrays$ArrayList">
            <a class="string-array">
{{- range .Values}}
              <string>{{.}}</string>
{{- end}}
            </a>
          </choices>
        </hudson.model.ChoiceParameterDefinition>
{{- end}}
{{- if eq .Scope "doc"}}
        {{template "parameter.xml" .Flag "force" false "Build even if nothing changed"}}
{{- end}}
{{- end}}

{{define "trigger.steps"}}
    {{template "shell.xml" script "trigger.sh" .}}
{{- end}}
