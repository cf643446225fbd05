<?xml version="1.0" encoding="UTF-8"?>
<hudson.model.ListView>
  <name>Manage</name>
  <description>Managed by rosfarm: change the farm's files, not this view.
[rosfarm:v1 farm=fixture kind=manage name=Manage sha256=3fd243ef7a1def21c672b2446d5b112a]</description>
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
    <hudson.views.BuildButtonColumn/>
  </columns>
  <includeRegex>^((?!__).)*$</includeRegex>
</hudson.model.ListView>
