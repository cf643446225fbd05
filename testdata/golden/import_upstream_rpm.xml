<?xml version="1.0" encoding="UTF-8"?>
<project>
  <actions/>
  <description>Imports third-party packages. Do not abort it: the repository would stay locked. Managed by rosfarm: change the farm's files, not this job.
[rosfarm:v1 farm=fixture kind=manage name=import_upstream_rpm sha256=096b9806f40aa54093fdadf91d0507e2]</description>
  <keepDependencies>false</keepDependencies>
  <properties>
    <jenkins.model.BuildDiscarderProperty>
      <strategy class="hudson.tasks.LogRotator">
        <daysToKeep>1095</daysToKeep>
        <numToKeep>1000</numToKeep>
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
    <hudson.model.ParametersDefinitionProperty>
      <parameterDefinitions>
        <hudson.model.StringParameterDefinition>
          <name>repo_list_file</name>
          <description>Files that list the URLs to import from</description>
          <defaultValue>/home/jenkins-agent/ros_bootstrap_rpm_urls.txt</defaultValue>
        </hudson.model.StringParameterDefinition>
      </parameterDefinitions>
    </hudson.model.ParametersDefinitionProperty>
  </properties>
  <scm class="hudson.plugins.git.GitSCM">
    <configVersion>2</configVersion>
    <userRemoteConfigs>
      <hudson.plugins.git.UserRemoteConfig>
        <url>https://git.example.org/it's a "fork" &amp; $more.git</url>
      </hudson.plugins.git.UserRemoteConfig>
    </userRemoteConfigs>
    <branches>
      <hudson.plugins.git.BranchSpec>
        <name>0123456789abcdef0123456789abcdef01234567</name>
      </hudson.plugins.git.BranchSpec>
    </branches>
    <extensions>
      <hudson.plugins.git.extensions.impl.RelativeTargetDirectory>
        <relativeTargetDir>ros_buildfarm</relativeTargetDir>
      </hudson.plugins.git.extensions.impl.RelativeTargetDirectory>
      <hudson.plugins.git.extensions.impl.SubmoduleOption>
        <recursiveSubmodules>true</recursiveSubmodules>
      </hudson.plugins.git.extensions.impl.SubmoduleOption>
    </extensions>
  </scm>
  <scmCheckoutRetryCount>2</scmCheckoutRetryCount>
  <assignedNode>building_repository</assignedNode>
  <canRoam>false</canRoam>
  <disabled>false</disabled>
  <blockBuildWhenDownstreamBuilding>false</blockBuildWhenDownstreamBuilding>
  <blockBuildWhenUpstreamBuilding>false</blockBuildWhenUpstreamBuilding>
  <triggers>
  </triggers>
  <concurrentBuild>false</concurrentBuild>
  <builders>
    <hudson.tasks.Shell>
      <command># import_for OS CODE ARCH_OPTION... syncs into each stage, once for each line of the lists.
# A line is a URL and its options, such as --sync-pattern. xargs would join one that
# ends in a blank to the next.
import_for() {
  os=$1 code=$2
  shift 2
  lines=$(sed -e "s/[$]distname/$os/g" -e "s/[$]releasever/$code/g" \
    -e 's/[[:space:]]*$//' -e '/^[[:space:]]*#/d' ${repo_list_file:?})
  : "${lines:?the lists name no URL}"
  for stage in building testing main; do
    printf '%s\n' "$lines" |
      xargs -L 1 createrepo-agent "/var/repos/$os/$stage/$code/" --invalidate-family --arch=SRPMS "$@" --sync
  done
}
import_for rhel 9 --arch=x86_64
</command>
    </hudson.tasks.Shell>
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
