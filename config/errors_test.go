package config_test

import (
	"testing"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// edited returns a farm of the one package "a" with one edit to one of its files.
func edited(file, old, replacement string) ft.Files {
	return withRelease("").Edit(file, old, replacement)
}

// refusal is a farm, and a part of the message that it must get.
type refusal struct {
	files ft.Files
	want  string
}

func TestErrors(t *testing.T) {
	cutCache := ft.Gzip(withRelease("")["cache.yaml"])[:100]

	tests := []refusal{{
		files: withRelease("sync:\n\tpackage_count: 1"),
		want:  "release.yaml:8:1: a tab is used for indentation",
	}, {
		files: withRelease("version: 1"),
		want:  `release.yaml:7:1: duplicate key "version"`,
	}, {
		files: withRelease("<<<<<<< HEAD\na: 1\n=======\n>>>>>>> other"),
		want:  "release.yaml:7:1: merge conflict marker",
	}, {
		files: withRelease("---\nsync: {}"),
		want:  "release.yaml:8:1: a second YAML document",
	}, {
		files: withRelease("sync: *nowhere"),
		want:  "release.yaml:7:7: invalid YAML: unknown anchor",
	}, {
		files: withRelease("sync:\u00a0{}"),
		want:  "release.yaml:7:6: a no-break space",
	}, {
		files: withRelease("sync: !include release.yaml"),
		want:  "include loop",
	}, {
		files: withRelease("sync: {package_percent: 101}"),
		want:  "package_percent must be between 0 and 100",
	}, {
		files: withRelease("sync: {package_percent: most}"),
		want:  "package_percent must be between 0 and 100",
	}, {
		files: withRelease("jenkins_binary_job_timeout: soon"),
		want:  "jenkins_binary_job_timeout must be a whole number",
	}, {
		files: withRelease("package_blacklist: {a: b}"),
		want:  "package_blacklist must be a list, not a mapping",
	}, {
		files: edited("release.yaml", "upload_credential_id", "#"),
		want:  `lacks the required key "upload_credential_id"`,
	}, {
		files: edited("release.yaml", "targets", "Targets"),
		want:  `release.yaml:8:1: key "Targets" is in the wrong case; write "targets"`,
	}, {
		files: edited("release.yaml", "version: 2", "version: 3"),
		want:  "version 3 is newer than this rosfarm reads",
	}, {
		files: edited("release.yaml", "version: 2", "version: 0"),
		want:  "version must be a whole number from 1 up",
	}, {
		files: edited("index.yaml", "release.yaml", "source.yaml"),
		want:  `has type "source-build" where type "release-build"`,
	}, {
		files: edited("index.yaml", "source_builds", "source_build"),
		want:  `index.yaml:9:5: unknown key "source_build"`,
	}, {
		files: edited("index.yaml", "source.yaml", "absent.yaml"),
		want:  "index.yaml:9:30: cannot read ",
	}, {
		files: edited("rosdistro.yaml", "test:", "other:"),
		want:  `"test" is not in the rosdistro index`,
	}, {
		files: edited("cache.yaml", "</package>", "</packag>"),
		want:  "package.xml of a: line 1: </packag>",
	}, {
		files: edited("cache.yaml", "name: test", "name: other"),
		want:  "this is the cache of other, not of test",
	}, {
		files: withFile("cache.yaml", cutCache),
		want:  "cut off",
	}, {
		files: withFile("distribution.yaml", "<!DOCTYPE html>\n<html>404</html>"),
		want:  "this is an HTML page",
	}, {
		files: withFile("distribution.yaml", "# nothing\n"),
		want:  "the file is empty",
	}}
	for _, test := range tests {
		_, err := load(t, test.files)
		ft.Contains(t, err, test.want)
	}
}

// A broken rule for jobs is an error, and only a warning when no jobs are wanted.
func TestRulesForJobs(t *testing.T) {
	tests := []refusal{{
		files: withRelease("build_environment_variables: {A: b c}"),
		want:  "agent scripts cannot carry",
	}, {
		files: withRelease("build_environment_variables: {1A: b}"),
		want:  "not a valid name for an environment variable",
	}, {
		files: withRelease("upload_host: -oProxyCommand"),
		want:  "not a user or host name that ssh takes",
	}, {
		files: withRelease("targets: {ubuntu: {noble: [amd64]}, rhel: {9: [x86_64]}}"),
		want:  "mixes deb and rpm",
	}, {
		files: withRelease("targets: {gentoo: {x: [amd64]}}"),
		want:  `packages cannot be built for "gentoo"`,
	}, {
		files: withRelease("targets: {ubuntu: {noble: }}"),
		want:  "ubuntu noble lists no architecture",
	}, {
		files: withRelease("targets: {ubuntu: }"),
		want:  "ubuntu has no target below it; write ubuntu: {CODE_NAME",
	}, {
		files: withRelease("targets: {config: {}, ubuntu: {noble: [amd64]}}"),
		want:  `did you mean "_config"`,
	}, {
		files: edited("release.yaml", "keys: ['']", "keys: []"),
		want:  "has 1 urls but 0 keys",
	}, {
		files: edited("index.yaml", "http://127.0.0.1:1", "localhost"),
		want:  "jenkins_url must be an http or https URL",
	}, {
		files: edited("index.yaml", "jenkins_url", "#"),
		want:  `lacks the required key "jenkins_url"`,
	}, {
		files: withRelease(`jenkins_binary_job_label: "a\x01"`),
		want:  "control character",
	}, {
		files: edited("distribution.yaml", "  a:", "  a|b:"),
		want:  `"a|b" cannot be used as a name`,
	}, {
		files: withDoc("targets: {ubuntu: {noble: [amd64, arm64]}}"),
		want:  "exactly one target, not 2",
	}, {
		files: withDoc("install_apt_packages: [x]\ntargets: {ubuntu: {noble: [amd64]}}"),
		want:  "install_apt_packages cannot be used with",
	}, {
		files: withDoc("documentation_type: make_target\ntargets: {ubuntu: {noble: [amd64]}}"),
		want:  "belongs under the index's top-level doc_builds",
	}, {
		files: withREP141("targets: {ubuntu: {jammy: {amd64: }}}"),
		want:  "ubuntu jammy is not among the release_platforms",
	}}
	for _, test := range tests {
		_, err := load(t, test.files)
		ft.Contains(t, err, test.want)

		farm, err := config.Load(t.Context(), test.files.Write(t), config.Options{NoJobs: true})
		ft.OK(t, err)
		ft.Contains(t, farm.Warnings, test.want)
	}
}

// Converting and caching name files after distributions and builds.
func TestNameThatLeavesItsFolderIsAlwaysRefused(t *testing.T) {
	for _, files := range []ft.Files{
		edited("index.yaml", "{default: release", "{../up: release"),
		edited("index.yaml", "test:", "../up:"),
	} {
		_, err := config.Load(t.Context(), files.Write(t), config.Options{NoJobs: true})
		ft.Contains(t, err, `"../up" cannot be used as a name`)
	}
}
