package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// memoryCap is in KiB. It bounds the data segment, which since Linux 4.7 covers Go's heap.
const memoryCap = 400 << 10

func TestLimitsUnderAMemoryCap(t *testing.T) {
	// The race detector's shadow memory does not fit under any cap, so this needs a plain build.
	binary := filepath.Join(t.TempDir(), "rosfarm")
	ft.Run(t, "", "go", "build", "-o", binary, ".")

	megabyte := ft.Gzip(strings.Repeat(" ", 1<<20))
	aliases, includes := "a0: &a0 [x, x, x, x]\n", ft.Files{}
	fanOut := ft.Files{"index.yaml": "a: !include 0", "12": "[x]"}
	for i := range 40 {
		aliases += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d, *a%[2]d, *a%[2]d]\n", i+1, i)
		includes[fmt.Sprint(i)] = fmt.Sprint("!include ", i+1)
		if i < 12 {
			fanOut[fmt.Sprint(i)] = strings.Repeat(fmt.Sprintln("- !include", i+1), 10)
		}
	}
	includes["index.yaml"] = "!include 0"
	one := func(content string) ft.Files { return ft.Files{"index.yaml": content} }

	for want, files := range map[string]ft.Files{
		"larger than the limit of 64 MiB":           one(""),
		"unpacks to more than the limit of 128 MiB": one(strings.Repeat(megabyte, 4096)),
		"more lines and items than the limit":       one("[" + strings.Repeat("a,", 10_000_000) + "]"),
		"nesting is deeper than the limit":          one(strings.Repeat("[", 100_000)),
		"nesting is deeper than the limit of 64":    one(strings.Repeat("[", 100) + strings.Repeat("]", 100)),
		"aliases and includes expand":               one(aliases),
		"aliases and includes expand to more":       fanOut,
		"inside its own anchor":                     one("a: &a [*a]"),
		"includes nest deeper than the limit":       includes,
		"a condition is longer than the limit":      one(`<package><name>a</name><depend condition="` + strings.Repeat("(", 1<<20) + `">b</depend></package>`),
	} {
		index := files.Write(t)
		if files["index.yaml"] == "" {
			ft.OK(t, os.Truncate(index, 4<<30))
		}
		out, err := exec.Command("sh", "-c", fmt.Sprintf(`ulimit -d %d && exec "$0" validate "$1"`, memoryCap), binary, index).CombinedOutput()
		if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != 1 {
			t.Errorf("%s: %v", want, err)
		}
		ft.Contains(t, string(out), want)
	}
}
