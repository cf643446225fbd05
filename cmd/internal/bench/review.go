package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/config"
)

// The distributions of ros/rosdistro in August 2026. Each gets Jazzy's files, which are among the largest.
var (
	activeDistributions = []string{"humble", "jazzy", "kilted", "lyrical", "rolling"}
	endedDistributions  = []string{
		"ardent", "bouncy", "crystal", "dashing", "eloquent", "foxy", "galactic", "groovy",
		"hydro", "indigo", "iron", "jade", "kinetic", "lunar", "melodic", "noetic",
	}
)

// listedDistribution is the format of an index's entry, from a name, a folder of caches and a status.
const listedDistribution = `  %[1]s:
    distribution: [%[1]s/distribution.yaml]
    distribution_cache: %[2]s/%[1]s-cache.yaml.gz
    distribution_status: %[3]s
    distribution_type: ros2
    python_version: 3
`

// benchReview reviews pull requests to a checkout that has all of today's distributions.
func benchReview() {
	dir := filepath.Join(scratch, "review")
	checkout := dir + "/rosdistro"
	repository := dir + "/rclcpp-release.git"
	writeRosdistro(checkout, dir+"/caches", repository)
	review := command(rosfarm, "diff", "--base", "master", checkout+"/index-v4.yaml", "--fetch", "--strict")

	table("`diff --fetch` on 21 distributions", "Cost")
	editYAML(checkout+"/jazzy/distribution.yaml", func(root *yaml.Node) {
		release := field(field(field(root, "repositories"), "rclcpp"), "release")
		releaseLocally(release, repository)
	})
	row("A release of rclcpp", median(9, review))

	git(checkout, "", "checkout", "--quiet", ".")
	rules := checkout + "/rosdep/base.yaml"
	write(rules, read(rules)+"a-new-key: {ubuntu: [a-new-package]}\n")
	row("A new rosdep key, with five active distributions", median(5, review))
}

// writeRosdistro points rclcpp at a local repository in the base too, since a review also reads the one that a release leaves.
func writeRosdistro(checkout, caches, repository string) {
	const official = "https://github.com/ros2-gbp/rclcpp-release.git"
	check(os.CopyFS(checkout+"/rosdep", os.DirFS(jazzy+"/rosdep")))
	distribution := strings.ReplaceAll(read(jazzy+"/rosdistro/jazzy/distribution.yaml"), official, repository)
	cache := strings.ReplaceAll(readUnpacked(jazzyCache), official, repository)

	index := "type: index\nversion: 4\ndistributions:\n"
	for _, name := range slices.Concat(activeDistributions, endedDistributions) {
		status := "end-of-life"
		if slices.Contains(activeDistributions, name) {
			status = "active"
		}
		index += fmt.Sprintf(listedDistribution, name, caches, status)
		write(checkout+"/"+name+"/distribution.yaml", strings.ReplaceAll(distribution, "jazzy", name))
		writePacked(caches+"/"+name+"-cache.yaml.gz", strings.ReplaceAll(cache, "jazzy", name))
	}
	write(checkout+"/index-v4.yaml", index)

	git(checkout, "", "init", "--quiet", "--initial-branch=master")
	git(checkout, "", "add", "--all")
	git(checkout, "", "-c", "user.name=m", "-c", "user.email=m@example.org", "commit", "--quiet", "--message=base")
}

// releaseLocally makes a repository with all the tags of a new increment, and gives the entry that version.
func releaseLocally(release *yaml.Node, repository string) {
	version := field(release, "version").Value + "0"
	field(release, "version").Value = version

	manifests := field(readYAML(jazzyCache), "release_package_xmls")
	platforms := []config.Target{{OS: "debian", Code: "bookworm"}, {OS: "rhel", Code: "9"}, {OS: "ubuntu", Code: "noble"}}
	var commits strings.Builder
	for _, item := range field(release, "packages").Content {
		pkg := item.Value
		xml := field(manifests, pkg).Value
		fmt.Fprintf(&commits, taggedCommit, "package.xml", len(xml), xml, "release/jazzy/"+pkg+"/"+version)
		for _, platform := range platforms {
			changelog := fmt.Sprintf("%s (%s%s)", config.OSPackageName("jazzy", pkg), version, platform.Code)
			tag := platform.PackagingTag("jazzy", pkg, version)
			fmt.Fprintf(&commits, taggedCommit, "debian/changelog", len(changelog), changelog, tag)
		}
	}
	importCommits(repository, commits.String())
}

// git runs in a folder, with the given input.
func git(dir, input string, args ...string) {
	cmd := exec.Command("git", args...)
	cmd.Dir = dir
	cmd.Stdin = strings.NewReader(input)
	cmd.Stderr = os.Stderr
	check(cmd.Run())
}

// importCommits makes a bare repository from the input of git fast-import.
func importCommits(repository, commits string) {
	git("", "", "init", "--quiet", "--bare", "--initial-branch=main", repository)
	git(repository, commits, "fast-import", "--quiet")
}
