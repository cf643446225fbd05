package config_test

import (
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// These tests hold files that the Python tools take, though they are unusual.

func TestBooleans(t *testing.T) {
	tests := []struct {
		written string
		want    bool
		warning string
	}{
		{written: "1", want: true},
		{written: "'true'", want: true},
		{written: "Off", want: false},
		{written: "0.0", want: false},
		{written: "2", want: true, warning: "neither true nor false"},
		{written: "maybe", want: true, warning: "neither true nor false"},
		{written: "[a]", want: true, warning: "neither true nor false"},
		{written: "", want: false, warning: "has no value, which counts as false"},
		{written: "''", want: false, warning: "has no value, which counts as false"},
		{written: "'false'", want: false, warning: "but ros_buildfarm as true"},
	}
	for _, test := range tests {
		t.Run(test.written, func(t *testing.T) {
			farm := mustLoad(t, withRelease("package_dependency_behavior:\n  run_package_tests: "+test.written))

			equal(t, "run_package_tests", releaseBuild(farm).Release.RunTests, test.want)
			warns(t, farm, test.warning)
		})
	}
}

func TestEmptySwitchIsFalse(t *testing.T) {
	files := edited("distribution.yaml", "version: main}", "version: main, test_commits: , tests_require_gpu: }")
	files["source.yaml"] += "test_pull_requests: {default: true, force: }\n"
	d := mustLoad(t, files).Distributions[0]

	source := d.Contents.Repository("a").Source
	equal(t, "test_commits", source.TestCommits, new(false))
	equal(t, "tests_require_gpu, which rosdistro does not read", source.RequireGPU, nil)
	equal(t, "force", d.Builds[1].Source.TestPullRequests.ForcedOff(), true)
}

func TestIntegers(t *testing.T) {
	tests := []struct {
		written string
		want    int
		warning string
	}{
		{written: "' 90 '", want: 90},
		{written: "+90", want: 90},
		{written: "90.00", want: 90},
		{written: "1_000", want: 1000},
		{written: "0x10", want: 16},
		{written: "1:30", want: 90},
		{written: "true", want: 1},
		{written: "'060'", want: 60},
		{written: "090", want: 90},
		{written: "060", want: 48, warning: "octal"},
		{written: "90.7", want: 90, warning: "without the fraction"},
		{written: "-5", want: 0, warning: "is ignored"},
	}
	for _, test := range tests {
		t.Run(test.written, func(t *testing.T) {
			farm := mustLoad(t, withRelease("jenkins_binary_job_timeout: "+test.written))

			equal(t, "the timeout", releaseBuild(farm).Release.BinaryJob.Timeout, test.want)
			warns(t, farm, test.warning)
		})
	}
}

func TestPackagePercent(t *testing.T) {
	tests := []struct {
		written      string
		whole        int
		neededOf1000 int
	}{
		{written: "90", whole: 90, neededOf1000: 900},
		{written: "97.5", whole: 97, neededOf1000: 975},
		{written: "'32.3'", whole: 32, neededOf1000: 323},
		{written: "0.55", whole: 0, neededOf1000: 5},
	}
	for _, test := range tests {
		farm := mustLoad(t, withRelease("sync: {package_percent: "+test.written+"}"))
		criteria := releaseBuild(farm).Release.Sync

		equal(t, "the whole part of "+test.written, criteria.PackagePercent, test.whole)
		equal(t, test.written+"% of 1000", criteria.NeededForPercent(1000), test.neededOf1000)
	}
}

func TestFalseValuesCountAsAbsent(t *testing.T) {
	files := withRelease(`package_whitelist: false
package_blacklist: {}
package_ignore_list: 0
package_dependency_behavior: false
notifications: ''`)
	files["index.yaml"] += "ci_builds: false\ndoc_builds: ''\n"
	files["distribution.yaml"] += "    doc: false\n  b: {release: false, source: 0}\ntags: false\n"
	farm := mustLoad(t, files)

	target := releaseBuild(farm).Targets[0]
	equal(t, "the whitelist", target.Whitelist, nil)
	equal(t, "the ignore list", target.IgnoreList, nil)
	equal(t, "the tags", farm.Distributions[0].Files[0].Tags, nil)
	equal(t, "b's release", farm.Distributions[0].Contents.Repository("b").Release, nil)
	noWarnings(t, farm)
}

func TestUnusualFilesLoad(t *testing.T) {
	const manifestDoc = "documentation_type: released_manifest\ntargets: {ubuntu: {noble: {amd64: }}}\n"

	tests := []struct {
		name    string
		files   ft.Files
		warning string
	}{{
		name:    "a code name that is switched off",
		files:   withRelease("targets: {ubuntu: {noble: {amd64: }, jammy: {}}}"),
		warning: "ubuntu jammy lists no architecture",
	}, {
		name:    "a system that is switched off",
		files:   withRelease("targets: {ubuntu: {noble: {amd64: }}, debian: {}}"),
		warning: "debian has no target below it",
	}, {
		name:    "a list in place of a mapping",
		files:   withRelease("notifications: [admin@example.org]"),
		warning: "notifications is a list where a mapping is expected",
	}, {
		name:    "a key in the wrong case",
		files:   withRelease("Package_Blacklist: [a]"),
		warning: `"Package_Blacklist" is ignored; it is in the wrong case, so write "package_blacklist"`,
	}, {
		name:    "a weight of 0",
		files:   withRelease("jenkins_binary_job_weight_overrides: {a: 0}"),
		warning: "is ignored",
	}, {
		name:    "a variable without a value",
		files:   withRelease("build_environment_variables: {A: }"),
		warning: `ros_buildfarm sets it to "None"`,
	}, {
		name:  "empty repositories in a doc build that takes none",
		files: withDoc(manifestDoc + "repositories: {keys: [], urls: []}"),
	}, {
		name:    "a tag index in a doc build that takes none",
		files:   withDoc(manifestDoc + "doc_tag_index_repository: {url: u}"),
		warning: "doc_tag_index_repository has no effect",
	}, {
		name:    "another distribution_type",
		files:   edited("rosdistro.yaml", "ros2", "gazebo"),
		warning: "neither ros1 nor ros2",
	}, {
		name:  "an empty distribution_cache",
		files: edited("rosdistro.yaml", "cache.yaml", "''"),
	}, {
		name:    "a status_description that is no text",
		files:   edited("distribution.yaml", "  a:\n", "  a:\n    status_description: {see: the wiki}\n"),
		warning: "status_description is ignored",
	}}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			warns(t, mustLoad(t, test.files), test.warning)
		})
	}
}

func TestMappingsServeAsListsOfNames(t *testing.T) {
	farm := mustLoadFile(t, `type: distribution
version: 2
tags: {mine: }
release_platforms: {ubuntu: {noble: }}
repositories:
  r: {release: {type: tar, url: u, packages: {b: , a: }}}
`)
	file := farm.Distributions[0].Files[0]

	equal(t, "the tags", file.Tags, []string{"mine"})
	equal(t, "the platforms", file.Platforms["ubuntu"], []string{"noble"})
	equal(t, "the packages", file.Repositories[0].Release.Packages, []string{"a", "b"})
	equal(t, "the release's type", file.Repositories[0].Release.Type, "tar")
}

func TestItemOfSeveralWords(t *testing.T) {
	farm := mustLoadFile(t, "type: ci-build\nversion: 1\ntargets: {}\ninstall_packages: [git curl, vim]\n")

	equal(t, "install_packages", farm.Builds[0].CI.InstallPackages, []string{"git", "curl", "vim"})
}

func TestDocRepositoryNamedTwice(t *testing.T) {
	farm := mustLoadFile(t, `type: doc-build
version: 2
documentation_type: docker_build
upload_credential_id: x
doc_repositories:
  one: {url: 'git@example.org:manual.git', branch: old}
  two: {url: 'git@example.org:manual.git', branch: new}
`)

	want := config.NamedCheckout{
		Name:     "manual",
		Checkout: config.Checkout{Type: "git", URL: "git@example.org:manual.git", Version: "new"},
	}
	equal(t, "doc_repositories", farm.Builds[0].Doc.Repositories, []config.NamedCheckout{want})
}

func TestIndexWithoutDistributions(t *testing.T) {
	equal(t, "the distributions", len(mustLoadFile(t, "type: index\nversion: 4\n").Distributions), 0)
}

func TestOnlyChosenDistributionsMustBeInTheRosdistroIndex(t *testing.T) {
	files := withRelease("")
	files["index.yaml"] += "  retired: {}\n"

	farm, err := config.Load(t.Context(), files.Write(t), config.Options{Distros: []string{"test"}})
	ft.OK(t, err)
	noWarnings(t, farm)
}

func TestEmptyCredentials(t *testing.T) {
	for _, empty := range []string{"", "''", "null"} {
		files := withDoc("targets: {ubuntu: {noble: {amd64: }}}")
		files.Edit("doc.yaml", "upload_credential_id: x", "upload_credential_id: "+empty)
		files.Edit("release.yaml", "upload_credential_id: upload", "upload_credential_id: "+empty)
		files.Edit("index.yaml", "rosfarm: {", "rosfarm: {jenkins_credential_id: "+empty+", ")
		files["index.yaml"] += "git_ssh_credential_id: " + empty + "\n"
		files["distribution.yaml"] += "    doc: {type: git, url: 'https://git.example.org/a.git', version: main}\n"
		plan := files.Plan(t)

		ft.Contains(t, plan.Warnings,
			"release.yaml:4:", "doc.yaml:3:", "uploads will fail",
			"git_ssh_credential_id is empty",
			"jenkins_credential_id is empty, so rosfarm is used")

		// An ssh agent for a credential that does not exist would fail every build at its start.
		renderer := ft.Must(templates.New(""))(t)
		for _, job := range plan.Jobs {
			xml := string(ft.Must(renderer.Job(nil, job))(t).XML)
			lacks(t, xml, "SSHAgentBuildWrapper")
		}
	}
}
