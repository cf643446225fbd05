package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

func benchScale() {
	big := multiply(10)
	table("Ten times the packages", "Jazzy", "Ten times", "Time", "Memory")
	compare := func(name string, runs int, measure func(index string) func() cost) {
		c := medians(runs, measure(jazzyIndex), measure(big))
		row(name, c[0], c[1], times(c[1].seconds, c[0].seconds), times(c[1].megabytes, c[0].megabytes))
	}
	compare("`plan`", 5, func(index string) func() cost { return command(rosfarm, "plan", index) })
	compare("`diff`", 5, func(index string) func() cost { return command(rosfarm, "diff", index, index) })
	compare("HTML report", 5, func(index string) func() cost { return command(rosfarm, "plan", index, "--format", "html") })
	compare("`apply`, nothing to do", 5, func(index string) func() cost {
		return command(rosfarm, "apply", index, "--jenkins-url", upToDate(index).URL)
	})
	compare("`generate`", 3, func(index string) func() cost { return intoEmpty(rosfarm, "generate", index, "--out") })
}

func field(n *yaml.Node, key string) *yaml.Node {
	for i := 0; i < len(n.Content); i += 2 {
		if n.Content[i].Value == key {
			return n.Content[i+1]
		}
	}
	return &yaml.Node{}
}

// multiply writes a farm with n copies of Jazzy's repositories and lists, and
// returns its index. A copy's packages and groups depend on each other, and on
// the one ros_workspace.
func multiply(n int) string {
	dir := filepath.Join(scratch, "big")
	check(os.CopyFS(dir, os.DirFS(jazzy)))
	grow := func(list *yaml.Node, rename func(copied *yaml.Node, suffix string)) {
		original := must(yaml.Marshal(list))
		for i := 1; i < n && len(list.Content) > 0; i++ {
			var copied yaml.Node
			check(yaml.Unmarshal(original, &copied))
			rename(copied.Content[0], fmt.Sprint("_c", i))
			list.Content = append(list.Content, copied.Content[0].Content...)
		}
	}
	renameItems := func(list *yaml.Node, suffix string) {
		for _, item := range list.Content {
			item.Value += suffix
		}
	}
	renameRepositories := func(repositories *yaml.Node, suffix string) {
		for i := 0; i < len(repositories.Content); i += 2 {
			repositories.Content[i].Value += suffix
			renameItems(field(field(repositories.Content[i+1], "release"), "packages"), suffix)
		}
	}
	edit := func(path string, change func(root *yaml.Node)) {
		root := readYAML(path)
		change(root)
		text := string(must(yaml.Marshal(root)))
		if strings.HasSuffix(path, ".gz") {
			text = farmtest.Gzip(text)
		}
		write(path, text)
	}
	names := regexp.MustCompile(`\s*(</(name|\w*depend|member_of_group)>)`)
	edit(dir+"/rosdistro/jazzy/distribution.yaml", func(root *yaml.Node) { grow(field(root, "repositories"), renameRepositories) })
	edit(dir+"/rosdistro/jazzy-cache.yaml.gz", func(root *yaml.Node) {
		grow(field(field(root, "distribution_file").Content[0], "repositories"), renameRepositories)
		grow(field(root, "release_package_xmls"), func(manifests *yaml.Node, suffix string) {
			for i := 0; i < len(manifests.Content); i += 2 {
				manifests.Content[i].Value += suffix
				manifests.Content[i+1].Value = names.ReplaceAllString(manifests.Content[i+1].Value, suffix+"${1}")
			}
		})
	})
	for _, path := range must(filepath.Glob(dir + "/buildfarm/jazzy/release-*.yaml")) {
		edit(path, func(root *yaml.Node) {
			grow(field(root, "package_blacklist"), renameItems)
			grow(field(root, "package_ignore_list"), renameItems)
		})
	}
	return dir + "/buildfarm/index.yaml"
}

// benchShapes doubles graphs of the worst shapes, which must not take four times as long.
func benchShapes() {
	table("Shape, first package blacklisted", "20,000 packages", "40,000 packages", "Time")
	for _, shape := range []struct {
		name         string
		dependencies func(i, n int) string
	}{
		{"one chain", func(i, _ int) string { return fmt.Sprint("p", i-1) }},
		{"all on one, one on all", func(i, n int) string {
			var all strings.Builder
			for j := 1; i == n-1 && j < i; j++ {
				fmt.Fprint(&all, " p", j)
			}
			return "p0" + all.String()
		}},
	} {
		farm := func(n int) func() cost {
			lines := []string{"p0"}
			for i := 1; i < n; i++ {
				lines = append(lines, fmt.Sprint("p", i, ": ", shape.dependencies(i, n)))
			}
			dir := must(os.MkdirTemp(scratch, "shape"))
			check(farmtest.Small(strings.Join(lines, ";"), "package_blacklist: [p0]").WriteTo(dir))
			return command(rosfarm, "plan", dir+"/index.yaml", "--format", "html")
		}
		c := medians(3, farm(20_000), farm(40_000))
		row(shape.name, c[0], c[1], times(c[1].seconds, c[0].seconds))
	}
}
