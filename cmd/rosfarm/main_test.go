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

func TestMain(m *testing.M) {
	if err := runWithProgram(m); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// runWithProgram runs the tests with the real program first on the PATH, for the scenarios
// and the jobs' steps. It is built without the race detector, which makes each of its
// hundreds of starts ten times slower, and whose shadow memory fits under no cap.
func runWithProgram(m *testing.M) error {
	bin, err := os.MkdirTemp("", "rosfarm-bin-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(bin)

	out, err := exec.Command("go", "build", "-ldflags=-s -w", "-o", bin+"/rosfarm", ".").CombinedOutput()
	if err != nil {
		return fmt.Errorf("building rosfarm: %w\n%s", err, out)
	}
	if err := os.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH")); err != nil {
		return err
	}

	m.Run() // its result becomes the exit code once TestMain returns
	return nil
}

// tryRosfarm runs a command, and returns all that it printed. It runs in this process,
// where the race detector watches it, unless -short asks for the quicker program.
func tryRosfarm(t *testing.T, args ...string) (output string, code int) {
	t.Helper()
	if !testing.Short() {
		var out strings.Builder
		code := run(t.Context(), args, &out, &out)
		return out.String(), code
	}

	cmd := exec.Command("rosfarm", args...)
	out, err := cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		ft.OK(t, err)
	}
	return string(out), cmd.ProcessState.ExitCode()
}
