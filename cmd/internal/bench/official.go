package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"gopkg.in/yaml.v3"
)

// officialShape has as many distributions as the official farm, and about as many jobs.
var officialShape = []struct{ name, copyOf string }{
	{name: "jazzy", copyOf: "jazzy"},
	{name: "kilted", copyOf: "jazzy"},
	{name: "lunar", copyOf: "noetic"},
	{name: "melodic", copyOf: "noetic"},
	{name: "noetic", copyOf: "noetic"},
}

func benchOfficial() {
	five := writeOfficialShape()
	filled := filepath.Join(scratch, "five-done")
	once(rosfarm, "generate", five, "--out", filled)
	jobs := len(must(os.ReadDir(filled + "/jobs")))

	table(fmt.Sprintf("Five distributions, %d jobs", jobs), "Jazzy", "Five", "Time", "Memory")
	compareCosts("`generate`", 5,
		intoEmpty(rosfarm, "generate", jazzyIndex, "--out"),
		intoEmpty(rosfarm, "generate", five, "--out"))

	jazzyController := upToDate(jazzyIndex)
	defer jazzyController.HTTP.Close()
	fiveController := upToDate(five)
	defer fiveController.HTTP.Close()
	compareCosts("`apply`, nothing to do", 5,
		command(rosfarm, "apply", jazzyIndex, "--jenkins-url", jazzyController.URL),
		command(rosfarm, "apply", five, "--jenkins-url", fiveController.URL))

	compareCosts("`generate --distro jazzy`", 9,
		intoEmpty(rosfarm, "generate", jazzyIndex, "--distro", "jazzy", "--out"),
		intoEmpty(rosfarm, "generate", five, "--distro", "jazzy", "--out"))
	compareCosts("`plan --distro jazzy`", 9,
		command(rosfarm, "plan", jazzyIndex, "--distro", "jazzy"),
		command(rosfarm, "plan", five, "--distro", "jazzy"))
	compareCosts("`apply --distro jazzy`, nothing to do", 5,
		command(rosfarm, "apply", jazzyIndex, "--distro", "jazzy", "--jenkins-url", jazzyController.URL),
		command(rosfarm, "apply", five, "--distro", "jazzy", "--jenkins-url", fiveController.URL))
}

// writeOfficialShape writes Jazzy's farm with the other distributions added, and returns its index.
func writeOfficialShape() string {
	dir := must(os.MkdirTemp(scratch, "five"))
	check(os.CopyFS(dir, os.DirFS(jazzy)))

	for _, d := range officialShape {
		if d.name == "jazzy" {
			continue
		}
		original := shared + "/farms/" + d.copyOf
		rename := strings.NewReplacer(d.copyOf, d.name).Replace
		copyRenamed(original, dir, rename)

		for _, index := range []string{"/buildfarm/index.yaml", "/rosdistro/index-v4.yaml"} {
			var renamed yaml.Node
			check(yaml.Unmarshal([]byte(rename(read(original+index))), &renamed))
			added := field(renamed.Content[0], "distributions")

			editYAML(dir+index, func(root *yaml.Node) {
				distributions := field(root, "distributions")
				distributions.Content = append(distributions.Content, added.Content...)
			})
		}
	}
	return dir + "/buildfarm/index.yaml"
}

// copyRenamed copies the files of a farm's one distribution, with another name in their paths and texts.
func copyRenamed(farm, to string, rename func(string) string) {
	distro := filepath.Base(farm)
	check(fs.WalkDir(os.DirFS(farm), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && strings.Contains(path, distro) {
			text := readUnpacked(filepath.Join(farm, path))
			writePacked(filepath.Join(to, rename(path)), rename(text))
		}
		return err
	}))
}
