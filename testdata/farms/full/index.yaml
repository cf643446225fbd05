# A farm with a job of every type, and with awkward text wherever it is allowed.
type: buildfarm
version: 1
jenkins_url: http://127.0.0.1:8080
rosdistro_index_url: rosdistro.yaml
git_ssh_credential_id: git <key>
notification_emails: [admin@example.org]
prerequisites:
  debian_repositories: [http://repo.example.org/ubuntu/main]
  debian_repository_keys: ['']
status_page_repositories:
  default: [http://repo.example.org/ubuntu/building, http://repo.example.org/ubuntu/testing]
doc_builds:
  manual: manual.yaml
  site: site.yaml
distributions:
  early: {}
  full:
    notification_emails: [full@example.org]
    release_builds: {default: deb.yaml, rhel: rpm.yaml}
    source_builds: {default: source.yaml}
    doc_builds: {default: rosdoc2.yaml, lite: rosdoc_lite.yaml, released: released.yaml}
    ci_builds: {base: ci-base.yaml, overlay: ci-overlay.yaml}
rosfarm:
  name: fixture
  upload_jobs: true
  agent_scripts_url: https://git.example.org/it's a "fork" & $more.git
  agent_scripts_version: 0123456789abcdef0123456789abcdef01234567
  timezone: <+01>-1
  index_url: https://config.example.org/index.yaml?a=1&b=$2
  rosdistro_index_url: https://config.example.org/rosdistro.yaml
  reconfigure_args: [--templates, /srv/my templates]
