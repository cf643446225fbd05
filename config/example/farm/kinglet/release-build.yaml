%YAML 1.1
# Source and binary packages.
---
type: release-build
version: 2
abi_incompatibility_assumed: true
jenkins_source_job_timeout: 30
jenkins_binary_job_timeout: 120
notifications:
  emails: [farm-admin@example.org]
  maintainers: true
repositories:
  urls: [http://repo.example.org/ubuntu/building]
  keys: ['']  # empty: unsigned and trusted
target_repository: http://repo.example.org/ubuntu/building
upload_credential_id: jenkins-agent
sync:
  package_percent: 80
  packages: [rover_driver]
targets:
  ubuntu:
    noble:
      amd64:
      arm64:
        _config:
          package_blacklist:
          - lidar_sdk  # the vendor ships it for amd64 only
