{{/* Where and when a job runs. */ -}}
  <assignedNode>{{.Label}}</assignedNode>
  <canRoam>false</canRoam>
  <disabled>{{.Disabled}}</disabled>
  <blockBuildWhenDownstreamBuilding>false</blockBuildWhenDownstreamBuilding>
  <blockBuildWhenUpstreamBuilding>{{eq .Type "source" "binary" "sync-to-testing"}}</blockBuildWhenUpstreamBuilding>
  <triggers>
{{- with .UpstreamList}}
    <jenkins.triggers.ReverseBuildTrigger>
      <spec/>
      <upstreamProjects>{{.}}</upstreamProjects>
      <threshold>{{template "unstable.xml"}}</threshold>
    </jenkins.triggers.ReverseBuildTrigger>
{{- end}}
{{- with .Schedule}}
    <hudson.triggers.TimerTrigger>
      <spec>{{.}}</spec>
    </hudson.triggers.TimerTrigger>
{{- end}}
{{- with .Poll}}
    <hudson.triggers.SCMTrigger>
      <spec>{{.}}</spec>
      <ignorePostCommitHooks>false</ignorePostCommitHooks>
    </hudson.triggers.SCMTrigger>
{{- end}}
{{- if eq .Type "pull-request"}}
    {{template "pull-request-trigger.xml" .}}
{{- end}}
  </triggers>
  <concurrentBuild>{{eq .Type "commit" "pull-request" "ci"}}</concurrentBuild>
