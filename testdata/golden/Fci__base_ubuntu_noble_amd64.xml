<?xml version="1.0" encoding="UTF-8"?>
<project>
  <actions/>
  <description>Builds and tests the workspace base on ubuntu:noble:amd64. Managed by rosfarm: change the farm's files, not this job.
[rosfarm:v1 farm=fixture distro=full kind=ci build=base target=ubuntu:noble:amd64 name=Fci__base_ubuntu_noble_amd64 sha256=2af11c2f23fa8bef70fc612bcf22fca2]</description>
  <keepDependencies>false</keepDependencies>
  <properties>
    <jenkins.model.BuildDiscarderProperty>
      <strategy class="hudson.tasks.LogRotator">
        <daysToKeep>730</daysToKeep>
        <numToKeep>100</numToKeep>
        <artifactDaysToKeep>-1</artifactDaysToKeep>
        <artifactNumToKeep>30</artifactNumToKeep>
      </strategy>
    </jenkins.model.BuildDiscarderProperty>
    <org.jenkinsci.plugins.requeuejob.RequeueJobProperty>
      <requeueJob>true</requeueJob>
    </org.jenkinsci.plugins.requeuejob.RequeueJobProperty>
    <hudson.plugins.copyartifact.CopyArtifactPermissionProperty>
      <projectNameList>
        <string>Fci__overlay_ubuntu_noble_amd64</string>
      </projectNameList>
    </hudson.plugins.copyartifact.CopyArtifactPermissionProperty>
    <hudson.model.ParametersDefinitionProperty>
      <parameterDefinitions>
        <hudson.model.BooleanParameterDefinition>
          <name>skip_cleanup</name>
          <description>Keep the build's files on the agent</description>
          <defaultValue>false</defaultValue>
        </hudson.model.BooleanParameterDefinition>
        <hudson.model.StringParameterDefinition>
          <name>repos_file_urls</name>
          <description>URLs of .repos files to build</description>
          <defaultValue></defaultValue>
        </hudson.model.StringParameterDefinition>
        <hudson.model.StringParameterDefinition>
          <name>repository_names</name>
          <description>Repositories of the distribution to build</description>
          <defaultValue>Robot</defaultValue>
        </hudson.model.StringParameterDefinition>
        <hudson.model.StringParameterDefinition>
          <name>package_names</name>
          <description>Released packages to build</description>
          <defaultValue></defaultValue>
        </hudson.model.StringParameterDefinition>
        <hudson.model.BooleanParameterDefinition>
          <name>package_dependencies</name>
          <description>Also build the dependencies of package_names</description>
          <defaultValue>false</defaultValue>
        </hudson.model.BooleanParameterDefinition>
        <hudson.model.StringParameterDefinition>
          <name>install_packages</name>
          <description>System packages to install first</description>
          <defaultValue></defaultValue>
        </hudson.model.StringParameterDefinition>
        <hudson.model.StringParameterDefinition>
          <name>test_branch</name>
          <description>A branch to prefer in every repository that has it</description>
          <defaultValue></defaultValue>
        </hudson.model.StringParameterDefinition>
        <hudson.model.StringParameterDefinition>
          <name>package_selection_args</name>
          <description>colcon arguments that select packages; empty selects all</description>
          <defaultValue></defaultValue>
        </hudson.model.StringParameterDefinition>
        <hudson.model.StringParameterDefinition>
          <name>build_tool_args</name>
          <description>Arguments for building</description>
          <defaultValue></defaultValue>
        </hudson.model.StringParameterDefinition>
        <hudson.model.StringParameterDefinition>
          <name>build_tool_test_args</name>
          <description>Arguments for testing</description>
          <defaultValue></defaultValue>
        </hudson.model.StringParameterDefinition>
        <hudson.model.BooleanParameterDefinition>
          <name>single_stage</name>
          <description>Skip the separate build and install stage</description>
          <defaultValue>true</defaultValue>
        </hudson.model.BooleanParameterDefinition>
      </parameterDefinitions>
    </hudson.model.ParametersDefinitionProperty>
  </properties>
  <scm class="hudson.scm.NullSCM"/>
  <assignedNode>buildagent || full_ci</assignedNode>
  <canRoam>false</canRoam>
  <disabled>false</disabled>
  <blockBuildWhenDownstreamBuilding>false</blockBuildWhenDownstreamBuilding>
  <blockBuildWhenUpstreamBuilding>false</blockBuildWhenUpstreamBuilding>
  <triggers>
    <hudson.triggers.TimerTrigger>
      <spec>15 23 * * *</spec>
    </hudson.triggers.TimerTrigger>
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

# Builds of this job may run side by side, so each executor has its own images.
images="executor_${EXECUTOR_NUMBER:-0}"
fresh docker_generating_dockers docker_create_workspace docker_build_and_install docker_build_and_test ws/src ws/test_results

# The parameters are split into words, but are not patterns.
set -f --
if [ "$package_dependencies" = true ]; then set -- "$@" --package-dependencies; fi
if [ "$single_stage" = true ]; then set -- "$@" --single-stage; fi
python3 -u "$scripts/ci/run_ci_job.py" full ubuntu noble amd64 \
  --distribution-repository-urls http://repo.example.org/ubuntu/building \
  --distribution-repository-key-files "$WORKSPACE"/keys/0.asc \
  --build-tool colcon --ros-version 2 \
  --env-vars ROSDISTRO_INDEX_URL=https://config.example.org/rosdistro.yaml \
  --dockerfile-dir "$WORKSPACE/docker_generating_dockers" \
  --repos-file-urls $repos_file_urls --repository-names $repository_names --package-names $package_names \
  --test-branch "$test_branch" --install-packages $install_packages "$@" \
  --skip-rosdep-keys  \
  --workspace-mount-point /tmp/ws \
  --package-selection-args $package_selection_args \
  --build-tool-args $build_tool_args --build-tool-test-args $build_tool_test_args
stage docker_generating_dockers "$images".ci_task_generation.full -e HOME=/home/buildfarm \
  -v "$WORKSPACE/docker_create_workspace:/tmp/docker_create_workspace" \
  -v "$WORKSPACE/docker_build_and_install:/tmp/docker_build_and_install" \
  -v "$WORKSPACE/docker_build_and_test:/tmp/docker_build_and_test"

set -- -v "$WORKSPACE"/ws:/tmp/ws
stage docker_create_workspace "$images".ci_create_workspace.full "$@"
cp "$WORKSPACE/ws/install_list_build.txt" "$WORKSPACE/docker_build_and_install/"
cp "$WORKSPACE/ws/install_list_build.txt" "$WORKSPACE/ws/install_list_test.txt" "$WORKSPACE/docker_build_and_test/"

archive() {
  python3 -u "$scripts/ci/create_workspace_archive.py" full noble amd64 \
    --ros-version 2 --install-dir "$WORKSPACE/ws/install_isolated" --output-dir "$WORKSPACE"
}
if [ "$single_stage" != true ]; then
  stage docker_build_and_install "$images".ci_build_and_install.full "$@"
  archive
fi
stage docker_build_and_test "$images".ci_build_and_test.full "$@"
if [ "$single_stage" = true ]; then archive; fi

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
    <org.jenkinsci.plugins.benchmark.core.BenchmarkPublisher>
      <inputLocation>ws/*.benchmark.json</inputLocation>
      <schemaSelection>defaultSchema</schemaSelection>
      <truncateStrings>true</truncateStrings>
      <altInputSchema></altInputSchema>
      <altInputSchemaLocation/>
      <altThresholds/>
    </org.jenkinsci.plugins.benchmark.core.BenchmarkPublisher>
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
    <hudson.tasks.ArtifactArchiver>
      <artifacts>ros2-full-linux-noble-amd64-ci.tar.bz2,ros2-full-linux-noble-amd64-ci-CHECKSUM</artifacts>
      <allowEmptyArchive>false</allowEmptyArchive>
      <defaultExcludes>true</defaultExcludes>
      <caseSensitive>true</caseSensitive>
      <followSymlinks>true</followSymlinks>
    </hudson.tasks.ArtifactArchiver>
  </publishers>
  <buildWrappers>
    <hudson.plugins.timestamper.TimestamperBuildWrapper/>
  </buildWrappers>
</project>
