type: release-build
version: 2
abi_incompatibility_assumed: true
build_environment_variables: {PATH: '/opt/bin:$PATH', ACCEPT: yes, LEVEL: 1.10}
jenkins_source_job_timeout: 30
jenkins_binary_job_timeout: 120
jenkins_binary_job_priority: 80
jenkins_binary_job_label: big && !slow
jenkins_binary_job_weight_overrides: {arm: 4}
notifications: {emails: [release@example.org], maintainers: true}
package_dependency_behavior: {run_package_tests: false}
repositories: !include repositories.yaml
shared_ccache: true
sync: {auto_trigger_main: true}
target_repository: http://repo.example.org/ubuntu/building
target_queue: /var/my "queue" & $co
upload_credential_id: upload
targets: {ubuntu: {noble: {amd64: }}}
