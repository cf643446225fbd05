package local

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
	"github.com/google/renameio/v2"

	"github.com/rosfarm/rosfarm/jenkins/freestyle"
	"github.com/rosfarm/rosfarm/planner"
)

// workMark is the file that tells a work folder from a folder of the user's. It is also the lock.
const workMark = ".rosfarm-run"

// workFolder is the absolute path of a run's state. The package comment lists its parts.
type workFolder string

func (w workFolder) path(parts ...string) string {
	return filepath.Join(append([]string{string(w)}, parts...)...)
}

func (w workFolder) log(job string) string       { return w.path("logs", job+".log") }
func (w workFolder) workspace(job string) string { return w.path("workspaces", job) }
func (w workFolder) artifacts(job string) string { return w.path("artifacts", job) }
func (w workFolder) result(job string) string    { return w.path("results", job+".json") }

func (w workFolder) checkOurs() error { return checkMarked(w.path(), workMark, "--work") }

// checkMarked refuses the folder of a flag if it holds files of the user's, since a run removes files in it.
func checkMarked(folder, mark, flag string) error {
	if exists(filepath.Join(folder, mark)) {
		return nil
	}
	entries, err := os.ReadDir(folder)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return fmt.Errorf("the folder of %s: %w", flag, err)
	case len(entries) > 0:
		return fmt.Errorf("%s holds other files; give %s a new or empty folder", folder, flag)
	}
	return nil
}

// lockMarked makes and marks the folder of a flag if need be, and keeps other runs out of it.
func lockMarked(folder, mark, flag string) (*flock.Flock, error) {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return nil, fmt.Errorf("the folder of %s: %w", flag, err)
	}
	lock := flock.New(filepath.Join(folder, mark), flock.SetPermissions(0o644))
	locked, err := lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("the folder of %s: %w", flag, err)
	}
	if !locked {
		return nil, fmt.Errorf("another run is using %s; wait for it, or choose another %s", folder, flag)
	}
	return lock, nil
}

func (w workFolder) lock() (*flock.Flock, error) {
	lock, err := lockMarked(w.path(), workMark, "--work")
	if err != nil {
		return nil, err
	}
	// The folder may well be inside a checkout or a workspace.
	for name, content := range map[string]string{".gitignore": "*\n", "COLCON_IGNORE": ""} {
		if err := os.WriteFile(w.path(name), []byte(content), 0o644); err != nil {
			return nil, errors.Join(err, lock.Unlock())
		}
	}
	return lock, nil
}

// record is what the folder keeps of a job's last build.
type record struct {
	SchemaVersion int              `json:"schema_version"`
	Job           string           `json:"job"`
	Type          planner.Type     `json:"type"`
	Number        int              `json:"number"`
	Result        freestyle.Result `json:"result"`
	// Seconds is the duration of the last usable build, which may be an earlier one.
	Seconds float64 `json:"seconds"`
	Version string  `json:"version,omitempty"`
	Inputs  inputs  `json:"inputs,omitzero"`
	// Official and FailedTests are those of a binary job.
	Official    versions `json:"official,omitempty"`
	FailedTests []string `json:"failed_tests,omitempty"`
	// Output identifies the package that it put into the repository.
	Output string `json:"output,omitempty"`
}

// record returns the zero record for a job that has none. A damaged one only costs a rebuild.
func (w workFolder) record(job string) record {
	var last record
	data, err := os.ReadFile(w.result(job))
	if err != nil || json.Unmarshal(data, &last) != nil {
		return record{}
	}
	return last
}

func (w workFolder) keep(latest record) error {
	data, err := json.MarshalIndent(latest, "", "  ")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(w.path("results"), 0o755); err != nil {
		return err
	}
	return renameio.WriteFile(w.result(latest.Job), append(data, '\n'), 0o644)
}

// Durations returns, by job name, how long the last usable build in a work folder took.
func Durations(work string) (map[string]time.Duration, error) {
	w := workFolder(work)
	entries, err := os.ReadDir(w.path("results"))
	if err != nil {
		return nil, err
	}
	durations := map[string]time.Duration{}
	for _, entry := range entries {
		job := strings.TrimSuffix(entry.Name(), ".json")
		if last := w.record(job); last.Seconds > 0 {
			durations[job] = time.Duration(last.Seconds * float64(time.Second))
		}
	}
	return durations, nil
}
