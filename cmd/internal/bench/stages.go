package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

const stagesTarget = "ubuntu:noble:amd64"

// benchStages compares processor time, since these commands read several indexes at once.
func benchStages() {
	big := multiplyJazzy()
	stages := map[string]string{jazzyIndex: writeStages(jazzyIndex), big: writeStages(big)}

	table("Ten times the packages", "Jazzy", "Ten times", "Processor time", "Memory")
	compare := func(name string, args func(dir string) []string) {
		on := func(index string) measurement {
			return command(append(args(stages[index]), index, "--target", stagesTarget)...)
		}
		costs := medians(5, on(jazzyIndex), on(big))
		small := costs[0]
		large := costs[1]
		row(name, small.ofProcessor(), large.ofProcessor(),
			times(large.processor, small.processor), times(large.megabytes, small.megabytes))
	}
	compare("`sync check --unattended`", func(dir string) []string {
		return []string{rosfarm, "sync", "check", "--unattended",
			"--repository-url", dir + "/testing", "--against", dir + "/main"}
	})
	compare("`status --format html`", func(dir string) []string {
		return []string{rosfarm, "status", "--format", "html",
			"--stage", dir + "/building", "--stage", dir + "/testing", "--stage", dir + "/main"}
	})
}

// writeStages writes a farm's three repositories, and returns their folder. Building and testing
// have a later build than main of each package, but lack every fiftieth.
func writeStages(index string) string {
	farm := must(config.Load(context.Background(), index, config.Options{}))
	filter := planner.Filter{Targets: []config.Target{must(config.ParseTarget(stagesTarget))}}
	selection := must(must(planner.Make(farm, filter)).ReleaseSelections())[0]

	dir := must(os.MkdirTemp(scratch, "stages"))
	writeStage(dir+"/building", selection, "20260202", 50)
	writeStage(dir+"/testing", selection, "20260202", 50)
	writeStage(dir+"/main", selection, "20260101", 0)
	return dir
}

// writeStage writes source packages, binary packages and their debug symbols.
// It leaves out every nth binary, if n is not 0.
func writeStage(repository string, s *planner.Selection, day string, n int) {
	osName := func(name string) string { return planner.OSPackageName(s.Distribution.Name, name) }

	var binaries, sources strings.Builder
	for i, d := range s.Decisions {
		if !d.Enabled {
			continue
		}
		name := osName(d.Name)
		fmt.Fprintf(&sources, "Package: %s\nVersion: %snoble\nArchitecture: any\n\n", name, d.Version)
		if n > 0 && i%n == n-1 {
			continue
		}

		dependencies := []string{"libc6 (>= 2.38)"}
		id, _ := s.Graph.ID(d.Name)
		for _, edge := range s.Graph.Edges(id, graph.Upstream) {
			dependencies = append(dependencies, osName(s.Graph.Name(edge.To)))
		}
		version := fmt.Sprintf("%snoble.%s.%06d", d.Version, day, i)
		sum := sha256.Sum256([]byte(name))
		fmt.Fprintf(&binaries, aptEntry, name, i, strings.Join(dependencies, ", "), sum, version)
		fmt.Fprintf(&binaries, aptEntry, name+"-dbgsym", i, name+" (= "+version+")", sum, version)
	}
	writeSuite(repository, map[string]string{
		"main/binary-amd64/Packages.gz": binaries.String(),
		"main/source/Sources.gz":        sources.String(),
	})
}

// writeSuite compresses the indexes of noble, and lists them in a Release file.
func writeSuite(repository string, indexes map[string]string) {
	release := "SHA256:\n"
	for path, text := range indexes {
		packed := farmtest.Gzip(text)
		write(repository+"/dists/noble/"+path, packed)
		release += fmt.Sprintf(" %x %d %s\n", sha256.Sum256([]byte(packed)), len(packed), path)
		release += fmt.Sprintf(" %x %d %s\n", sha256.Sum256([]byte(text)), len(text), strings.TrimSuffix(path, ".gz"))
	}
	write(repository+"/dists/noble/Release", release)
}
