<?xml version="1.0" encoding="UTF-8"?>
<project>
  <actions/>
  <description>Brings agents back that have disk space again. Managed by rosfarm: change the farm's files, not this job.
[rosfarm:v1 farm=fixture kind=manage name=check_agents sha256=d1393ac8f133fe0eb7f7a056e13ddcb2]</description>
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
import hudson.node_monitors.DiskSpaceMonitorDescriptor
import jenkins.model.Jenkins

def needed = ComputerSet.monitors.get(DiskSpaceMonitor)?.thresholdBytes ?: 0
Jenkins.get().computers.findAll { it.isTemporarilyOffline() &amp;&amp; it.channel }.each { agent -&gt;
  def cause = agent.offlineCause
  if (cause instanceof DiskSpaceMonitorDescriptor.DiskSpace || "${cause}".contains('rosfarm: short of disk space')) {
    def free = agent.node.rootPath.usableDiskSpace
    println "${agent.displayName}: ${free} bytes free, ${needed} needed"
    if (free &gt;= needed) agent.setTemporarilyOffline(false, null)
  }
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
