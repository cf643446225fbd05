package main

import (
	"fmt"
	"os"
	"os/exec"
	"testing"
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
// The tests that call run still have the detector.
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
