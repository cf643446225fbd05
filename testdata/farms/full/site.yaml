type: doc-build
version: 2
documentation_type: docker_build
doc_repositories:
  site: {url: 'https://git.example.org/Site.git', branch: next}
jenkins_job_weight: 2
upload_credential_id: upload
upload_repository_url: git@git.example.org:pages.git
