package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

const repositories = 300

// benchCache builds a cache from local repositories of one to three packages.
// Each has two releases, so that one can be updated.
func benchCache() {
	dir := filepath.Join(scratch, "cache")
	distribution := "type: distribution\nversion: 2\nrelease_platforms: {ubuntu: [noble]}\nrepositories:\n"
	for i := range repositories {
		var packages []string
		for j := range i%3 + 1 {
			packages = append(packages, fmt.Sprintf("p%d_%d", i, j))
		}
		path := fmt.Sprintf("%s/git/r%d.git", dir, i)
		makeRepository(path, packages)
		distribution += fmt.Sprintf("  r%d:\n    release: {url: 'file://%s', version: 1.0.0-1, packages: [%s], tags: {release: 'release/test/{package}/{version}'}}\n", i, path, strings.Join(packages, ", "))
	}
	// Each tool publishes in its own folder, beside its own index.
	ours, theirs := dir+"/ours", dir+"/theirs"
	describe := func(version string) {
		for _, folder := range []string{ours, theirs} {
			write(folder+"/index.yaml", "type: index\nversion: 4\ndistributions:\n  test: {distribution: [distribution.yaml], distribution_cache: test-cache.yaml.gz}\n")
			write(folder+"/distribution.yaml", strings.Replace(distribution, "1.0.0-1", version, 1))
		}
	}
	update := []string{rosfarm, "cache", "update", ours + "/index.yaml", "--out", ours}
	reference := []string{"env", "--chdir", theirs, "rosdistro_build_cache", "file://" + theirs + "/index.yaml", "test"}
	_, noReference := exec.LookPath("rosdistro_build_cache")
	compare := func(name string, own cost, flags ...string) {
		if noReference != nil {
			row(name, own, "not installed", "")
			return
		}
		other := once(append(reference, flags...)...)
		row(name, own, other, times(other.seconds, own.seconds))
	}
	table("Cache of 300 local repositories, 600 packages", "`cache update`", "`rosdistro_build_cache`", "Faster")
	describe("1.0.0-1")
	compare("clean", medians(5, command(append(update, "--clean")...))[0], "--preclean", "--ignore-local")
	describe("1.1.0-1")
	compare("one new release", once(update...))
}

func makeRepository(path string, packages []string) {
	check(exec.Command("git", "init", "--quiet", "--bare", "--initial-branch=main", path).Run())
	var commands strings.Builder
	for _, version := range []string{"1.0.0", "1.1.0"} {
		for _, pkg := range packages {
			xml := farmtest.Manifest(pkg, version)
			fmt.Fprintf(&commands, "commit refs/heads/main\ncommitter m <m@example.org> 0 +0000\ndata 0\nM 644 inline package.xml\ndata %d\n%s\n", len(xml), xml)
			fmt.Fprintf(&commands, "reset refs/tags/release/test/%s/%s-1\nfrom refs/heads/main\n", pkg, version)
		}
	}
	cmd := exec.Command("git", "-C", path, "fast-import", "--quiet")
	cmd.Stdin, cmd.Stderr = strings.NewReader(commands.String()), os.Stderr
	check(cmd.Run())
}
