<?xml version="1.0" encoding="UTF-8"?>
<project>
  <actions/>
  <description>Updates and publishes the cache of full, and reconfigures the farm when it changed. Managed by rosfarm: change the farm's files, not this job.
[rosfarm:v1 farm=fixture distro=full kind=manage name=full_rosdistro-cache sha256=a0509cb5b87e548c51f9e143549f6c1f]</description>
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
      <priority>10</priority>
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
      <spec>H/5 * * * *</spec>
    </hudson.triggers.TimerTrigger>
  </triggers>
  <concurrentBuild>false</concurrentBuild>
  <builders>
    <hudson.tasks.Shell>
      <command># A package that fails must not hold back the others: the build fails only
# after they are published.
rm -rf "$WORKSPACE/cache"
mkdir "$WORKSPACE/cache"
rosfarm cache update 'https://config.example.org/index.yaml?a=1&amp;b=$2' --distro full --keep-going \
  --out "$WORKSPACE/cache" --changed-file "$WORKSPACE/cache/changed" || touch "$WORKSPACE/cache/failed"
if [ ! -e "$WORKSPACE/cache/changed" ]; then rm -f "$WORKSPACE"/cache/*.gz; fi
</command>
    </hudson.tasks.Shell>
    <jenkins.plugins.publish__over__ssh.BapSshBuilderPlugin>
      <delegate>
        <consolePrefix>SSH: </consolePrefix>
        <delegate>
          <publishers>
            <jenkins.plugins.publish__over__ssh.BapSshPublisher>
              <configName>rosdistro_cache</configName>
              <transfers>
                <jenkins.plugins.publish__over__ssh.BapSshTransfer>
                  <remoteDirectory></remoteDirectory>
                  <sourceFiles>cache/*.gz</sourceFiles>
                  <excludes/>
                  <removePrefix>cache</removePrefix>
                  <patternSeparator>[, ]+</patternSeparator>
                  <execCommand/>
                  <execTimeout>120000</execTimeout>
                </jenkins.plugins.publish__over__ssh.BapSshTransfer>
              </transfers>
              <retry class="jenkins.plugins.publish_over_ssh.BapSshRetry">
                <retries>10</retries>
                <retryDelay>5000</retryDelay>
              </retry>
            </jenkins.plugins.publish__over__ssh.BapSshPublisher>
          </publishers>
          <failOnError>true</failOnError>
          <hostConfigurationAccess class="jenkins.plugins.publish_over_ssh.BapSshPublisherPlugin" reference="../.."/>
        </delegate>
      </delegate>
    </jenkins.plugins.publish__over__ssh.BapSshBuilderPlugin>
    <hudson.plugins.parameterizedtrigger.TriggerBuilder>
      <configs>
        <hudson.plugins.parameterizedtrigger.BlockableBuildTriggerConfig>
          <configs>
            <hudson.plugins.parameterizedtrigger.FileBuildParameters>
              <propertiesFile>cache/changed</propertiesFile>
              <failTriggerOnMissing>true</failTriggerOnMissing>
            </hudson.plugins.parameterizedtrigger.FileBuildParameters>
          </configs>
          <projects>full_reconfigure-jobs</projects>
          <condition>UNSTABLE_OR_BETTER</condition>
          <triggerWithNoParameters>true</triggerWithNoParameters>
        </hudson.plugins.parameterizedtrigger.BlockableBuildTriggerConfig>
      </configs>
    </hudson.plugins.parameterizedtrigger.TriggerBuilder>
    <hudson.tasks.Shell>
      <command>test ! -e "$WORKSPACE/cache/failed"
</command>
    </hudson.tasks.Shell>
  </builders>
  <publishers>
    <hudson.tasks.Mailer>
      <recipients>full@example.org</recipients>
      <dontNotifyEveryUnstableBuild>false</dontNotifyEveryUnstableBuild>
      <sendToIndividuals>false</sendToIndividuals>
    </hudson.tasks.Mailer>
  </publishers>
  <buildWrappers>
    <hudson.plugins.timestamper.TimestamperBuildWrapper/>
    <com.cloudbees.jenkins.plugins.sshagent.SSHAgentBuildWrapper>
      <credentialIds>
        <string>git &lt;key&gt;</string>
      </credentialIds>
      <ignoreMissing>false</ignoreMissing>
    </com.cloudbees.jenkins.plugins.sshagent.SSHAgentBuildWrapper>
  </buildWrappers>
</project>
