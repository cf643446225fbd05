%YAML 1.1
# Documentation.
---
type: doc-build
version: 2
documentation_type: rosdoc2
jenkins_job_timeout: 60
repositories:
  urls: [http://repo.example.org/ubuntu/testing]
  keys: ['']
upload_credential_id: jenkins-agent
targets:
  ubuntu:
    noble:
      amd64:
