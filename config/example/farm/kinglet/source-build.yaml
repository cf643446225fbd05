%YAML 1.1
# Tests of commits and pull requests.
---
type: source-build
version: 3
build_tool: colcon
jenkins_job_timeout: 60
notifications:
  emails: [farm-admin@example.org]
  committers: true
repositories:
  urls: [http://repo.example.org/ubuntu/testing]
  keys: ['']
test_commits:
  default: true
targets:
  ubuntu:
    noble:
      amd64:
