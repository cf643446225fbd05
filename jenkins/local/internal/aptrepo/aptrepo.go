// Package aptrepo keeps an unsigned apt repository in a folder.
//
// The repository holds one build of each package for each suite and
// architecture. Its indexes are its only state. An import is all or nothing, even
// while apt reads: the files go to a new folder of the pool, each index is also
// kept under its hash, and renaming the Release file makes the change visible.
// What an import replaced stays until [Repository.Tidy].
package aptrepo

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// Origin is in each Release file, so that apt can be told to prefer the repository.
const Origin = "rosfarm-run"

// Source takes the place of an architecture for source packages.
const Source = "source"

// Index names one list of packages.
type Index struct {
	Suite string
	Arch  string
}

// file returns the index's path below the folder of its suite.
func (i Index) file() string {
	if i.Arch == Source {
		return "main/source/Sources"
	}
	return "main/binary-" + i.Arch + "/Packages"
}

// builds holds an index's entries by the source package that they came from.
type builds map[string][]stanza

func (b builds) text() []byte {
	var text []byte
	for _, name := range slices.Sorted(maps.Keys(b)) {
		for _, s := range b[name] {
			text = append(text, s+"\n"...)
		}
	}
	return text
}

// Repository is an apt repository. It is safe for concurrent use, within one process.
type Repository struct {
	dir     string
	mu      sync.Mutex
	indexes map[Index]builds
}

// Open reads the repository in dir, which need not exist. It writes nothing.
func Open(dir string) (*Repository, error) {
	r := &Repository{dir: dir, indexes: map[Index]builds{}}
	folders, err := fs.Glob(os.DirFS(dir), "dists/*/main/*")
	if err != nil {
		return nil, err
	}
	for _, folder := range folders {
		index := Index{
			Suite: strings.Split(folder, "/")[1],
			Arch:  strings.TrimPrefix(path.Base(folder), "binary-"),
		}
		text, err := os.ReadFile(r.inSuite(index.Suite, index.file()))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return nil, err
		}
		r.indexes[index] = builds{}
		for _, s := range splitStanzas(string(text)) {
			r.indexes[index][s.source()] = append(r.indexes[index][s.source()], s)
		}
	}
	return r, nil
}

func (r *Repository) inSuite(suite, name string) string {
	return filepath.Join(r.dir, "dists", suite, name)
}

// Build identifies what the repository holds of a package. It changes with the
// content of any of its files, and is empty if there is no such package.
func (r *Repository) Build(index Index, name string) string {
	r.mu.Lock()
	defer r.mu.Unlock()
	entries := r.indexes[index][name]
	if len(entries) == 0 {
		return ""
	}
	return path.Base(entries[0].folder())
}

// Whole reports whether the pool still has the folder of a package's files.
func (r *Repository) Whole(index Index, name string) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	entries := r.indexes[index][name]
	if len(entries) == 0 {
		return false
	}
	_, err := os.Stat(filepath.Join(r.dir, entries[0].folder()))
	return err == nil
}

// Digest identifies all that an index holds. It is empty for an empty index.
func (r *Repository) Digest(index Index) string {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.indexes[index]) == 0 {
		return ""
	}
	return fmt.Sprintf("%x", sha256.Sum256(r.indexes[index].text()))
}

// Provide makes those of the indexes that are missing, so that apt finds them
// empty. It also completes an import that was killed before its last step.
func (r *Repository) Provide(indexes ...Index) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, index := range indexes {
		if r.indexes[index] == nil {
			r.indexes[index] = builds{}
		}
	}
	published := map[string]bool{}
	for index := range r.indexes {
		if published[index.Suite] {
			continue
		}
		published[index.Suite] = true
		if err := r.publish(index.Suite); err != nil {
			return err
		}
	}
	return nil
}

// Import moves a folder of build results into the repository, in place of the
// earlier build of the named source package.
func (r *Repository) Import(index Index, name, folder string) error {
	upload, err := readUpload(index, name, folder)
	if err != nil {
		return err
	}

	r.mu.Lock()
	defer r.mu.Unlock()
	if err := moveInto(folder, filepath.Join(r.dir, upload.pool)); err != nil {
		return err
	}
	earlier := r.indexes[index]
	r.indexes[index] = builds{}
	maps.Copy(r.indexes[index], earlier)
	r.indexes[index][name] = upload.entries
	if err := r.publish(index.Suite); err != nil {
		r.indexes[index] = earlier
		return err
	}
	return nil
}

// moveInto renames a folder. If the target exists it has the same files, being named by their hash.
func moveInto(folder, target string) error {
	if _, err := os.Stat(target); err == nil {
		return os.RemoveAll(folder)
	}
	if err := os.MkdirAll(filepath.Dir(target), 0o755); err != nil {
		return err
	}
	return os.Rename(folder, target)
}

// Tidy removes the files that nothing refers to any more. No build may be reading.
func (r *Repository) Tidy() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	wanted := map[string]bool{}
	for index, all := range r.indexes {
		for _, entries := range all {
			wanted[entries[0].folder()] = true
		}
		for _, file := range indexFiles(index, all) {
			wanted[path.Join("dists", index.Suite, file.byHash())] = true
		}
	}

	var failures []error
	for _, pattern := range []string{"pool/*/*/*", "dists/*/main/*/by-hash/SHA256/*"} {
		present, _ := fs.Glob(os.DirFS(r.dir), pattern) // the patterns are valid
		for _, name := range present {
			if !wanted[name] {
				failures = append(failures, os.RemoveAll(filepath.Join(r.dir, name)))
			}
		}
	}
	return errors.Join(failures...)
}
