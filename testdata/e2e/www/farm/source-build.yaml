type: source-build
version: 3
build_tool: colcon
jenkins_job_timeout: 60
repositories:
  urls: ['$URL/repos/building']
  keys: ['']
test_commits:
  default: true
targets:
  debian:
    bookworm:
      amd64:
