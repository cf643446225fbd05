package main

import (
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// tooLittleMemory is in KiB. It lets the program start, but not read a large file.
const tooLittleMemory = 200 << 10

func TestRunningOutOfMemoryIsNotTheAnswerNo(t *testing.T) {
	index := ft.Files{"index.yaml": "key: " + strings.Repeat("x", 60<<20)}.Write(t)

	out, err := underMemoryCap(tooLittleMemory, "rosfarm", "validate", index)

	exit, exited := errors.AsType[*exec.ExitError](err)
	if !exited {
		t.Fatalf("the command ended with %v:\n%s", err, out)
	}
	if signal := exit.Sys().(syscall.WaitStatus).Signal(); signal != syscall.SIGABRT {
		t.Errorf("the command ended with %v, want SIGABRT:\n%.500s", exit, out)
	}
	ft.Contains(t, out, "\ngoroutine ") // the trace shows that it was Go that gave up
}

func TestASmallFarmNeedsLittleMemory(t *testing.T) {
	out, err := underMemoryCap(tooLittleMemory, "rosfarm", "plan", ft.Small("a; b: a", "").Write(t))
	if err != nil {
		t.Errorf("%v:\n%.500s", err, out)
	}
}

// underMemoryCap runs a command with a limit on its data segment, which since
// Linux 4.7 covers Go's heap.
func underMemoryCap(kibibytes int, command ...string) (string, error) {
	script := fmt.Sprintf(`ulimit -d %d && exec "$0" "$@"`, kibibytes)
	args := append([]string{"-c", script}, command...)
	out, err := exec.Command("sh", args...).CombinedOutput()
	return string(out), err
}
