package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"

	"gopkg.in/yaml.v3"
)

// copies is how many times larger than Jazzy the large farm is.
const copies = 10

func benchScale() {
	big := multiplyJazzy()
	compare := func(name string, runs int, on func(index string) measurement) {
		compareCosts(name, runs, on(jazzyIndex), on(big))
	}

	table("Ten times the packages", "Jazzy", "Ten times", "Time", "Memory")
	compare("`plan`", 5, func(index string) measurement {
		return command(rosfarm, "plan", index)
	})
	compare("`diff`", 5, func(index string) measurement {
		return command(rosfarm, "diff", index, index)
	})
	compare("HTML report", 5, func(index string) measurement {
		return command(rosfarm, "plan", index, "--format", "html")
	})
	compare("`apply`, nothing to do", 5, func(index string) measurement {
		return command(rosfarm, "apply", index, "--jenkins-url", upToDate(index).URL)
	})
	compare("`generate`", 3, func(index string) measurement {
		return intoEmpty(rosfarm, "generate", index, "--out")
	})
}

// compareCosts prints a row with the costs on a small and a large farm, and their ratios.
func compareCosts(name string, runs int, onSmall, onLarge measurement) {
	costs := medians(runs, onSmall, onLarge)
	small := costs[0]
	large := costs[1]
	row(name, small, large, times(large.seconds, small.seconds), times(large.megabytes, small.megabytes))
}

// multiplyJazzy writes a farm with copies of Jazzy's repositories and lists, and
// returns its index. A copy's packages and groups depend on each other, and on
// the one ros_workspace.
func multiplyJazzy() string {
	dir := must(os.MkdirTemp(scratch, "big"))
	check(os.CopyFS(dir, os.DirFS(jazzy)))

	editYAML(dir+"/rosdistro/jazzy/distribution.yaml", func(root *yaml.Node) {
		addCopies(field(root, "repositories"), renameRepositories)
	})
	editYAML(dir+"/rosdistro/jazzy-cache.yaml.gz", func(root *yaml.Node) {
		distribution := field(root, "distribution_file").Content[0]
		addCopies(field(distribution, "repositories"), renameRepositories)
		addCopies(field(root, "release_package_xmls"), renameManifests)
	})
	for _, path := range must(filepath.Glob(dir + "/buildfarm/jazzy/release-*.yaml")) {
		editYAML(path, func(root *yaml.Node) {
			addCopies(field(root, "package_blacklist"), renameItems)
			addCopies(field(root, "package_ignore_list"), renameItems)
		})
	}
	return dir + "/buildfarm/index.yaml"
}

// addCopies appends renamed copies of its own content to a list or a mapping.
func addCopies(collection *yaml.Node, rename func(copied *yaml.Node, suffix string)) {
	if len(collection.Content) == 0 {
		return
	}

	original := must(yaml.Marshal(collection))
	for i := 1; i < copies; i++ {
		var document yaml.Node
		check(yaml.Unmarshal(original, &document))
		copied := document.Content[0]
		rename(copied, fmt.Sprint("_c", i))
		collection.Content = append(collection.Content, copied.Content...)
	}
}

func renameItems(list *yaml.Node, suffix string) {
	for _, item := range list.Content {
		item.Value += suffix
	}
}

func renameRepositories(repositories *yaml.Node, suffix string) {
	for name, repository := range pairs(repositories) {
		name.Value += suffix
		release := field(repository, "release")
		renameItems(field(release, "packages"), suffix)
	}
}

// endOfName matches the tag that follows the name of a package or a group.
var endOfName = regexp.MustCompile(`\s*(</(name|\w*depend|member_of_group)>)`)

func renameManifests(manifests *yaml.Node, suffix string) {
	for name, manifest := range pairs(manifests) {
		name.Value += suffix
		manifest.Value = endOfName.ReplaceAllString(manifest.Value, suffix+"${1}")
	}
}
