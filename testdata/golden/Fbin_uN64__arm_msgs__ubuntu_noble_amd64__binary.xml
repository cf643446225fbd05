<?xml version="1.0" encoding="UTF-8"?>
<project>
  <actions/>
  <description>Builds arm_msgs for ubuntu noble amd64. Managed by rosfarm: change the farm's files, not this job.
[rosfarm:v1 farm=fixture distro=full kind=release build=default target=ubuntu:noble:amd64 package=arm_msgs repository=Robot name=Fbin_uN64__arm_msgs__ubuntu_noble_amd64__binary sha256=2344310c103631fe9223b82a1f100096]</description>
  <keepDependencies>false</keepDependencies>
  <properties>
    <jenkins.model.BuildDiscarderProperty>
      <strategy class="hudson.tasks.LogRotator">
        <daysToKeep>730</daysToKeep>
        <numToKeep>30</numToKeep>
        <artifactDaysToKeep>-1</artifactDaysToKeep>
        <artifactNumToKeep>-1</artifactNumToKeep>
      </strategy>
    </jenkins.model.BuildDiscarderProperty>
    <org.jenkinsci.plugins.requeuejob.RequeueJobProperty>
      <requeueJob>true</requeueJob>
    </org.jenkinsci.plugins.requeuejob.RequeueJobProperty>
    <com.coravy.hudson.plugins.github.GithubProjectProperty>
      <projectUrl>https://github.com/example/robot-release/</projectUrl>
    </com.coravy.hudson.plugins.github.GithubProjectProperty>
    <jenkins.advancedqueue.priority.strategy.PriorityJobProperty>
      <useJobPriority>true</useJobPriority>
      <priority>80</priority>
    </jenkins.advancedqueue.priority.strategy.PriorityJobProperty>
    <hudson.model.ParametersDefinitionProperty>
      <parameterDefinitions>
        <hudson.model.BooleanParameterDefinition>
          <name>skip_cleanup</name>
          <description>Keep the build's files on the agent</description>
          <defaultValue>false</defaultValue>
        </hudson.model.BooleanParameterDefinition>
      </parameterDefinitions>
    </hudson.model.ParametersDefinitionProperty>
  </properties>
  <scm class="hudson.scm.NullSCM"/>
  <assignedNode>big &amp;&amp; !slow</assignedNode>
  <canRoam>false</canRoam>
  <disabled>false</disabled>
  <blockBuildWhenDownstreamBuilding>false</blockBuildWhenDownstreamBuilding>
  <blockBuildWhenUpstreamBuilding>true</blockBuildWhenUpstreamBuilding>
  <triggers>
    <jenkins.triggers.ReverseBuildTrigger>
      <spec/>
      <upstreamProjects>Fsrc_uN__arm_msgs__ubuntu_noble__source</upstreamProjects>
      <threshold><name>UNSTABLE</name><ordinal>1</ordinal><color>YELLOW</color><completeBuild>true</completeBuild></threshold>
    </jenkins.triggers.ReverseBuildTrigger>
  </triggers>
  <concurrentBuild>false</concurrentBuild>
  <builders>
    <hudson.plugins.groovy.SystemGroovy>
      <source class="hudson.plugins.groovy.StringSystemScriptSource">
        <script>
          <script>// Jenkins starts this job when any one upstream job ends. Abort, which mails
// nobody, unless every job upstream of it is idle and has a usable build.
import hudson.model.Result

def obstacle = { job -&gt;
  if (job.isBuilding() || job.isInQueue()) return 'is building or queued'
  def result = job.lastBuild?.result
  if (result == null) return 'has no finished build'
  result.isWorseThan(Result.UNSTABLE) ? "ended with ${result}" : null
}
def waiting = build.project.transitiveUpstreamProjects.findResults { job -&gt;
  def why = obstacle(job)
  why ? "${job.name} ${why}" : null
}
if (waiting) {
  waiting.each { println "Not building yet: ${it}" }
  throw new InterruptedException()
}
</script>
          <sandbox>false</sandbox>
        </script>
      </source>
    </hudson.plugins.groovy.SystemGroovy>
    <hudson.plugins.groovy.SystemGroovy>
      <source class="hudson.plugins.groovy.StringSystemScriptSource">
        <script>
          <script>// Hand the build to another agent if this one is short of disk space.
// The check_agents job brings the agent back.
import hudson.model.*
import hudson.node_monitors.DiskSpaceMonitor
import hudson.slaves.OfflineCause

def monitor = ComputerSet.monitors.get(DiskSpaceMonitor)
def node = build.builtOn
if (monitor &amp;&amp; !monitor.isIgnored() &amp;&amp; node.rootPath.usableDiskSpace &lt; monitor.thresholdBytes) {
  println "${node.displayName} is short of disk space; queueing the build again."
  node.toComputer().setTemporarilyOffline(true, new OfflineCause.ByCLI('rosfarm: short of disk space'))
  List&lt;Action&gt; again = build.getActions(ParametersAction) + build.getActions(CauseAction).collect { new CauseAction(it) }
  hudson.model.Queue.instance.schedule2(build.project, 0, again)
  throw new InterruptedException()
}
</script>
          <sandbox>false</sandbox>
        </script>
      </source>
    </hudson.plugins.groovy.SystemGroovy>
    <hudson.tasks.Shell>
      <command># clone DIRECTORY GIT_ARGUMENT... makes a fresh clone, in up to three tries.
clone() {
  into="$WORKSPACE/$1"
  shift
  for pause in 0 10 30; do
    sleep "$pause"
    rm -rf "$into"
    if git clone "$@" "$into"; then return; fi
  done
  return 1
}

echo '# BEGIN SECTION: Prepare the agent'
grep -m 1 'model name' /proc/cpuinfo || true
docker info || true
docker run --rm --platform=linux/amd64 ubuntu:noble true || echo 'This agent could not run the base image.'
clone ros_buildfarm 'https://git.example.org/it'\''s a "fork" &amp; $more.git'
git -C "$WORKSPACE/ros_buildfarm" checkout --quiet 0123456789abcdef0123456789abcdef01234567
rm -rf "$WORKSPACE/keys"
mkdir "$WORKSPACE/keys"
printf %s '-----BEGIN KEY-----
it'\''s $HOME `id` "quoted" \n &amp; &lt;more&gt;
-----END KEY-----
' &gt;"$WORKSPACE"/keys/0.asc
echo '# END SECTION'
</command>
    </hudson.tasks.Shell>
    <hudson.tasks.Shell>
      <command>export TZ='&lt;+01&gt;-1' PODMAN_USERNS=keep-id
export PYTHONPATH="$WORKSPACE/ros_buildfarm${PYTHONPATH:+:$PYTHONPATH}"
scripts="$WORKSPACE/ros_buildfarm/scripts"

# fresh DIRECTORY... leaves each one empty. Builds leave read-only files behind.
fresh() {
  for dir; do
    chmod -R u+w "$WORKSPACE/$dir" 2&gt;/dev/null || true
    rm -rf "${WORKSPACE:?}/$dir"
    mkdir -p "$WORKSPACE/$dir"
  done
}

# stage DIRECTORY TAG OPTION... builds and runs the directory's Dockerfile.
# The reaper kills the container if the build is aborted.
stage() {
  dir="$WORKSPACE/$1" tag=$2
  shift 2
  echo "# BEGIN SECTION: $tag"
  python3 -u "$scripts/subprocess_reaper.py" $$ --cid-file "$dir/docker.cid" &gt;"$dir/reaper.log" 2&gt;&amp;1 &amp;
  cd "$dir"
  python3 -u "$scripts/misc/docker_pull_baseimage.py"
  docker build --force-rm --network=host --platform=linux/amd64 -t "$tag" .
  cd "$WORKSPACE"
  docker run --rm --cidfile="$dir/docker.cid" -v "$WORKSPACE/ros_buildfarm:/tmp/ros_buildfarm:ro" "$@" "$tag"
  echo '# END SECTION'
}

mkdir -p "$HOME/.ccache"

fresh docker_generating_docker docker_build_binarydeb binarydeb
python3 -u "$scripts/release/run_binarydeb_job.py" \
  --rosdistro-index-url https://config.example.org/rosdistro.yaml \
  full arm_msgs ubuntu noble amd64 \
  --distribution-repository-urls http://repo.example.org/ubuntu/building \
  --distribution-repository-key-files "$WORKSPACE"/keys/0.asc \
  --target-repository http://repo.example.org/ubuntu/building \
  --env-vars ACCEPT=True LEVEL=1.10 'PATH=/opt/bin:$PATH' --append-timestamp --skip-tests \
  --binarypkg-dir /tmp/binarydeb --dockerfile-dir "$WORKSPACE/docker_generating_docker"
stage docker_generating_docker binarydeb_task_generation.full_ubuntu_noble_amd64_arm_msgs --net=host \
  -v "$WORKSPACE/binarydeb:/tmp/binarydeb" \
  -v "$WORKSPACE/docker_build_binarydeb:/tmp/docker_build_binarydeb" \
  -v "$HOME/.ccache:/home/buildfarm/.ccache"
stage docker_build_binarydeb binarydeb_build.full_ubuntu_noble_amd64_arm_msgs --net=host -e HOME=/home/buildfarm \
  -v "$WORKSPACE/binarydeb:/tmp/binarydeb" \
  -v "$HOME/.ccache:/home/buildfarm/.ccache"

if [ "$skip_cleanup" = false ]; then
  chmod -R u+w "$WORKSPACE/binarydeb"
  find "$WORKSPACE/binarydeb" -mindepth 1 -maxdepth 1 -type d -exec rm -rf {} +
fi
</command>
    </hudson.tasks.Shell>
    <jenkins.plugins.publish__over__ssh.BapSshBuilderPlugin>
      <delegate>
        <consolePrefix>SSH: </consolePrefix>
        <delegate>
          <publishers>
            <jenkins.plugins.publish__over__ssh.BapSshPublisher>
              <configName>repo</configName>
              <transfers>
                <jenkins.plugins.publish__over__ssh.BapSshTransfer>
                  <remoteDirectory>noble/${JOB_NAME}__${BUILD_NUMBER}</remoteDirectory>
                  <sourceFiles>binarydeb/*.changes binarydeb/*.deb binarydeb/*.ddeb</sourceFiles>
                  <excludes/>
                  <removePrefix>binarydeb</removePrefix>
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
            <hudson.plugins.parameterizedtrigger.PredefinedBuildParameters>
              <properties>subfolder=noble/${JOB_NAME}__${BUILD_NUMBER}
debian_package_name=ros-full-arm-msgs</properties>
            </hudson.plugins.parameterizedtrigger.PredefinedBuildParameters>
          </configs>
          <projects>Frel_import-package</projects>
          <condition>UNSTABLE_OR_BETTER</condition>
          <block>
            <buildStepFailureThreshold><name>FAILURE</name><ordinal>2</ordinal><color>RED</color><completeBuild>true</completeBuild></buildStepFailureThreshold>
            <unstableThreshold><name>UNSTABLE</name><ordinal>1</ordinal><color>YELLOW</color><completeBuild>true</completeBuild></unstableThreshold>
            <failureThreshold><name>FAILURE</name><ordinal>2</ordinal><color>RED</color><completeBuild>true</completeBuild></failureThreshold>
          </block>
        </hudson.plugins.parameterizedtrigger.BlockableBuildTriggerConfig>
      </configs>
    </hudson.plugins.parameterizedtrigger.TriggerBuilder>
  </builders>
  <publishers>
    <hudson.plugins.descriptionsetter.DescriptionSetterPublisher>
      <regexp>Package '[^']+' version: (\S+)</regexp>
      <regexpForFailed>(?!)</regexpForFailed>
    </hudson.plugins.descriptionsetter.DescriptionSetterPublisher>
    <hudson.tasks.BuildTrigger>
      <childProjects>Frel_sync-packages-to-testing_noble_amd64</childProjects>
      <threshold><name>UNSTABLE</name><ordinal>1</ordinal><color>YELLOW</color><completeBuild>true</completeBuild></threshold>
    </hudson.tasks.BuildTrigger>
    <hudson.tasks.Mailer>
      <recipients>release@example.org	msgs@example.org</recipients>
      <dontNotifyEveryUnstableBuild>false</dontNotifyEveryUnstableBuild>
      <sendToIndividuals>false</sendToIndividuals>
    </hudson.tasks.Mailer>
  </publishers>
  <buildWrappers>
    <hudson.plugins.build__timeout.BuildTimeoutWrapper>
      <strategy class="hudson.plugins.build_timeout.impl.AbsoluteTimeOutStrategy">
        <timeoutMinutes>120</timeoutMinutes>
      </strategy>
      <operationList>
        <hudson.plugins.build__timeout.operations.WriteDescriptionOperation>
          <description>Stopped after {0} minutes</description>
        </hudson.plugins.build__timeout.operations.WriteDescriptionOperation>
        <hudson.plugins.build__timeout.operations.FailOperation/>
      </operationList>
    </hudson.plugins.build__timeout.BuildTimeoutWrapper>
    <hudson.plugins.timestamper.TimestamperBuildWrapper/>
    <com.cloudbees.jenkins.plugins.sshagent.SSHAgentBuildWrapper>
      <credentialIds>
        <string>upload</string>
      </credentialIds>
      <ignoreMissing>false</ignoreMissing>
    </com.cloudbees.jenkins.plugins.sshagent.SSHAgentBuildWrapper>
  </buildWrappers>
</project>
