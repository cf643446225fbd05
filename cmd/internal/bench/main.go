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
	"slices"
	"strings"
)

const (
	rosfarm    = "bin/rosfarm"
	python     = "/usr/bin/python3"
	shared     = "../shared"
	jazzy      = shared + "/farms/jazzy"
	jazzyIndex = jazzy + "/buildfarm/index.yaml"
	jazzyCache = jazzy + "/rosdistro/jazzy-cache.yaml.gz"
)

var (
	peer      = flag.String("peer", "", "a PYTHONPATH with ros_buildfarm and what it needs")
	only      = flag.String("only", "", "the names of the parts to run, with commas between them")
	generated = flag.String("farm", jazzyIndex, "the index of the farm, of one distribution, for the part generate")
	// scratch is removed at the end.
	scratch string
)

// part is one table of results, or a few.
type part struct {
	name string
	run  func()
}

var parts = []part{
	{name: "generate", run: benchGenerate},
	{name: "commands", run: benchCommands},
	{name: "apply", run: benchApply},
	{name: "official", run: benchOfficial},
	{name: "scale", run: benchScale},
	{name: "stages", run: benchStages},
	{name: "shapes", run: benchShapes},
	{name: "cache", run: benchCache},
	{name: "review", run: benchReview},
	{name: "release", run: benchRelease},
	{name: "order", run: benchOrder},
}

// helpers are what this program does when it runs itself.
var helpers = map[string]func(args []string){
	"launch": launch,
	"floor":  floor,
}

func main() {
	flag.Parse()
	if helper := helpers[flag.Arg(0)]; helper != nil {
		helper(flag.Args()[1:])
		return
	}

	scratch = must(os.MkdirTemp("", "rosfarm-bench"))
	defer os.RemoveAll(scratch)

	fmt.Printf("%d processors, %s, %s/%s\n", runtime.NumCPU(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	chosen := strings.Split(*only, ",")
	for _, p := range parts {
		if *only == "" || slices.Contains(chosen, p.name) {
			p.run()
		}
	}
}

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func read(path string) string {
	return string(must(os.ReadFile(path)))
}

func write(path, content string) {
	check(os.MkdirAll(filepath.Dir(path), 0o755))
	check(os.WriteFile(path, []byte(content), 0o644))
}

// table starts a table whose columns, but for the first, hold figures.
func table(columns ...string) {
	fmt.Printf("\n| %s |\n", strings.Join(columns, " | "))
	fmt.Printf("|---%s|\n", strings.Repeat("|--:", len(columns)-1))
}

func row(cells ...any) {
	for _, cell := range cells {
		fmt.Print("| ", cell, " ")
	}
	fmt.Println("|")
}

// times says how many times b fits into a.
func times(a, b float64) string {
	return fmt.Sprintf("%.1f×", a/b)
}
