<?xml version="1.0" encoding="UTF-8"?>
<hudson.model.ListView>
  <name>Queue</name>
  <description>Managed by rosfarm: change the farm's files, not this view.
[rosfarm:v1 farm=fixture kind=manage name=Queue sha256=1ac4d4c921df8e3789968315f608d624]</description>
  <filterExecutors>false</filterExecutors>
  <filterQueue>false</filterQueue>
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
    <hudson.views.BuildButtonColumn/>
  </columns>
</hudson.model.ListView>
