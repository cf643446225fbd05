package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// memoryCap is in KiB.
const memoryCap = 400 << 10

func TestLimitsUnderAMemoryCap(t *testing.T) {
	index := func(content string) string { return ft.Files{"index.yaml": content}.Write(t) }

	huge := index("")
	ft.OK(t, os.Truncate(huge, 4<<30))
	packedMegabyte := ft.Gzip(strings.Repeat(" ", 1<<20))
	longCondition := `<package><name>a</name><depend condition="` + strings.Repeat("(", 1<<20) + `">b</depend></package>`

	for want, path := range map[string]string{
		"larger than the limit of 64 MiB":           huge,
		"unpacks to more than the limit of 128 MiB": index(strings.Repeat(packedMegabyte, 4096)),
		"more lines and items than the limit":       index("[" + strings.Repeat("a,", 10_000_000) + "]"),
		"nesting is deeper than the limit":          index(strings.Repeat("[", 100_000)),
		"nesting is deeper than the limit of 64":    index(strings.Repeat("[", 100) + strings.Repeat("]", 100)),
		"aliases and includes expand":               index(multiplyingAliases()),
		"aliases and includes expand to more":       multiplyingIncludes().Write(t),
		"inside its own anchor":                     index("a: &a [*a]"),
		"includes nest deeper than the limit":       chainOfIncludes().Write(t),
		"a condition is longer than the limit":      index(longCondition),
	} {
		out, err := underMemoryCap(memoryCap, "rosfarm", "validate", path)

		exit, exited := errors.AsType[*exec.ExitError](err)
		if !exited || exit.ExitCode() != 1 {
			t.Errorf("%s: %v", want, err)
		}
		ft.Contains(t, out, want)
	}
}

// multiplyingAliases returns lists of which each holds the one before it four times.
func multiplyingAliases() string {
	text := "a0: &a0 [x, x, x, x]\n"
	for i := range 40 {
		text += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d, *a%[2]d, *a%[2]d]\n", i+1, i)
	}
	return text
}

// multiplyingIncludes returns files of which each includes the next ten times.
func multiplyingIncludes() ft.Files {
	files := ft.Files{"index.yaml": "a: !include 0", "12": "[x]"}
	for i := range 12 {
		files[fmt.Sprint(i)] = strings.Repeat(fmt.Sprintln("- !include", i+1), 10)
	}
	return files
}

// chainOfIncludes returns files of which each includes the next.
func chainOfIncludes() ft.Files {
	files := ft.Files{"index.yaml": "!include 0"}
	for i := range 40 {
		files[fmt.Sprint(i)] = fmt.Sprint("!include ", i+1)
	}
	return files
}
