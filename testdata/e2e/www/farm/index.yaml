type: buildfarm
version: 1
jenkins_url: $URL/jenkins
rosdistro_index_url: $URL/rosdistro/index.yaml
prerequisites: {}
distributions:
  $DISTRO:
    release_builds:
      default: release-build.yaml
    source_builds:
      default: source-build.yaml
rosfarm:
  agent_scripts_url: $URL/git/ros_buildfarm.git
  index_url: $URL/farm/index.yaml
