package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

func benchGenerate() {
	done := filepath.Join(scratch, "done")
	once(rosfarm, "generate", jazzyIndex, "--out", done)
	files := must(filepath.Glob(done + "/*/*.xml"))
	list := filepath.Join(scratch, "list")
	write(list, namesAndSizes(files))

	costs := medians(9,
		intoEmpty(rosfarm, "generate", jazzyIndex, "--out"),
		intoEmpty(must(os.Executable()), "floor", jazzyCache, list),
		command(rosfarm, "generate", jazzyIndex, "--out", done),
	)
	fresh := costs[0]
	least := costs[1]
	unchanged := costs[2]

	table(fmt.Sprintf("Jazzy, %d files", len(files)), "Cost", "Time against `generate`")
	row("`generate`, empty folder", fresh, "")
	row("`generate`, nothing changed", unchanged, "")
	row("floor", least, times(least.seconds, fresh.seconds))
	if *peer != "" {
		runPeer := intoEmpty("env", "PYTHONPATH="+*peer, python, shared+"/tools/run-peer", jazzyIndex)
		theirs := runPeer()
		row("ros_buildfarm", theirs, times(theirs.seconds, fresh.seconds))
	}
}

func namesAndSizes(paths []string) string {
	var list strings.Builder
	for _, path := range paths {
		fmt.Fprintln(&list, filepath.Base(path), must(os.Stat(path)).Size())
	}
	return list.String()
}

// floor parses the cache and writes files of the listed names and sizes, and does nothing else.
func floor(args []string) {
	cache := args[0]
	list := args[1]
	dir := args[2]

	readYAML(cache)

	filler := bytes.Repeat([]byte("x"), 1<<20)
	for line := range strings.Lines(read(list)) {
		name, digits, _ := strings.Cut(strings.TrimSpace(line), " ")
		size := must(strconv.Atoi(digits))
		check(os.WriteFile(filepath.Join(dir, name), filler[:size], 0o644))
	}
}
