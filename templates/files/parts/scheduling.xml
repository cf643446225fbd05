{{/* Where and when a job runs. */ -}}
  <assignedNode>{{.Label}}</assignedNode>
  <canRoam>false</canRoam>
  <disabled>{{.Disabled}}</disabled>
  <blockBuildWhenDownstreamBuilding>false</blockBuildWhenDownstreamBuilding>
  <blockBuildWhenUpstreamBuilding>{{or .Type.Traits.WaitsForUpstream .Waits}}</blockBuildWhenUpstreamBuilding>
  <triggers>
{{- with .UpstreamList}}
    <jenkins.triggers.ReverseBuildTrigger>
      <spec/>
      <upstreamProjects>{{.}}</upstreamProjects>
      <threshold>{{if $.Type.Traits.NeedsSuccess}}{{template "success.xml"}}{{else}}{{template "unstable.xml"}}{{end}}</threshold>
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
{{- if .Type.Traits.PullRequests}}
    {{template "pull-request-trigger.xml" .}}
{{- end}}
  </triggers>
  <concurrentBuild>{{.Type.Traits.Concurrent}}</concurrentBuild>
