package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

const repositories = 300

const cacheIndex = `type: index
version: 4
distributions:
  test: {distribution: [distribution.yaml], distribution_cache: test-cache.yaml.gz}
`

const cacheDistribution = `type: distribution
version: 2
release_platforms: {ubuntu: [noble]}
repositories:
`

// cacheRepository is the format of an entry, from a number, a path and packages.
const cacheRepository = `  r%d:
    release:
      url: 'file://%s'
      version: 1.0.0-1
      packages: [%s]
      tags: {release: 'release/test/{package}/{version}'}
`

// benchCache builds a cache from nothing, and then after one release.
func benchCache() {
	dir := filepath.Join(scratch, "cache")
	distribution := makeRepositories(dir + "/git")

	// Each tool publishes in its own folder, beside its own index.
	ours := dir + "/ours"
	theirs := dir + "/theirs"
	releaseFirstAs := func(version string) {
		for _, folder := range []string{ours, theirs} {
			write(folder+"/index.yaml", cacheIndex)
			write(folder+"/distribution.yaml", strings.Replace(distribution, "1.0.0-1", version, 1))
		}
	}

	table("Cache of 300 local repositories, 600 packages", "`cache update`", "`rosdistro_build_cache`", "Faster")

	releaseFirstAs("1.0.0-1")
	clean := median(5, command(rosfarm, "cache", "update", ours+"/index.yaml", "--out", ours, "--clean"))
	rowBesidePython("clean", clean, theirs, "--preclean", "--ignore-local")

	releaseFirstAs("1.1.0-1")
	update := once(rosfarm, "cache", "update", ours+"/index.yaml", "--out", ours)
	rowBesidePython("one new release", update, theirs)
}

// rowBesidePython prints our cost, and that of Python's tool in the given folder.
func rowBesidePython(name string, own cost, dir string, flags ...string) {
	const tool = "rosdistro_build_cache"
	if _, err := exec.LookPath(tool); err != nil {
		row(name, own, "not installed", "")
		return
	}

	build := []string{"env", "--chdir", dir, tool, "file://" + dir + "/index.yaml", "test"}
	other := once(append(build, flags...)...)
	row(name, own, other, times(other.seconds, own.seconds))
}

// makeRepositories makes repositories of one to three packages, and returns their distribution file.
func makeRepositories(dir string) string {
	var distribution strings.Builder
	distribution.WriteString(cacheDistribution)
	for i := range repositories {
		var packages []string
		for j := range i%3 + 1 {
			packages = append(packages, fmt.Sprintf("p%d_%d", i, j))
		}

		path := fmt.Sprintf("%s/r%d.git", dir, i)
		makeRepository(path, packages)
		fmt.Fprintf(&distribution, cacheRepository, i, path, strings.Join(packages, ", "))
	}
	return distribution.String()
}

// taggedCommit is the format of git fast-import's input, from a file's name, size and content, and a tag.
const taggedCommit = `commit refs/heads/main
committer m <m@example.org> 0 +0000
data 0
M 644 inline %s
data %d
%s
reset refs/tags/%s
from refs/heads/main
`

// makeRepository gives each package two releases, so that one can be updated.
func makeRepository(path string, packages []string) {
	var commits strings.Builder
	for _, version := range []string{"1.0.0", "1.1.0"} {
		for _, pkg := range packages {
			xml := farmtest.Manifest(pkg, version)
			tag := "release/test/" + pkg + "/" + version + "-1"
			fmt.Fprintf(&commits, taggedCommit, "package.xml", len(xml), xml, tag)
		}
	}
	importCommits(path, commits.String())
}
