%YAML 1.1
# Your own packages, on top of {{.Distro}}. Release them with "rosfarm release", and build them with "rosfarm run --all".
---
type: buildfarm
version: 1
jenkins_url: http://127.0.0.1:8080  # only "rosfarm apply" and its kin use it
rosdistro_index_url: !relative_url rosdistro/index.yaml
prerequisites: {}
distributions:
  {{text .Distro}}:
    release_builds:
      default: {{.Distro}}/release-build.yaml
    source_builds:
      default: {{.Distro}}/source-build.yaml
rosfarm:
  name: own
  source_architecture: {{text .SourceArchitecture}}
