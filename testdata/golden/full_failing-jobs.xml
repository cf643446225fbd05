<?xml version="1.0" encoding="UTF-8"?>
<project>
  <actions/>
  <description>Lists the jobs of full that have long been failing. Managed by rosfarm: change the farm's files, not this job.
[rosfarm:v1 farm=fixture distro=full kind=manage name=full_failing-jobs sha256=94b77d351e140ad8426b523a6a1bce35]</description>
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
      <spec>0 5 * * *</spec>
    </hudson.triggers.TimerTrigger>
  </triggers>
  <concurrentBuild>false</concurrentBuild>
  <builders>
    <hudson.plugins.groovy.SystemGroovy>
      <source class="hudson.plugins.groovy.StringSystemScriptSource">
        <script>
          <script>// List the enabled jobs of this distribution whose last five builds failed, and
// that have had no usable build for a week.
import hudson.model.FreeStyleProject
import hudson.model.Result
import jenkins.model.Jenkins

def marker = " distro=${build.project.name - ~/_failing-jobs$/} "
def weekAgo = System.currentTimeMillis() - 7 * 24 * 3600 * 1000L
Jenkins.get().getItems(FreeStyleProject).findAll { !it.isDisabled() &amp;&amp; it.description?.contains(marker) }.each { job -&gt;
  def recent = job.builds.completedOnly().limit(5).collect { it.result }
  def since = (job.lastSuccessfulBuild ?: job.firstBuild)?.startTimeInMillis
  if (recent.size() == 5 &amp;&amp; recent.every { it == Result.FAILURE } &amp;&amp; since &lt; weekAgo) {
    println "${job.name} has failed since ${new Date(since)}"
  }
}

// Jenkins would print the value of the last statement, which is every job.
return null
</script>
          <sandbox>false</sandbox>
        </script>
      </source>
    </hudson.plugins.groovy.SystemGroovy>
  </builders>
  <publishers>
  </publishers>
  <buildWrappers>
    <hudson.plugins.timestamper.TimestamperBuildWrapper/>
  </buildWrappers>
</project>
