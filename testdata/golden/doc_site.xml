<?xml version="1.0" encoding="UTF-8"?>
<project>
  <actions/>
  <description>Builds and publishes documentation that belongs to no distribution. Managed by rosfarm: change the farm's files, not this job.
[rosfarm:v1 farm=fixture kind=manage build=site name=doc_site sha256=671c1ab58da6a8a8ebf8613c2586d355]</description>
  <keepDependencies>false</keepDependencies>
  <properties>
    <jenkins.model.BuildDiscarderProperty>
      <strategy class="hudson.tasks.LogRotator">
        <daysToKeep>365</daysToKeep>
        <numToKeep>100</numToKeep>
        <artifactDaysToKeep>-1</artifactDaysToKeep>
        <artifactNumToKeep>-1</artifactNumToKeep>
      </strategy>
    </jenkins.model.BuildDiscarderProperty>
    <org.jenkinsci.plugins.requeuejob.RequeueJobProperty>
      <requeueJob>true</requeueJob>
    </org.jenkinsci.plugins.requeuejob.RequeueJobProperty>
    <hudson.plugins.heavy__job.HeavyJobProperty>
      <weight>2</weight>
    </hudson.plugins.heavy__job.HeavyJobProperty>
  </properties>
  <scm class="hudson.scm.NullSCM"/>
  <assignedNode>buildagent</assignedNode>
  <canRoam>false</canRoam>
  <disabled>false</disabled>
  <blockBuildWhenDownstreamBuilding>false</blockBuildWhenDownstreamBuilding>
  <blockBuildWhenUpstreamBuilding>false</blockBuildWhenUpstreamBuilding>
  <triggers>
    <hudson.triggers.TimerTrigger>
      <spec>H 3 * * *</spec>
    </hudson.triggers.TimerTrigger>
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

# clone DIRECTORY GIT_ARGUMENT... makes a fresh clone, in up to three tries.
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

fresh repositories docker_doc upload_repository
clone upload_repository --depth 1 --branch gh-pages git@git.example.org:pages.git

# document NAME TAG runs the image that the repository itself describes.
document() {
  python3 -u "$scripts/subprocess_reaper.py" $$ --cid-file "$WORKSPACE/docker_doc/$1.cid" &gt;"$WORKSPACE/docker_doc/$1.log" 2&gt;&amp;1 &amp;
  mkdir -p "$WORKSPACE/repositories/$1"
  cd "$WORKSPACE/repositories/$1"
  python3 -u "$scripts/misc/docker_pull_baseimage.py" docker/image/Dockerfile
  docker build --force-rm -f docker/image/Dockerfile --build-arg "user=$(id -un)" --build-arg "uid=$(id -u)" -t "$2" .
  docker run --rm --net=host --cidfile="$WORKSPACE/docker_doc/$1.cid" \
    -v "$PWD:/tmp/doc_repository" -e REPO=/tmp/doc_repository \
    -v "$WORKSPACE/upload_repository:/tmp/upload_repository" -e SITE=/tmp/upload_repository "$2"
  cd "$WORKSPACE"
}
clone repositories/Site --depth 1 --recurse-submodules --no-single-branch --branch next https://git.example.org/Site.git
document Site site

# push DIRECTORY BRANCH MESSAGE commits what changed there. It pushes that, and what
# a container has committed, even if others push meanwhile.
push() {
  export GIT_AUTHOR_NAME=rosfarm GIT_AUTHOR_EMAIL=rosfarm@localhost
  export GIT_COMMITTER_NAME=rosfarm GIT_COMMITTER_EMAIL=rosfarm@localhost
  git -C "$1" add --all
  if ! git -C "$1" diff --cached --quiet; then git -C "$1" commit --quiet --message "$3"; fi
  if git -C "$1" merge-base --is-ancestor HEAD "refs/remotes/origin/$2"; then return; fi
  for _ in 1 2 3 4 5; do
    if git -C "$1" push origin "HEAD:refs/heads/$2"; then return; fi
    git -C "$1" pull --rebase origin "$2"
  done
  return 1
}
push "$WORKSPACE/upload_repository" gh-pages "Update documentation from $JOB_NAME"
fresh repositories
</command>
    </hudson.tasks.Shell>
  </builders>
  <publishers>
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
