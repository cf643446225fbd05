%YAML 1.1
# The farm's entry point. Try: rosfarm plan index.yaml
---
type: buildfarm
version: 1
jenkins_url: http://127.0.0.1:8080
rosdistro_index_url: !relative_url rosdistro/index.yaml
notification_emails: [farm-admin@example.org]
prerequisites: {}
distributions:
  kinglet:
    notification_emails: [farm-admin@example.org]
    release_builds:
      default: kinglet/release-build.yaml
    source_builds:
      default: kinglet/source-build.yaml
    doc_builds:
      default: kinglet/doc-build.yaml
status_page_repositories:
  default:
  - http://repo.example.org/ubuntu/building
  - http://repo.example.org/ubuntu/testing
  - http://repo.example.org/ubuntu/main
rosfarm:
  # Marks this farm's jobs on the controller. Choose it before the first apply.
  name: example
  # Where agents will find these files, once you have published them.
  index_url: https://config.example.org/index.yaml
  rosdistro_index_url: https://config.example.org/rosdistro/index.yaml
