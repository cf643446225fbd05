{{/* The frame of every job. Its type's file in jobs/ defines the sections, as "TYPE.steps" and so on. */ -}}
<?xml version="1.0" encoding="UTF-8"?>
<project>
  <actions/>
  <description>{{section "purpose" .}}
{{- with .Reason}} Disabled: {{or $.Package $.Repository}} {{.}}.{{end}} Managed by rosfarm: change the farm's files, not this job.
</description>
  <keepDependencies>false</keepDependencies>
  <properties>
    {{template "properties.xml" .}}
{{- section "properties" .}}
{{- with section "parameters" .}}
    <hudson.model.ParametersDefinitionProperty>
      <parameterDefinitions>{{.}}
      </parameterDefinitions>
    </hudson.model.ParametersDefinitionProperty>
{{- end}}
  </properties>
{{- with section "scm" .}}{{.}}{{else}}
  <scm class="hudson.scm.NullSCM"/>
{{- end}}
  {{template "scheduling.xml" .}}
  <builders>{{section "steps" .}}
  </builders>
  <publishers>{{section "publishers" .}}
{{- if not .Type.Traits.Silent}}{{template "mail.xml" .}}{{end}}
  </publishers>
  {{template "wrappers.xml" .}}
</project>
