package main

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

const jazzyIndex = jazzy + "/buildfarm/index.yaml"

func readYAML(path string) *yaml.Node {
	var root yaml.Node
	data := must(os.ReadFile(path))
	if strings.HasSuffix(path, ".gz") {
		check(yaml.NewDecoder(must(gzip.NewReader(bytes.NewReader(data)))).Decode(&root))
	} else {
		check(yaml.Unmarshal(data, &root))
	}
	return root.Content[0]
}

// floor parses the cache and writes files of the listed names and sizes, and does nothing else.
func floor(args []string) {
	cache, list, dir := args[0], args[1], args[2]
	readYAML(cache)
	filler := bytes.Repeat([]byte("x"), 1<<20)
	for line := range strings.Lines(string(must(os.ReadFile(list)))) {
		name, size, _ := strings.Cut(strings.TrimSpace(line), " ")
		check(os.WriteFile(filepath.Join(dir, name), filler[:must(strconv.Atoi(size))], 0o644))
	}
}

func benchGenerate() {
	done := filepath.Join(scratch, "done")
	once(rosfarm, "generate", jazzyIndex, "--out", done)
	var list strings.Builder
	files := must(filepath.Glob(done + "/*/*.xml"))
	for _, path := range files {
		fmt.Fprintln(&list, filepath.Base(path), must(os.Stat(path)).Size())
	}
	write(scratch+"/list", list.String())

	c := medians(9, intoEmpty(rosfarm, "generate", jazzyIndex, "--out"),
		intoEmpty(must(os.Executable()), "floor", jazzy+"/rosdistro/jazzy-cache.yaml.gz", scratch+"/list"),
		command(rosfarm, "generate", jazzyIndex, "--out", done))
	table(fmt.Sprintf("Jazzy, %d files", len(files)), "Cost", "Time against `generate`")
	row("`generate`, empty folder", c[0], "")
	row("`generate`, nothing changed", c[2], "")
	row("floor", c[1], times(c[1].seconds, c[0].seconds))
	if *peer != "" {
		p := intoEmpty("env", "PYTHONPATH="+*peer, python, shared+"/tools/run-peer", jazzyIndex)()
		row("ros_buildfarm", p, times(p.seconds, c[0].seconds))
	}
}

func benchCommands() {
	repository := filepath.Join(scratch, "building")
	writeAptIndex(repository, 10_000)
	table("Jazzy", "Cost")
	for _, args := range [][]string{
		{"plan"}, {"why", "moveit_core"}, {"validate"}, {"graph"}, {"plan", "--format", "html"}, {"diff", jazzyIndex},
	} {
		row("`"+strings.TrimSuffix(strings.Join(args, " "), " "+jazzyIndex)+"`", medians(9, command(append([]string{rosfarm, args[0], jazzyIndex}, args[1:]...)...))[0])
	}
	row("`sync check`, 10,000 entries", medians(9, command(rosfarm, "sync", "check", jazzyIndex, "--target", "ubuntu:noble:amd64", "--repository-url", repository))[0])
}

// writeAptIndex writes Jazzy's packages and enough others, in entries of a real one's size.
func writeAptIndex(repository string, entries int) {
	var names []string
	for i, n := range field(readYAML(jazzy+"/rosdistro/jazzy-cache.yaml.gz"), "release_package_xmls").Content {
		if i%2 == 0 {
			names = append(names, "ros-jazzy-"+strings.ReplaceAll(n.Value, "_", "-"))
		}
	}
	w := &strings.Builder{}
	for i := range entries {
		name := names[i%len(names)] + strings.Repeat("-x", i/len(names))
		fmt.Fprintf(w, "Package: %s\nVersion: 1.0.0-1noble.20260101.101010\nArchitecture: amd64\nMaintainer: m <m@example.org>\nInstalled-Size: %d\n", name, i)
		fmt.Fprintf(w, "Depends: %s\nPriority: optional\nSection: misc\nFilename: pool/main/r/%s.deb\nSize: %d\n", strings.Join(names[i%2000:][:12], ", "), name, i)
		fmt.Fprintf(w, "SHA256: %x\nSHA1: %040x\nMD5sum: %032x\nDescription: A package\n that does things.\n\n", sha256.Sum256([]byte(name)), i, i)
	}
	index := farmtest.Gzip(w.String())
	write(repository+"/dists/noble/main/binary-amd64/Packages.gz", index)
	write(repository+"/dists/noble/Release", fmt.Sprintf("SHA256:\n %x %d main/binary-amd64/Packages.gz\n", sha256.Sum256([]byte(index)), len(index)))
}
