package outdir

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

// folder is jobs/ or views/.
type folder struct {
	path    string
	staging string
	// standing tells what the plan makes of a file that was not rendered.
	standing func(controller, name string, o planner.Owner) (planner.Standing, string)
	// exists says that path was there before this run.
	exists bool

	mu sync.Mutex
	// earlier holds the files that were there and have not been rendered.
	earlier map[string]bool
	// rendered holds names in lower case.
	rendered  map[string]bool
	staged    []string
	unchanged int
}

// prepare lists the folder of the given name in dir, and makes its staging folder.
func (f *folder) prepare(dir, name string) error {
	f.path = filepath.Join(dir, name)
	f.staging = filepath.Join(dir, stagingName, name)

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
	f.count(file, upToDate)
	if upToDate {
		return nil
	}

	out, err := open(filepath.Join(f.staging, file), os.O_WRONLY|os.O_CREATE|os.O_EXCL)
	if err != nil {
		return err
	}
	_, err = out.Write(doc.XML)
	return errors.Join(err, out.Close())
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

func (f *folder) count(file string, upToDate bool) {
	f.mu.Lock()
	defer f.mu.Unlock()

	if upToDate {
		f.unchanged++
	} else {
		f.staged = append(f.staged, file)
	}
}

// open adds O_NONBLOCK, which means nothing to a regular file, but saves the
// four system calls with which Go would set it and take it back.
func open(path string, flags int) (*os.File, error) {
	return os.OpenFile(path, flags|syscall.O_NONBLOCK, 0o666)
}

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// holds reports whether a file has just the wanted content.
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

// commit moves the staged files into place, and removes the stale ones.
func (f *folder) commit(result *Result) error {
	result.Written += len(f.staged)
	result.Unchanged += f.unchanged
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

// stale reports whether an earlier run wrote a file that the plan has no use for.
func (f *folder) stale(file string) bool {
	name, isXML := strings.CutSuffix(file, ".xml")
	if !isXML {
		return false
	}

	data, _ := os.ReadFile(filepath.Join(f.path, file)) // what cannot be read is not known to be ours
	head, _, _ := strings.Cut(string(data), "</description>")
	marker, marked := templates.ParseMarker(name, head)
	if !marked || marker.Name != name {
		return false
	}

	changedCase := f.rendered[strings.ToLower(file)]
	standing, _ := f.standing("", name, marker.Owner)
	return changedCase || standing == planner.Obsolete || standing == planner.Stranger
}
