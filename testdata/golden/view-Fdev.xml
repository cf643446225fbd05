<?xml version="1.0" encoding="UTF-8"?>
<hudson.plugins.view.dashboard.Dashboard>
  <name>Fdev</name>
  <description>Managed by rosfarm: change the farm's files, not this view.
[rosfarm:v1 farm=fixture distro=full kind=source build=default name=Fdev sha256=d24dbb4b48ccde0d101eb5f56fb23582]</description>
  <filterExecutors>false</filterExecutors>
  <filterQueue>true</filterQueue>
  <properties class="hudson.model.View$PropertyList"/>
  <jobNames/>
  <jobFilters/>
  <columns>
    <hudson.views.StatusColumn/>
    <hudson.views.WeatherColumn/>
    <hudson.views.JobColumn/>
    <hudson.views.LastSuccessColumn/>
    <hudson.views.LastFailureColumn/>
    <hudson.views.LastDurationColumn/>
    <jenkins.plugins.extracolumns.BuildDescriptionColumn>
      <columnWidth>80</columnWidth>
      <forceWidth>true</forceWidth>
    </jenkins.plugins.extracolumns.BuildDescriptionColumn>
    <jenkins.plugins.extracolumns.TestResultColumn>
      <testResultFormat>1</testResultFormat>
    </jenkins.plugins.extracolumns.TestResultColumn>
    <hudson.views.BuildButtonColumn/>
  </columns>
  <includeRegex>Fdev__.+</includeRegex>
  <leftPortletWidth>50%</leftPortletWidth>
  <rightPortletWidth>50%</rightPortletWidth>
  <topPortlets/>
  <leftPortlets>
    <hudson.plugins.view.dashboard.stats.StatBuilds>
      <name>Builds</name>
    </hudson.plugins.view.dashboard.stats.StatBuilds>
  </leftPortlets>
  <rightPortlets>
    <hudson.plugins.view.dashboard.test.TestTrendChart>
      <name>Failed tests</name>
      <graphWidth>500</graphWidth>
      <graphHeight>220</graphHeight>
      <displayStatus>FAILED</displayStatus>
    </hudson.plugins.view.dashboard.test.TestTrendChart>
  </rightPortlets>
  <bottomPortlets>
    <hudson.plugins.view.dashboard.core.HudsonStdJobsPortlet>
      <name>Jobs</name>
    </hudson.plugins.view.dashboard.core.HudsonStdJobsPortlet>
  </bottomPortlets>
</hudson.plugins.view.dashboard.Dashboard>
