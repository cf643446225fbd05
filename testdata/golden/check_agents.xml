<?xml version="1.0" encoding="UTF-8"?>
<project>
  <actions/>
  <description>Brings agents back that have disk space again. Managed by rosfarm: change the farm's files, not this job.
[rosfarm:v1 farm=fixture kind=manage name=check_agents sha256=ddffeb2d8f5116057d0e5496b75240d2]</description>
  <keepDependencies>false</keepDependencies>
  <properties>
    <jenkins.model.BuildDiscarderProperty>
      <strategy class="hudson.tasks.LogRotator">
        <daysToKeep>100</daysToKeep>
        <numToKeep>100</numToKeep>
        <artifactDaysToKeep>-1</artifactDaysToKeep>
        <artifactNumToKeep>-1</artifactNumToKeep>
      </strategy>
    </jenkins.model.BuildDiscarderProperty>
    <org.jenkinsci.plugins.requeuejob.RequeueJobProperty>
      <requeueJob>true</requeueJob>
    </org.jenkinsci.plugins.requeuejob.RequeueJobProperty>
    <jenkins.advancedqueue.priority.strategy.PriorityJobProperty>
      <useJobPriority>true</useJobPriority>
      <priority>20</priority>
    </jenkins.advancedqueue.priority.strategy.PriorityJobProperty>
  </properties>
  <scm class="hudson.scm.NullSCM"/>
  <assignedNode>built-in || master</assignedNode>
  <canRoam>false</canRoam>
  <disabled>false</disabled>
  <blockBuildWhenDownstreamBuilding>false</blockBuildWhenDownstreamBuilding>
  <blockBuildWhenUpstreamBuilding>false</blockBuildWhenUpstreamBuilding>
  <triggers>
    <hudson.triggers.TimerTrigger>
      <spec>H * * * *</spec>
    </hudson.triggers.TimerTrigger>
  </triggers>
  <concurrentBuild>false</concurrentBuild>
  <builders>
    <hudson.plugins.groovy.SystemGroovy>
      <source class="hudson.plugins.groovy.StringSystemScriptSource">
        <script>
          <script>// Bring back the agents that went offline for lack of disk space and have some again.
import hudson.model.ComputerSet
import hudson.node_monitors.DiskSpaceMonitor
import hudson.node_monitors.DiskSpaceMonitorDescriptor.DiskSpace
import jenkins.model.Jenkins

def monitor = ComputerSet.monitors.get(DiskSpaceMonitor)
for (agent in Jenkins.get().computers) {
  if (!agent.isTemporarilyOffline() || !agent.channel) continue

  // The monitor of temporary space gives a cause of the same class.
  def cause = agent.offlineCause
  def byMonitor = cause instanceof DiskSpace &amp;&amp; cause.trigger == DiskSpaceMonitor
  def byBuild = "${cause}".contains('rosfarm: short of disk space')
  if (!byMonitor &amp;&amp; !byBuild) continue

  // Builds go by the global threshold, and would take the agent offline again.
  long needed = monitor?.getThresholdBytes(agent) ?: 0
  if (byBuild &amp;&amp; monitor) needed = Math.max(needed, monitor.thresholdBytes)

  def free = agent.node.rootPath.usableDiskSpace
  println "${agent.displayName}: ${free} bytes free, more than ${needed} needed"
  if (free &gt; needed) agent.setTemporarilyOffline(false, null)
}
</script>
          <sandbox>false</sandbox>
        </script>
      </source>
    </hudson.plugins.groovy.SystemGroovy>
  </builders>
  <publishers>
    <hudson.tasks.Mailer>
      <recipients>admin@example.org</recipients>
      <dontNotifyEveryUnstableBuild>false</dontNotifyEveryUnstableBuild>
      <sendToIndividuals>false</sendToIndividuals>
    </hudson.tasks.Mailer>
  </publishers>
  <buildWrappers>
    <hudson.plugins.timestamper.TimestamperBuildWrapper/>
  </buildWrappers>
</project>
