<?xml version="1.0" encoding="UTF-8"?>
<project>
  <actions/>
  <description>Builds the source package of arm_msgs for rhel 9. Managed by rosfarm: change the farm's files, not this job.
[rosfarm:v1 farm=fixture distro=full kind=release build=rhel target=rhel:9 package=arm_msgs repository=Robot release=1.10-1 name=Fsrc_el9__arm_msgs__rhel_9__source sha256=631deff22c919114fb023cc11e2f1aba]</description>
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
  <assignedNode>buildagent || full_sourcerpm</assignedNode>
  <canRoam>false</canRoam>
  <disabled>false</disabled>
  <blockBuildWhenDownstreamBuilding>false</blockBuildWhenDownstreamBuilding>
  <blockBuildWhenUpstreamBuilding>false</blockBuildWhenUpstreamBuilding>
  <triggers>
  </triggers>
  <concurrentBuild>false</concurrentBuild>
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
docker run --rm --platform=linux/amd64 almalinux:9 true || echo 'This agent could not run the base image.'
clone ros_buildfarm 'https://git.example.org/it'\''s a "fork" &amp; $more.git'
git -C "$WORKSPACE/ros_buildfarm" checkout --quiet 0123456789abcdef0123456789abcdef01234567
rm -rf "$WORKSPACE/keys"
mkdir "$WORKSPACE/keys"
printf %s '' &gt;"$WORKSPACE"/keys/0.asc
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

fresh docker_sourcerpm sourcepkg
python3 -u "$scripts/release/rpm/run_sourcepkg_job.py" \
  --rosdistro-index-url https://config.example.org/rosdistro.yaml \
  full arm_msgs rhel 9 \
  --distribution-repository-urls 'http://repo.example.org/rhel/building/$releasever/$basearch/' \
  --distribution-repository-key-files "$WORKSPACE"/keys/0.asc \
  --dockerfile-dir "$WORKSPACE/docker_sourcerpm" --sourcepkg-dir /tmp/sourcepkg
stage docker_sourcerpm sourcerpm.full_rhel_9_arm_msgs --net=host --privileged \
  -v "$WORKSPACE/sourcepkg:/tmp/sourcepkg"
</command>
    </hudson.tasks.Shell>
    <hudson.tasks.Shell>
      <command>host=repo.example.org
built="$WORKSPACE"/sourcepkg
remote="/tmp/upload-$BUILD_TAG"

echo '# BEGIN SECTION: Upload and import'
ssh "$host" -- mkdir -p "$remote/"
trap 'ssh "$host" -- rm -rf "$remote/"' EXIT
set --
for file in "$built"/*.src.rpm; do
  scp "$file" "$host:$remote/"
  set -- "$@" "--import=$remote/${file##*/}"
done
ssh "$host" -- createrepo-agent /var/repos/rhel/building/9/ "$@"
echo '# END SECTION'

if [ "$skip_cleanup" = false ]; then rm -f "$built"/*.rpm "$built"/source/*.rpm; fi
</command>
    </hudson.tasks.Shell>
  </builders>
  <publishers>
    <disableFailedJob.disableFailedJob.DisableFailedJob>
      <whenDisable>Only Failure</whenDisable>
      <failureTimes>5</failureTimes>
      <optionalBrockChecked>true</optionalBrockChecked>
    </disableFailedJob.disableFailedJob.DisableFailedJob>
  </publishers>
  <buildWrappers>
    <hudson.plugins.timestamper.TimestamperBuildWrapper/>
    <com.cloudbees.jenkins.plugins.sshagent.SSHAgentBuildWrapper>
      <credentialIds>
        <string>upload</string>
      </credentialIds>
      <ignoreMissing>false</ignoreMissing>
    </com.cloudbees.jenkins.plugins.sshagent.SSHAgentBuildWrapper>
  </buildWrappers>
</project>
