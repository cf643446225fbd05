// Command bench measures whole rosfarm processes, and prints Markdown tables.
// "make bench" runs it from the project's root; docs/performance.md gives the method.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

const (
	rosfarm = "bin/rosfarm"
	shared  = "../shared"
	jazzy   = shared + "/farms/jazzy"
	python  = "/usr/bin/python3"
)

var (
	peer = flag.String("peer", "", "a PYTHONPATH with ros_buildfarm and what it needs")
	only = flag.String("only", "", "the parts to run, of generate, commands, apply, scale, shapes and cache")
	// scratch is removed at the end.
	scratch string
)

func main() {
	if len(os.Args) > 1 && helpers[os.Args[1]] != nil {
		helpers[os.Args[1]](os.Args[2:])
		return
	}
	flag.Parse()
	scratch = must(os.MkdirTemp("", "rosfarm-bench"))
	defer os.RemoveAll(scratch)
	fmt.Printf("%d processors, %s, %s/%s\n", runtime.NumCPU(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	for _, part := range []struct {
		name string
		run  func()
	}{{"generate", benchGenerate}, {"commands", benchCommands}, {"apply", benchApply}, {"scale", benchScale}, {"shapes", benchShapes}, {"cache", benchCache}} {
		if *only == "" || strings.Contains(*only, part.name) {
			part.run()
		}
	}
}

// helpers are what this program does when it runs itself.
var helpers = map[string]func([]string){"launch": launch, "floor": floor}

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func write(path, content string) {
	check(os.MkdirAll(filepath.Dir(path), 0o755))
	check(os.WriteFile(path, []byte(content), 0o644))
}

func table(columns ...string) {
	fmt.Printf("\n| %s |\n|---%s|\n", strings.Join(columns, " | "), strings.Repeat("|--:", len(columns)-1))
}

func row(cells ...any) {
	for _, cell := range cells {
		fmt.Print("| ", cell, " ")
	}
	fmt.Println("|")
}

func times(a, b float64) string { return fmt.Sprintf("%.1f×", a/b) }
