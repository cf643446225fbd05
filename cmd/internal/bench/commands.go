package main

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"strings"
)

func benchCommands() {
	building := filepath.Join(scratch, "building")
	testing := filepath.Join(scratch, "testing")
	main := filepath.Join(scratch, "main")
	for _, repository := range []string{building, testing, main} {
		writeAptIndex(repository, 10_000)
	}
	five := writeOfficialShape()

	measure := func(title string, args ...string) {
		row(title, median(9, command(append([]string{rosfarm}, args...)...)))
	}
	table("Jazzy", "Cost")
	measure("`plan`", "plan", jazzyIndex)
	measure("`why moveit_core`", "why", jazzyIndex, "moveit_core")
	measure("`validate`", "validate", jazzyIndex)
	measure("`graph`", "graph", jazzyIndex)
	measure("`plan --format html`", "plan", jazzyIndex, "--format", "html")
	measure("`diff`", "diff", jazzyIndex, jazzyIndex)
	measure("`impact ros_workspace --executors 100`", "impact", jazzyIndex, "ros_workspace", "--executors", "100")
	measure("`compare jazzy noetic --format html`", "compare", five, "jazzy", "noetic", "--format", "html")
	measure("`blocked jazzy noetic --format html`", "blocked", five, "jazzy", "noetic", "--format", "html")

	const amd64 = "--target=ubuntu:noble:amd64"
	measure("`sync check`", "sync", "check", jazzyIndex, amd64, "--repository-url", building)
	measure("`sync check --format markdown`",
		"sync", "check", jazzyIndex, amd64, "--repository-url", building, "--against", testing, "--format", "markdown")
	for _, format := range []string{"yaml", "html"} {
		measure("`status --format "+format+"`",
			"status", jazzyIndex, amd64, "--stage", building, "--stage", testing, "--stage", main, "--format", format)
	}
}

// aptEntry is the format of an entry of a real one's size, from a name, a number, dependencies, a hash and a version.
const aptEntry = `Package: %[1]s
Version: %[5]s
Architecture: amd64
Maintainer: m <m@example.org>
Installed-Size: %[2]d
Depends: %[3]s
Priority: optional
Section: misc
Filename: pool/main/r/%[1]s.deb
Size: %[2]d
SHA256: %[4]x
SHA1: %040[2]x
MD5sum: %032[2]x
Description: A package
 that does things.

`

// writeAptIndex writes Jazzy's packages, and then renamed copies until there are enough.
func writeAptIndex(repository string, entries int) {
	var names []string
	for name := range pairs(field(readYAML(jazzyCache), "release_package_xmls")) {
		names = append(names, "ros-jazzy-"+strings.ReplaceAll(name.Value, "_", "-"))
	}

	const dependenciesEach = 12
	var packages strings.Builder
	for i := range entries {
		name := names[i%len(names)] + strings.Repeat("-x", i/len(names))
		first := i % (len(names) - dependenciesEach)
		dependencies := strings.Join(names[first:first+dependenciesEach], ", ")
		fmt.Fprintf(&packages, aptEntry, name, i, dependencies, sha256.Sum256([]byte(name)), "1.0.0-1noble.20260101.101010")
	}

	writeSuite(repository, map[string]string{"main/binary-amd64/Packages.gz": packages.String()})
}
