package farmtest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
)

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
