type: ci-build
version: 1
jenkins_job_schedule: 15 23 * * *
repository_names: [Robot]
repositories: !include repositories.yaml
single_stage: true
targets: {ubuntu: {noble: {amd64: }}}
