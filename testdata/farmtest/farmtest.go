// Package farmtest helps rosfarm's tests to make, find and plan farms.
package farmtest

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
)

// Python is Debian's interpreter, which sees Debian's python3-* packages.
const Python = "/usr/bin/python3"

// Path returns a path below the project's root.
func Path(parts ...string) string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(append([]string{filepath.Dir(file), "..", ".."}, parts...)...)
}

// Missing skips a test that lacks something, or fails it if CI is set.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is missing, and CI is set", what)
	}
	t.Skipf("%s is missing", what)
}

// Shared returns a path below ../shared.
func Shared(t testing.TB, path string) string {
	t.Helper()
	full := Path("..", "shared", path)
	if _, err := os.Stat(full); err != nil {
		Missing(t, "../shared/"+path)
	}
	return full
}

// Need makes sure of some commands.
func Need(t testing.TB, commands ...string) {
	t.Helper()
	for _, c := range commands {
		if _, err := exec.LookPath(c); err != nil {
			Missing(t, "the command "+c)
		}
	}
}

// NeedPython makes sure of a Python module.
func NeedPython(t testing.TB, module string) {
	t.Helper()
	if exec.Command(Python, "-c", "import "+module).Run() != nil {
		Missing(t, "the Python module "+module)
	}
}

// Run runs a command in dir, and returns its output.
func Run(t testing.TB, dir string, command ...string) string {
	t.Helper()
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", strings.Join(command, " "), err, out)
	}
	return string(out)
}

// Must returns value, or ends the test.
func Must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		OK(t, err)
		return value
	}
}

// OK ends the test if there is an error.
func OK(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Contains fails the test for each wanted text that got, as printed, lacks.
func Contains(t testing.TB, got any, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if text := fmt.Sprint(got); !strings.Contains(text, want) {
			t.Errorf("want %q in:\n%.3000s", want, text)
		}
	}
}

// Gzip compresses text.
func Gzip(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text)) // to memory
	w.Close()
	return out.String()
}

// Files maps paths to contents.
type Files map[string]string

// WriteTo writes the files below dir. Scripts become executable.
func (f Files) WriteTo(dir string) error {
	for name, content := range f {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		mode := os.FileMode(0o644)
		if strings.HasPrefix(content, "#!") {
			mode = 0o755
		}
		if err := os.WriteFile(path, []byte(content), mode); err != nil {
			return err
		}
	}
	return nil
}

// Write writes the files to a new folder, and returns the path of its index.yaml.
func (f Files) Write(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	OK(t, f.WriteTo(dir))
	return filepath.Join(dir, "index.yaml")
}

// Edit replaces text that must be in a file, and returns f.
func (f Files) Edit(name, old, replacement string) Files {
	if !strings.Contains(f[name], old) {
		panic(fmt.Sprintf("%s has no %q", name, old))
	}
	f[name] = strings.ReplaceAll(f[name], old, replacement)
	return f
}

// TryPlan loads and plans a farm.
func TryPlan(t testing.TB, index string, filter planner.Filter) (*planner.Plan, error) {
	farm, err := config.Load(t.Context(), index, config.Options{})
	if err != nil {
		return nil, err
	}
	return planner.Make(farm, filter)
}

// Plan loads and plans a whole farm.
func Plan(t testing.TB, index string) *planner.Plan {
	t.Helper()
	return Must(TryPlan(t, index, planner.Filter{}))(t)
}

// Plan writes and plans the files.
func (f Files) Plan(t testing.TB) *planner.Plan {
	t.Helper()
	return Plan(t, f.Write(t))
}
