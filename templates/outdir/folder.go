package outdir

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

// judge tells what the plan makes of a file that was not rendered.
type judge func(controller, name string, o planner.Owner) (planner.Standing, string)

// folder is jobs/ or views/.
type folder struct {
	path     string
	staging  string
	plan     *planner.Plan
	standing judge
	// exists says that path was there before this run.
	exists bool

	mu sync.Mutex
	// earlier holds the files that were there and have not been rendered.
	earlier map[string]bool
	// rendered holds names in lower case.
	rendered  map[string]bool
	staged    []string
	unchanged int
	// unmanaged holds a line for each planned file that is another farm's.
	unmanaged []string
}

func newFolder(dir, name string, plan *planner.Plan, standing judge) *folder {
	return &folder{
		path:     filepath.Join(dir, name),
		staging:  filepath.Join(dir, stagingName, name),
		plan:     plan,
		standing: standing,
	}
}

// prepare lists the folder, and makes its staging folder.
func (f *folder) prepare() error {
	entries, err := os.ReadDir(f.path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	f.exists = err == nil

	f.rendered = make(map[string]bool, len(entries))
	f.earlier = make(map[string]bool, len(entries))
	for _, entry := range entries {
		f.earlier[entry.Name()] = true
	}
	return os.MkdirAll(f.staging, 0o777)
}

// stage writes a document to the staging folder, unless its file is up to date.
func (f *folder) stage(doc templates.Document) error {
	file := doc.Marker.Name + ".xml"

	upToDate, err := f.claim(file, doc.XML)
	if err != nil {
		return err
	}
	if !upToDate && f.yields(file, doc.Marker) {
		return nil
	}
	f.count(file, upToDate)
	if upToDate {
		return nil
	}
	return create(filepath.Join(f.staging, file), doc.XML)
}

// claim notes that the plan has a file, and reports whether the folder holds it with this content.
func (f *folder) claim(file string, content []byte) (bool, error) {
	if !f.exists {
		return false, nil
	}

	f.mu.Lock()
	existed := f.earlier[file]
	delete(f.earlier, file)
	f.rendered[strings.ToLower(file)] = true
	f.mu.Unlock()

	if !existed {
		return false, nil
	}
	return holds(filepath.Join(f.path, file), content)
}

// yields reports whether a planned file is there as another farm's, and notes it if that matters.
func (f *folder) yields(file string, wanted templates.Marker) bool {
	if !f.exists {
		return false
	}
	present, marked := f.marker(file)
	if !marked {
		return false
	}
	obstacle := present.Obstacle(f.plan)
	if obstacle == "" {
		return false
	}

	if !wanted.Shared() || !present.Shared() {
		f.mu.Lock()
		defer f.mu.Unlock()
		f.unmanaged = append(f.unmanaged, filepath.Join(f.path, file)+": "+obstacle)
	}
	return true
}

func (f *folder) count(file string, upToDate bool) {
	f.mu.Lock()
	defer f.mu.Unlock()

	if upToDate {
		f.unchanged++
	} else {
		f.staged = append(f.staged, file)
	}
}

// commit moves the staged files into place, and removes the stale ones.
func (f *folder) commit(result *Result) error {
	result.Written += len(f.staged)
	result.Unchanged += f.unchanged
	result.Unmanaged += len(f.unmanaged)
	if result.FirstUnmanaged == "" && len(f.unmanaged) > 0 {
		result.FirstUnmanaged = slices.Min(f.unmanaged)
	}
	if !f.exists {
		return os.Rename(f.staging, f.path)
	}

	// Removing comes first. Where names ignore case, a file whose name changed
	// case would otherwise be removed after it was replaced.
	for file := range f.earlier {
		if !f.stale(file) {
			continue
		}
		if err := os.Remove(filepath.Join(f.path, file)); err != nil {
			return err
		}
		result.Removed++
	}

	for _, file := range f.staged {
		if err := os.Rename(filepath.Join(f.staging, file), filepath.Join(f.path, file)); err != nil {
			return err
		}
	}
	return nil
}

// marker returns the marker that a file has for its own name.
func (f *folder) marker(file string) (templates.Marker, bool) {
	name, isXML := strings.CutSuffix(file, ".xml")
	if !isXML {
		return templates.Marker{}, false
	}

	data, _ := os.ReadFile(filepath.Join(f.path, file)) // what cannot be read is not known to be anyone's
	head, _, _ := strings.Cut(string(data), "</description>")
	return templates.ParseMarker(name, head)
}

// stale reports whether an earlier run of this farm wrote a file that the plan has no use for.
func (f *folder) stale(file string) bool {
	if !f.plan.Filter.MayCover(file) {
		return false
	}

	marker, marked := f.marker(file)
	if !marked || marker.Name+".xml" != file {
		return false
	}

	if changedCase := f.rendered[strings.ToLower(file)]; changedCase {
		return f.plan.Owns(marker.Owner, true)
	}
	standing, _ := f.standing("", marker.Name, marker.Owner)
	return standing == planner.Obsolete
}

func (f *folder) anyStale() bool {
	entries, _ := os.ReadDir(f.path) // there may be no such folder yet
	return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return f.stale(entry.Name()) })
}
