<?xml version="1.0" encoding="UTF-8"?>
<project>
  <actions/>
  <description>Builds and tests each commit to quick. Managed by rosfarm: change the farm's files, not this job.
[rosfarm:v1 farm=fixture distro=full kind=source build=default target=ubuntu:noble:amd64 repository=quick name=Fdev__quick__ubuntu_noble_amd64 sha256=099b61061e4db9509ef204e26365ffec]</description>
  <keepDependencies>false</keepDependencies>
  <properties>
    <jenkins.model.BuildDiscarderProperty>
      <strategy class="hudson.tasks.LogRotator">
        <daysToKeep>730</daysToKeep>
        <numToKeep>100</numToKeep>
        <artifactDaysToKeep>-1</artifactDaysToKeep>
        <artifactNumToKeep>-1</artifactNumToKeep>
      </strategy>
    </jenkins.model.BuildDiscarderProperty>
    <org.jenkinsci.plugins.requeuejob.RequeueJobProperty>
      <requeueJob>true</requeueJob>
    </org.jenkinsci.plugins.requeuejob.RequeueJobProperty>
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
  <scm class="hudson.plugins.mercurial.MercurialSCM">
    <installation>Default</installation>
    <source>https://hg.example.org/quick?a=1&amp;b=2</source>
    <modules/>
    <revisionType>BRANCH</revisionType>
    <revision>default</revision>
    <subdir>ws/src/quick</subdir>
  </scm>
  <scmCheckoutRetryCount>2</scmCheckoutRetryCount>
  <assignedNode>buildagent || full_devel_default</assignedNode>
  <canRoam>false</canRoam>
  <disabled>false</disabled>
  <blockBuildWhenDownstreamBuilding>false</blockBuildWhenDownstreamBuilding>
  <blockBuildWhenUpstreamBuilding>false</blockBuildWhenUpstreamBuilding>
  <triggers>
    <hudson.triggers.SCMTrigger>
      <spec>H * * * *</spec>
      <ignorePostCommitHooks>false</ignorePostCommitHooks>
    </hudson.triggers.SCMTrigger>
  </triggers>
  <concurrentBuild>true</concurrentBuild>
  <builders>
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
  docker build --force-rm --platform=linux/amd64 -t "$tag" .
  cd "$WORKSPACE"
  docker run --rm --cidfile="$dir/docker.cid" -v "$WORKSPACE/ros_buildfarm:/tmp/ros_buildfarm:ro" "$@" "$tag"
  echo '# END SECTION'
}

fresh docker_generating_dockers docker_build_and_install docker_build_and_test
python3 -u "$scripts/devel/run_devel_job.py" \
  --rosdistro-index-url https://config.example.org/rosdistro.yaml \
  full default quick ubuntu noble amd64 \
  --distribution-repository-urls http://repo.example.org/ubuntu/building \
  --distribution-repository-key-files "$WORKSPACE"/keys/0.asc \
  --custom-rosdep-urls http://example.org/rosdep.yaml \
  --build-tool colcon --ros-version 2 \
  --env-vars  \
  --dockerfile-dir "$WORKSPACE/docker_generating_dockers" \
  --build-tool-args --cmake-args '-DA=$B&amp;C' '*' \
  --build-tool-test-args -m ''\''not' 'slow'\'''
stage docker_generating_dockers devel_task_generation.full_quick -e HOME=/home/buildfarm \
  -v "$WORKSPACE/ws:/tmp/ws:ro" \
  -v "$WORKSPACE/docker_build_and_install:/tmp/docker_build_and_install" \
  -v "$WORKSPACE/docker_build_and_test:/tmp/docker_build_and_test" \
  -v "$HOME/.ssh/known_hosts:/etc/ssh/ssh_known_hosts:ro" \
  -v "$SSH_AUTH_SOCK:/tmp/ssh_auth_sock" -e SSH_AUTH_SOCK=/tmp/ssh_auth_sock
stage docker_build_and_install devel_build_and_install.full_quick -v "$WORKSPACE/ws:/tmp/ws"
stage docker_build_and_test devel_build_and_test.full_quick -v "$WORKSPACE/ws:/tmp/ws"

if [ "$skip_cleanup" = false ]; then
  rm -rf "$WORKSPACE/ws/build_isolated" "$WORKSPACE/ws/devel_isolated" "$WORKSPACE/ws/install_isolated"
fi
</command>
    </hudson.tasks.Shell>
  </builders>
  <publishers>
    <io.jenkins.plugins.analysis.core.steps.IssuesRecorder>
      <analysisTools>
        <io.jenkins.plugins.analysis.warnings.Cmake>
          <id/>
          <name/>
          <pattern>ws/log/build_*/*/stdout_stderr.log</pattern>
          <reportEncoding/>
        </io.jenkins.plugins.analysis.warnings.Cmake>
        <io.jenkins.plugins.analysis.warnings.Gcc4>
          <id/>
          <name/>
          <pattern>ws/log/build_*/*/stdout_stderr.log</pattern>
          <reportEncoding/>
        </io.jenkins.plugins.analysis.warnings.Gcc4>
        <io.jenkins.plugins.analysis.warnings.ClangTidy>
          <id/>
          <name/>
          <pattern></pattern>
          <reportEncoding/>
        </io.jenkins.plugins.analysis.warnings.ClangTidy>
      </analysisTools>
      <sourceCodeEncoding/>
      <minimumSeverity>
        <name>LOW</name>
      </minimumSeverity>
      <filters>
        <io.jenkins.plugins.analysis.core.filter.ExcludeMessage>
          <pattern>^Manually-specified variables were not used by the project:$</pattern>
        </io.jenkins.plugins.analysis.core.filter.ExcludeMessage>
      </filters>
      <qualityGates>
        <io.jenkins.plugins.analysis.core.util.WarningsQualityGate>
          <threshold>1.0</threshold>
          <criticality>UNSTABLE</criticality>
          <type>TOTAL</type>
        </io.jenkins.plugins.analysis.core.util.WarningsQualityGate>
      </qualityGates>
      <checksAnnotationScope>ALL</checksAnnotationScope>
      <trendChartType>AGGREGATION_TOOLS</trendChartType>
    </io.jenkins.plugins.analysis.core.steps.IssuesRecorder>
    <xunit>
      <types>
        <CTestType>
          <pattern>ws/test_results/*/Testing/*/Test.xml</pattern>
          <skipNoTestFiles>true</skipNoTestFiles>
          <failIfNotNew>true</failIfNotNew>
          <deleteOutputFiles>true</deleteOutputFiles>
          <stopProcessingIfError>true</stopProcessingIfError>
        </CTestType>
        <GoogleTestType>
          <pattern>ws/test_results/**/*.gtest.xml</pattern>
          <skipNoTestFiles>true</skipNoTestFiles>
          <failIfNotNew>true</failIfNotNew>
          <deleteOutputFiles>true</deleteOutputFiles>
          <stopProcessingIfError>true</stopProcessingIfError>
        </GoogleTestType>
        <JUnitType>
          <pattern>ws/test_results/*/pytest.xml</pattern>
          <skipNoTestFiles>true</skipNoTestFiles>
          <failIfNotNew>true</failIfNotNew>
          <deleteOutputFiles>true</deleteOutputFiles>
          <stopProcessingIfError>true</stopProcessingIfError>
        </JUnitType>
        <JUnitType>
          <pattern>ws/test_results/**/*.xunit.xml</pattern>
          <skipNoTestFiles>true</skipNoTestFiles>
          <failIfNotNew>true</failIfNotNew>
          <deleteOutputFiles>true</deleteOutputFiles>
          <stopProcessingIfError>true</stopProcessingIfError>
        </JUnitType>
      </types>
      <thresholds>
        <org.jenkinsci.plugins.xunit.threshold.FailedThreshold>
          <unstableThreshold>0</unstableThreshold>
        </org.jenkinsci.plugins.xunit.threshold.FailedThreshold>
      </thresholds>
      <thresholdMode>1</thresholdMode>
      <extraConfiguration>
        <testTimeMargin>3000</testTimeMargin>
        <followSymlink>true</followSymlink>
      </extraConfiguration>
    </xunit>
    <org.jvnet.hudson.plugins.groovypostbuild.GroovyPostbuildRecorder>
      <script>
        <script>// Record the test counts of the last five builds. JSON is valid YAML.
import groovy.json.JsonOutput
import jenkins.model.Jenkins

def counts = { run -&gt;
  def tests = run.actions.find { it?.class?.name == 'hudson.tasks.junit.TestResultAction' }
  tests ? [total: tests.totalCount, failed: tests.failCount, skipped: tests.skipCount] : null
}
def job = manager.build.project
def data = [
  base_url: Jenkins.get().rootUrl,
  total_builds: job.builds.size(),
  job_health: job.buildHealth.score,
  job_health_icon: job.buildHealth.iconClassName,
  history: job.builds.limit(5).findAll { counts(it) }.collect { run -&gt;
    [build_id: run.number, uri: run.url, stamp: run.startTimeInMillis / 1000,
     result: "${run.result}".toLowerCase(), tests: counts(run)]
  },
]
if (counts(manager.build)) data.latest_build = counts(manager.build)
manager.build.workspace.child('collated_test_stats/results.yaml').write(JsonOutput.toJson([dev_job_data: data]), 'UTF-8')
</script>
        <sandbox>false</sandbox>
      </script>
      <behavior>2</behavior>
    </org.jvnet.hudson.plugins.groovypostbuild.GroovyPostbuildRecorder>
    <jenkins.plugins.publish__over__ssh.BapSshPublisherPlugin>
        <consolePrefix>SSH: </consolePrefix>
        <delegate>
          <publishers>
            <jenkins.plugins.publish__over__ssh.BapSshPublisher>
              <configName>docs</configName>
              <transfers>
                <jenkins.plugins.publish__over__ssh.BapSshTransfer>
                  <remoteDirectory>full/devel_jobs/quick</remoteDirectory>
                  <sourceFiles>collated_test_stats/results.yaml</sourceFiles>
                  <excludes/>
                  <removePrefix>collated_test_stats</removePrefix>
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
    </jenkins.plugins.publish__over__ssh.BapSshPublisherPlugin>
    <hudson.tasks.Mailer>
      <recipients>ci@example.org</recipients>
      <dontNotifyEveryUnstableBuild>false</dontNotifyEveryUnstableBuild>
      <sendToIndividuals>true</sendToIndividuals>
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
