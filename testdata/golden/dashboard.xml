<?xml version="1.0" encoding="UTF-8"?>
<project>
  <actions/>
  <description>Counts the jobs of each view by their last result. Managed by rosfarm: change the farm's files, not this job.
[rosfarm:v1 farm=fixture kind=manage name=dashboard sha256=791d00741ce195e726d91cabfc69db81]</description>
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
      <spec>0 H/6 * * *</spec>
    </hudson.triggers.TimerTrigger>
  </triggers>
  <concurrentBuild>false</concurrentBuild>
  <builders>
    <hudson.plugins.groovy.SystemGroovy>
      <source class="hudson.plugins.groovy.StringSystemScriptSource">
        <script>
          <script>// Print a table of how many jobs in each view are disabled, or last ended in each way.
import hudson.model.Job
import jenkins.model.Jenkins

def states = ['success', 'unstable', 'failure', 'aborted', 'not_built', 'disabled']

// A folder counts towards its view's total, and has no state.
def stateOf = { item -&gt;
  if (!(item instanceof Job)) {
    return null
  }
  if (item.respondsTo('isDisabled') &amp;&amp; item.isDisabled()) {
    return 'disabled'
  }
  def result = item.lastCompletedBuild?.result
  result == null ? 'not_built' : result.toString().toLowerCase(Locale.ROOT)
}

// A share is rounded down, so that only all of a view's jobs make 100%.
def withShare = { int part, int total -&gt;
  long hundredths = total == 0 ? 0 : (part * 10000L).intdiv(total)
  String.format(Locale.ROOT, '%d (%6.2f%%)', part, hundredths / 100.0)
}

def rows = [['view', 'count'] + states]
for (view in Jenkins.get().views) {
  def items = view.items
  def counts = items.countBy(stateOf)
  rows &lt;&lt; [view.viewName, items.size().toString()] + states.collect { withShare(counts[it] ?: 0, items.size()) }
}

def widths = rows.transpose().collect { column -&gt; column*.length().max() }
for (row in rows) {
  def figures = (1..&lt;row.size()).collect { row[it].padLeft(widths[it]) }
  println row[0].padRight(widths[0]) + '  ' + figures.join('  ')
}
return null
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
