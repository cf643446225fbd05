// Package compat holds this checkout to the promises of a release.
//
// For each release, "make compat" builds both programs, and names in ROSFARM_COMPAT a folder with:
//
//	source/  the release's files
//	old      the release's binary
//	new      this checkout's binary
//
// What the release offered is read from the release itself, never from a list.
package compat

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// program is the name of one of the two binaries.
type program string

const (
	released program = "old"
	current  program = "new"
)

// prepared returns a path in the folder that "make compat" filled.
func prepared(t *testing.T, name string) string {
	t.Helper()
	dir := os.Getenv("ROSFARM_COMPAT")
	if dir == "" {
		t.Fatal(`run these tests with "make compat"`)
	}
	return filepath.Join(dir, name)
}

// releasedFullFarm returns the index of the release's farm with a job of every type.
func releasedFullFarm(t *testing.T) string {
	return prepared(t, "source/testdata/farms/full/index.yaml")
}

type result struct {
	stdout string
	stderr string
	code   int
}

// try runs the program as a user without credentials or settings.
func (p program) try(t *testing.T, args ...string) result {
	t.Helper()
	var stdout, stderr strings.Builder
	cmd := exec.Command(prepared(t, string(p)), args...)
	cmd.Env = []string{"HOME=" + t.TempDir(), "PATH=" + os.Getenv("PATH")}
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr

	err := cmd.Run()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		ft.OK(t, err)
	}
	return result{stdout: stdout.String(), stderr: stderr.String(), code: cmd.ProcessState.ExitCode()}
}

// run returns the output of a command that must succeed.
func (p program) run(t *testing.T, args ...string) string {
	t.Helper()
	r := p.try(t, args...)
	if r.code != 0 {
		t.Fatalf("%s %s: exit code %d\n%s%s", p, strings.Join(args, " "), r.code, r.stdout, r.stderr)
	}
	return r.stdout
}

// generate returns the XML of a farm's jobs and views, by path below the output folder.
func (p program) generate(t *testing.T, index string, flags ...string) map[string]string {
	t.Helper()
	dir := t.TempDir()
	p.run(t, append([]string{"generate", index, "--out", dir}, flags...)...)

	documents := map[string]string{}
	for _, path := range ft.Must(filepath.Glob(dir + "/*/*.xml"))(t) {
		documents[strings.TrimPrefix(path, dir+"/")] = string(ft.Must(os.ReadFile(path))(t))
	}
	return documents
}
