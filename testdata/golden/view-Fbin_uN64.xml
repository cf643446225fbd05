<?xml version="1.0" encoding="UTF-8"?>
<hudson.plugins.view.dashboard.Dashboard>
  <name>Fbin_uN64</name>
  <description>Managed by rosfarm: change the farm's files, not this view.
[rosfarm:v1 farm=fixture distro=full kind=release build=default target=ubuntu:noble:amd64 name=Fbin_uN64 sha256=d153d755ee572afd383acac14b265f4f]</description>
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
    <hudson.views.BuildButtonColumn/>
  </columns>
  <includeRegex>Fbin_uN64__.+__ubuntu_noble_amd64__binary</includeRegex>
  <leftPortletWidth>50%</leftPortletWidth>
  <rightPortletWidth>50%</rightPortletWidth>
  <topPortlets/>
  <leftPortlets>
    <hudson.plugins.view.dashboard.stats.StatBuilds>
      <name>Builds</name>
    </hudson.plugins.view.dashboard.stats.StatBuilds>
  </leftPortlets>
  <rightPortlets>
  </rightPortlets>
  <bottomPortlets>
    <hudson.plugins.view.dashboard.core.HudsonStdJobsPortlet>
      <name>Jobs</name>
    </hudson.plugins.view.dashboard.core.HudsonStdJobsPortlet>
  </bottomPortlets>
</hudson.plugins.view.dashboard.Dashboard>
