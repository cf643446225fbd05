// Package outdir writes a plan's jobs and views to a folder, as
// jobs/NAME.xml and views/NAME.xml.
//
// New and changed files are first written to a staging folder and moved into
// place only when all have rendered, so a failed run leaves the earlier output
// as it was. Unchanged files are not touched. A file is removed only if it
// carries a marker for its own name and the plan has no further use for it.
package outdir

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"

	"github.com/gofrs/flock"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

const stagingName = ".rosfarm-staging"

// Result counts files.
type Result struct{ Written, Unchanged, Removed int }

// Write brings dir in line with the plan.
func Write(ctx context.Context, dir string, plan *planner.Plan, r *templates.Renderer) (Result, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return Result{}, err
	}
	lock := flock.New(dir, flock.SetFlag(os.O_RDONLY))
	if locked, err := lock.TryLock(); err == nil && !locked { // some file systems have no locks
		return Result{}, fmt.Errorf("another rosfarm is writing to %s", dir)
	}
	defer lock.Close()
	staging := filepath.Join(dir, stagingName)
	if err := os.RemoveAll(staging); err != nil { // left by a run that was killed
		return Result{}, err
	}
	defer os.RemoveAll(staging)

	jobs, views := &folder{standing: plan.JobStanding}, &folder{standing: plan.ViewStanding}
	if err := errors.Join(jobs.prepare(dir, "jobs"), views.prepare(dir, "views")); err != nil {
		return Result{}, err
	}
	if err := r.Each(ctx, plan.Jobs, func(_ int, doc templates.Document) error { return jobs.stage(doc) }); err != nil {
		return Result{}, err
	}
	for _, view := range plan.Views {
		doc, err := r.View(plan.Farm, view)
		if err == nil {
			err = views.stage(doc)
		}
		if err != nil {
			return Result{}, err
		}
	}
	var result Result
	err := errors.Join(jobs.commit(&result), views.commit(&result))
	return result, err
}

// folder is jobs/ or views/.
type folder struct {
	path, staging string
	standing      func(controller, name string, o planner.Owner) (planner.Standing, string)
	exists        bool

	mu sync.Mutex
	// earlier holds the files that were there and have not been rendered.
	earlier map[string]bool
	// rendered holds names in lower case.
	rendered  map[string]bool
	staged    []string
	unchanged int
}

func (f *folder) prepare(dir, name string) error {
	f.path, f.staging = filepath.Join(dir, name), filepath.Join(dir, stagingName, name)
	entries, err := os.ReadDir(f.path)
	if f.exists = err == nil; err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	f.earlier, f.rendered = make(map[string]bool, len(entries)), map[string]bool{}
	for _, e := range entries {
		f.earlier[e.Name()] = true
	}
	return os.MkdirAll(f.staging, 0o777)
}

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

func (f *folder) stage(doc templates.Document) error {
	file := doc.Marker.Name + ".xml"
	same := false
	if f.exists {
		f.mu.Lock()
		existed := f.earlier[file]
		delete(f.earlier, file)
		f.rendered[strings.ToLower(file)] = true
		f.mu.Unlock()
		if existed {
			var err error
			if same, err = holds(filepath.Join(f.path, file), doc.XML); err != nil {
				return err
			}
		}
	}
	f.mu.Lock()
	if same {
		f.unchanged++
	} else {
		f.staged = append(f.staged, file)
	}
	f.mu.Unlock()
	if same {
		return nil
	}
	out, err := open(filepath.Join(f.staging, file), os.O_WRONLY|os.O_CREATE|os.O_EXCL)
	if err != nil {
		return err
	}
	_, err = out.Write(doc.XML)
	return errors.Join(err, out.Close())
}

// open adds O_NONBLOCK, which means nothing to a regular file, but saves the
// four system calls with which Go would set it and take it back.
func open(path string, flags int) (*os.File, error) {
	return os.OpenFile(path, flags|syscall.O_NONBLOCK, 0o666)
}

func holds(path string, want []byte) (bool, error) {
	file, err := open(path, os.O_RDONLY)
	if err != nil {
		return false, err
	}
	defer file.Close()
	buf := buffers.Get().(*bytes.Buffer)
	defer buffers.Put(buf)
	buf.Reset()
	_, err = buf.ReadFrom(file)
	return bytes.Equal(buf.Bytes(), want), err
}

// commit removes before it renames: where names ignore case, a file whose name
// changed case would otherwise be removed after it was replaced.
func (f *folder) commit(result *Result) error {
	result.Written += len(f.staged)
	result.Unchanged += f.unchanged
	if !f.exists {
		return os.Rename(f.staging, f.path)
	}
	for file := range f.earlier {
		if f.stale(file) {
			if err := os.Remove(filepath.Join(f.path, file)); err != nil {
				return err
			}
			result.Removed++
		}
	}
	for _, file := range f.staged {
		if err := os.Rename(filepath.Join(f.staging, file), filepath.Join(f.path, file)); err != nil {
			return err
		}
	}
	return nil
}

func (f *folder) stale(file string) bool {
	name, isXML := strings.CutSuffix(file, ".xml")
	if !isXML {
		return false
	}
	data, _ := os.ReadFile(filepath.Join(f.path, file)) // what cannot be read is not known to be ours
	head, _, _ := strings.Cut(string(data), "</description>")
	marker, ours := templates.ParseMarker(name, head)
	if !ours || marker.Name != name {
		return false
	}
	standing, _ := f.standing("", name, marker.Owner)
	return standing == planner.Obsolete || standing == planner.Stranger || f.rendered[strings.ToLower(file)]
}
