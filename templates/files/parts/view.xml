<?xml version="1.0" encoding="UTF-8"?>
{{$element := "hudson.model.ListView"}}{{if .Dashboard}}{{$element = "hudson.plugins.view.dashboard.Dashboard"}}{{end -}}
<{{$element}}>
  <name>{{.Name}}</name>
  <description>Managed by rosfarm: change the farm's files, not this view.
</description>
  <filterExecutors>false</filterExecutors>
  <filterQueue>{{ne .Pattern ""}}</filterQueue>
  <properties class="hudson.model.View$PropertyList"/>
  <jobNames/>
  <jobFilters/>
  <columns>
{{- range list "Status" "Weather" "Job" "LastSuccess" "LastFailure" "LastDuration"}}
    <hudson.views.{{.}}Column/>
{{- end}}
{{- if .Dashboard}}
    <jenkins.plugins.extracolumns.BuildDescriptionColumn>
      <columnWidth>80</columnWidth>
      <forceWidth>true</forceWidth>
    </jenkins.plugins.extracolumns.BuildDescriptionColumn>
{{- end}}
{{- if .Tests}}
    <jenkins.plugins.extracolumns.TestResultColumn>
      <testResultFormat>1</testResultFormat>
    </jenkins.plugins.extracolumns.TestResultColumn>
{{- end}}
    <hudson.views.BuildButtonColumn/>
  </columns>
{{- with .Pattern}}
  <includeRegex>{{.}}</includeRegex>
{{- end}}
{{- if .Dashboard}}
  <leftPortletWidth>50%</leftPortletWidth>
  <rightPortletWidth>50%</rightPortletWidth>
  <topPortlets/>
  <leftPortlets>
    <hudson.plugins.view.dashboard.stats.StatBuilds>
      <name>Builds</name>
    </hudson.plugins.view.dashboard.stats.StatBuilds>
  </leftPortlets>
  <rightPortlets>
{{- if .Tests}}
    <hudson.plugins.view.dashboard.test.TestTrendChart>
      <name>Failed tests</name>
      <graphWidth>500</graphWidth>
      <graphHeight>220</graphHeight>
      <displayStatus>FAILED</displayStatus>
    </hudson.plugins.view.dashboard.test.TestTrendChart>
{{- end}}
  </rightPortlets>
  <bottomPortlets>
    <hudson.plugins.view.dashboard.core.HudsonStdJobsPortlet>
      <name>Jobs</name>
    </hudson.plugins.view.dashboard.core.HudsonStdJobsPortlet>
  </bottomPortlets>
{{- end}}
</{{$element}}>
