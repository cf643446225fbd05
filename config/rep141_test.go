package config_test

import (
	"testing"
)

func TestREP141(t *testing.T) {
	files := withFile("index.yaml", `type: index
version: 2
distributions:
  test:
    distribution: distribution.yaml
    release_cache: cache.yaml
    release_builds: [release-build.yaml, release-build_red-hat.yaml]
`)
	files["release-build.yaml"] = `type: release-build
version: 1
jenkins_url: http://one.example.org/
jenkins_binarydeb_job_timeout: 5
targets:
  _config: {apt_target_repository: 'http://a', apt_mirrors: ['http://mirror']}
  ubuntu: {noble: {amd64: , arm64: {_config: {apt_target_repository: 'http://b'}}}}
`
	files["release-build_red-hat.yaml"] = `type: release-build
version: 1
jenkins_url: http://two.example.org
targets: {rhel: {_config: {yum_repository: 'http://yum'}, 9: {x86_64: }}}
`
	builds := mustLoad(t, files).Distributions[0].Builds

	deb := builds[0]
	equal(t, "the first name", deb.Name, "default")
	equal(t, "the first controller", deb.JenkinsURL, "http://one.example.org")
	equal(t, "the timeout under its old key", deb.Release.BinaryJob.Timeout, 5)
	equal(t, "the default credential", deb.Release.UploadCredentialID, "jenkins-agent")
	equal(t, "skipping excluded packages", deb.SkipExcluded, true)

	amd64 := deb.Targets[0]
	equal(t, "amd64's target repository", amd64.TargetRepository, "http://a")
	equal(t, "amd64's repositories", urls(amd64.Repositories), []string{"http://mirror", "http://a"})

	arm64 := deb.Targets[1]
	equal(t, "arm64's target repository", arm64.TargetRepository, "http://b")
	equal(t, "arm64's repositories", urls(arm64.Repositories), []string{"http://mirror", "http://b"})

	rpm := builds[1]
	equal(t, "the second name", rpm.Name, "red-hat")
	equal(t, "the second controller", rpm.JenkinsURL, "http://two.example.org")

	rhel := rpm.Targets[0]
	equal(t, "rhel's target repository", rhel.TargetRepository, "http://yum")
	equal(t, "rhel's repositories", urls(rhel.Repositories), []string{"http://yum/$releasever/$basearch/"})
}

func TestAptMirrorLines(t *testing.T) {
	used := []string{"http://mirror", "http://own"}
	leftOut := []string{"http://own"}

	tests := []struct {
		line    string
		want    []string
		warning string
	}{
		{line: "http://mirror DISTRO main", want: used},
		{line: "deb http://mirror noble main", want: used},
		{line: "http://mirror DISTRO main universe", want: used, warning: "only the component main"},
		{line: "http://mirror DISTRO universe", want: leftOut, warning: "is left out for ubuntu noble"},
		{line: "http://mirror jammy main", want: leftOut, warning: "can use only the suite noble"},
		{line: "http://mirror ./", want: leftOut, warning: "is left out for ubuntu noble"},
	}
	for _, test := range tests {
		t.Run(test.line, func(t *testing.T) {
			farm := mustLoad(t, withREP141(`targets:
  _config: {apt_target_repository: 'http://own', apt_mirrors: ['`+test.line+`']}
  ubuntu: {noble: {amd64: }}`))

			equal(t, "the repositories", urls(releaseBuild(farm).Targets[0].Repositories), test.want)
			warns(t, farm, test.warning)
		})
	}
}
