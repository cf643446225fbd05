package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/config"
)

func benchGenerate() {
	farm := must(config.Load(context.Background(), *generated, config.Options{}))
	distribution := farm.Distributions[0]

	done := filepath.Join(scratch, "done")
	once(rosfarm, "generate", *generated, "--out", done)
	files := must(filepath.Glob(done + "/*/*.xml"))
	list := filepath.Join(scratch, "list")
	write(list, namesAndSizes(files))

	costs := medians(9,
		intoEmpty(rosfarm, "generate", *generated, "--out"),
		intoEmpty(must(os.Executable()), "floor", distribution.Cache.Location, list),
		command(rosfarm, "generate", *generated, "--out", done),
	)
	fresh := costs[0]
	least := costs[1]
	unchanged := costs[2]

	table(fmt.Sprintf("%s, %d files", distribution.Name, len(files)), "Cost", "Time against `generate`")
	row("`generate`, empty folder", fresh, "")
	row("`generate`, nothing changed", unchanged, "")
	row("floor", least, times(least.seconds, fresh.seconds))
	if *peer != "" {
		runPeer := intoEmpty("env", "PYTHONPATH="+*peer, python, shared+"/tools/run-peer", *generated)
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
