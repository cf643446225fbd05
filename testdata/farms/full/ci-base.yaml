type: ci-build
version: 1
benchmark_patterns: [ws/*.benchmark.json]
jenkins_job_schedule: 15 23 * * *
repository_names: [Robot]
repositories: !include repositories.yaml
single_stage: true
targets: {ubuntu: {noble: {amd64: }}}
