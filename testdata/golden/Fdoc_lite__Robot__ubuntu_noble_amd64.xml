<?xml version="1.0" encoding="UTF-8"?>
<project>
  <actions/>
  <description>Builds and publishes the documentation of Robot. Managed by rosfarm: change the farm's files, not this job.
[rosfarm:v1 farm=fixture distro=full kind=doc build=lite target=ubuntu:noble:amd64 repository=Robot name=Fdoc_lite__Robot__ubuntu_noble_amd64 sha256=88bea7d1e5f42a43587bd1a8d5decc01]</description>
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
    <com.coravy.hudson.plugins.github.GithubProjectProperty>
      <projectUrl>https://github.com/example/robot/</projectUrl>
    </com.coravy.hudson.plugins.github.GithubProjectProperty>
    <hudson.model.ParametersDefinitionProperty>
      <parameterDefinitions>
        <hudson.model.BooleanParameterDefinition>
          <name>force</name>
          <description>Build even if nothing changed</description>
          <defaultValue>false</defaultValue>
        </hudson.model.BooleanParameterDefinition>
        <hudson.model.BooleanParameterDefinition>
          <name>skip_cleanup</name>
          <description>Keep the build's files on the agent</description>
          <defaultValue>false</defaultValue>
        </hudson.model.BooleanParameterDefinition>
      </parameterDefinitions>
    </hudson.model.ParametersDefinitionProperty>
  </properties>
  <scm class="hudson.plugins.git.GitSCM">
    <configVersion>2</configVersion>
    <userRemoteConfigs>
      <hudson.plugins.git.UserRemoteConfig>
        <url>https://github.com/example/robot.git</url>
        <credentialsId>git &lt;key&gt;</credentialsId>
      </hudson.plugins.git.UserRemoteConfig>
    </userRemoteConfigs>
    <branches>
      <hudson.plugins.git.BranchSpec>
        <name>it's&amp;$x</name>
      </hudson.plugins.git.BranchSpec>
    </branches>
    <extensions>
      <hudson.plugins.git.extensions.impl.RelativeTargetDirectory>
        <relativeTargetDir>ws/src/Robot</relativeTargetDir>
      </hudson.plugins.git.extensions.impl.RelativeTargetDirectory>
      <hudson.plugins.git.extensions.impl.CloneOption>
        <shallow>true</shallow>
      </hudson.plugins.git.extensions.impl.CloneOption>
      <hudson.plugins.git.extensions.impl.SubmoduleOption>
        <recursiveSubmodules>true</recursiveSubmodules>
      </hudson.plugins.git.extensions.impl.SubmoduleOption>
    </extensions>
  </scm>
  <scmCheckoutRetryCount>2</scmCheckoutRetryCount>
  <assignedNode>buildagent || full_doc_lite</assignedNode>
  <canRoam>false</canRoam>
  <disabled>false</disabled>
  <blockBuildWhenDownstreamBuilding>false</blockBuildWhenDownstreamBuilding>
  <blockBuildWhenUpstreamBuilding>false</blockBuildWhenUpstreamBuilding>
  <triggers>
    <hudson.triggers.SCMTrigger>
      <spec>H 3 H/3 * *</spec>
      <ignorePostCommitHooks>false</ignorePostCommitHooks>
    </hudson.triggers.SCMTrigger>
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

# Leave out the doc entry's blacklist_packages. The next checkout restores them.
checkout="$WORKSPACE"/ws/src/Robot
for package in licensed; do
  find "$checkout" -name package.xml | while read -r manifest; do
    if [ ! -f "$manifest" ] || ! tr -d ' \t\r\n' &lt;"$manifest" | grep -qF "&lt;name&gt;$package&lt;/name&gt;"; then continue; fi
    if [ "$manifest" = "$checkout/package.xml" ]; then rm "$manifest"; else rm -rf "${manifest%/*}"; fi
  done
done

# Check out the doc entry's depends.
rm -rf "$WORKSPACE"/ws/src/quick
hg clone --updaterev default 'https://hg.example.org/quick?a=1&amp;b=2' "$WORKSPACE"/ws/src/quick
rm -rf "$WORKSPACE"/ws/src/old
svn checkout --non-interactive https://svn.example.org/old/trunk "$WORKSPACE"/ws/src/old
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

clone rosdoc_lite --depth 1 https://github.com/ros-infrastructure/rosdoc_lite.git
clone catkin-sphinx --depth 1 https://github.com/ros-infrastructure/catkin-sphinx.git
fresh docker_generating_docker docker_doc generated_documentation rosdoc_index

# What is already published decides what must be rebuilt, and gives the cross references.
server=jenkins-agent@repo
root='/srv/it'\''s "docs" &amp; $more/full'
quoted_root=''\''/srv/it'\''\'\'''\''s "docs" &amp; $more/full'\'''
if ssh "$server" "test -d $quoted_root"; then
  rsync -e ssh --protect-args --recursive --prune-empty-dirs --include='*/' \
    --include='api/*/manifest.yaml' --include=hashes/Robot --include='deps/*' \
    --include='locations/*' --include='metapackage_deps/*' --include='symbols/*' --exclude='*' \
    "$server:$root" "$WORKSPACE/rosdoc_index"
fi

set --
if [ "$force" = true ]; then set -- --force; fi
python3 -u "$scripts/doc/run_doc_job.py" 'https://config.example.org/index.yaml?a=1&amp;b=$2' \
  --rosdistro-index-url https://config.example.org/rosdistro.yaml \
  full lite Robot ubuntu noble amd64 \
  --build-tool catkin_make_isolated --env-vars  \
  --vcs-info 'git it'\''s&amp;$x https://github.com/example/robot.git' \
  --distribution-repository-urls http://repo.example.org/ubuntu/building \
  --distribution-repository-key-files "$WORKSPACE"/keys/0.asc \
  "$@" --dockerfile-dir "$WORKSPACE/docker_generating_docker"

set -- -v "$WORKSPACE/rosdoc_lite:/tmp/rosdoc_lite:ro" -v "$WORKSPACE/catkin-sphinx:/tmp/catkin-sphinx:ro" \
  -v "$WORKSPACE/rosdoc_index:/tmp/rosdoc_index:ro" -v "$WORKSPACE/ws:/tmp/ws" \
  -v "$WORKSPACE/generated_documentation:/tmp/generated_documentation"
stage docker_generating_docker doc_task_generation.full_robot "$@" -e HOME=/home/buildfarm \
  -v "$WORKSPACE/docker_doc:/tmp/docker_doc"
if [ -f "$WORKSPACE/docker_doc/Dockerfile" ]; then stage docker_doc doc.full_robot "$@"; fi
</command>
    </hudson.tasks.Shell>
    <hudson.tasks.Shell>
      <command># The agent scripts document every package in the workspace. Those of other
# repositories are published by their own jobs, so drop what was made for them.
python3 -u - "$WORKSPACE"/ws/src/Robot &lt;&lt;'END'
import os, pathlib, shutil, sys
from xml.etree import ElementTree

own = set()
for folder, folders, files in os.walk(sys.argv[1], followlinks=True):
    folders[:] = [name for name in folders if not name.startswith('.')]
    if {'AMENT_IGNORE', 'CATKIN_IGNORE', 'COLCON_IGNORE'}.intersection(folders + files):
        folders.clear()
    elif 'package.xml' in files:
        own.add(ElementTree.parse(os.path.join(folder, 'package.xml')).findtext('name').strip())
        folders.clear()

def keep_own(folder, ending=''):
    wanted = {package + ending for package in own}
    for path in sorted(pathlib.Path(os.environ['WORKSPACE'], folder).glob('*')):
        if path.name in wanted:
            continue
        print('Not from this repository, so not published:', folder + '/' + path.name)
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink()

for name in 'api', 'api_rosdoc', 'changelogs', 'deps', 'locations', 'metapackage_deps':
    keep_own('generated_documentation/' + name)
keep_own('generated_documentation/symbols', '.tag')
END
</command>
    </hudson.tasks.Shell>
    <hudson.tasks.Shell>
      <command>server=jenkins-agent@repo
root='/srv/it'\''s "docs" &amp; $more/full'
quoted_root=''\''/srv/it'\''\'\'''\''s "docs" &amp; $more/full'\'''

echo '# BEGIN SECTION: Publish'
ssh "$server" "mkdir -p $quoted_root/api"
rsync -e ssh --protect-args --recursive --prune-empty-dirs --include='*/' \
  --include='/api/**manifest.yaml' --include='/api/**stamp' --include='/changelogs/**.html' \
  --include='/symbols/*.tag' --include='/deps/*' --include='/hashes/*' --include='/locations/*' \
  --include='/metapackage_deps/*' --exclude='*' "$WORKSPACE/generated_documentation/" "$server:$root"
for package in "$WORKSPACE"/generated_documentation/api_rosdoc/*; do
  if [ -d "$package" ]; then rsync -e ssh --protect-args --recursive --delete "$package" "$server:$root/api"; fi
done
echo '# END SECTION'

if [ "$skip_cleanup" = false ]; then
  rm -rf "$WORKSPACE/rosdoc_lite" "$WORKSPACE/catkin-sphinx" "$WORKSPACE/rosdoc_index"
  rm -rf "$WORKSPACE/ws/build_isolated" "$WORKSPACE/ws/devel_isolated" "$WORKSPACE/ws/install_isolated"
  rm -rf "$WORKSPACE"/ws/src/quick
  rm -rf "$WORKSPACE"/ws/src/old
fi
</command>
    </hudson.tasks.Shell>
    <hudson.plugins.groovy.SystemGroovy>
      <source class="hudson.plugins.groovy.StringSystemScriptSource">
        <script>
          <script>// A warning in the log makes the build unstable, unless it is Docker's own.
import hudson.model.Result

def dockerNotice = ~/(?i).*WARNING:.*(seccomp|swap limit).*/
def warnings = build.logReader.withReader { log -&gt;
  log.readLines().findAll { it.contains('WARNING:') &amp;&amp; !(it ==~ dockerNotice) }
}
if (warnings) {
  println "The log holds ${warnings.size()} warnings; the build is unstable."
  build.result = Result.UNSTABLE
}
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
    <com.cloudbees.jenkins.plugins.sshagent.SSHAgentBuildWrapper>
      <credentialIds>
        <string>upload</string>
        <string>git &lt;key&gt;</string>
      </credentialIds>
      <ignoreMissing>false</ignoreMissing>
    </com.cloudbees.jenkins.plugins.sshagent.SSHAgentBuildWrapper>
  </buildWrappers>
</project>
