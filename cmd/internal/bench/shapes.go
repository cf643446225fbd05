package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// shape returns the dependencies of package i of n, with spaces between them.
type shape func(i, n int) string

func chain(i, _ int) string {
	return fmt.Sprint("p", i-1)
}

// fan makes all packages depend on the first, and the last on all.
func fan(i, n int) string {
	if i < n-1 {
		return "p0"
	}

	all := make([]string, i)
	for j := range all {
		all[j] = fmt.Sprint("p", j)
	}
	return strings.Join(all, " ")
}

// benchShapes doubles graphs of the worst shapes, which must not take four times as long.
func benchShapes() {
	compare := func(name string, dependencies shape) {
		costs := medians(3, planShape(dependencies, 20_000), planShape(dependencies, 40_000))
		single := costs[0]
		double := costs[1]
		row(name, single, double, times(double.seconds, single.seconds))
	}

	table("Shape, first package blacklisted", "20,000 packages", "40,000 packages", "Time")
	compare("one chain", chain)
	compare("all on one, one on all", fan)
}

func planShape(dependencies shape, n int) measurement {
	packages := []string{"p0"}
	for i := 1; i < n; i++ {
		packages = append(packages, fmt.Sprintf("p%d: %s", i, dependencies(i, n)))
	}

	dir := must(os.MkdirTemp(scratch, "shape"))
	farm := farmtest.Small(strings.Join(packages, ";"), "package_blacklist: [p0]")
	check(farm.WriteTo(dir))
	return command(rosfarm, "plan", dir+"/index.yaml", "--format", "html")
}
