type: release-build
version: 2
abi_incompatibility_assumed: true
jenkins_source_job_timeout: 30
jenkins_binary_job_timeout: 60
repositories:
  urls: ['$URL/repos/building']
  keys: ['']
target_repository: $URL/repos/building
upload_credential_id: upload
targets:
  debian:
    bookworm:
      amd64:
