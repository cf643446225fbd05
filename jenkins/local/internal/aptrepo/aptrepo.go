// Package aptrepo keeps an apt repository in a folder.
//
// For each suite and architecture, the repository holds the current build of each
// package and some earlier ones, all of lower versions. Its indexes are its only
// state. An import is all or nothing, even while apt reads: the files go to a new
// folder of the pool, each index is also kept under its hash, and renaming the
// Release files makes the change visible. What an import replaced stays until
// [Repository.Tidy].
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

// Options say how a repository is written.
type Options struct {
	// Keep is how many binary builds of a package an import leaves, the new one among them.
	Keep int
	// Key signs the repository. It may be nil.
	Key *Key
	// URL is where other machines find the repository. By default that is its folder.
	URL string
}

// Repository is an apt repository. It is safe for concurrent use, within one process.
type Repository struct {
	dir     string
	options Options
	mu      sync.Mutex
	indexes map[Index]builds
}

// Open reads the repository in dir, which need not exist. It writes nothing.
func Open(dir string, options Options) (*Repository, error) {
	r := &Repository{dir: dir, options: options, indexes: map[Index]builds{}}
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
		r.indexes[index] = parseBuilds(string(text))
	}
	return r, nil
}

func (r *Repository) inSuite(suite, name string) string {
	return filepath.Join(r.dir, "dists", suite, name)
}

// current returns a package's latest build, or nil.
func (r *Repository) current(index Index, name string) build {
	r.mu.Lock()
	defer r.mu.Unlock()
	history := r.indexes[index][name]
	if len(history) == 0 {
		return nil
	}
	return history[0]
}

// Build identifies the current build of a package. It changes with the content
// of any of its files, and is empty if there is no such package.
func (r *Repository) Build(index Index, name string) string {
	current := r.current(index, name)
	if current == nil {
		return ""
	}
	return path.Base(current.folder())
}

// Whole reports whether the pool still has the folder of a package's files.
func (r *Repository) Whole(index Index, name string) bool {
	current := r.current(index, name)
	return current != nil && r.has(current)
}

func (r *Repository) has(b build) bool {
	_, err := os.Stat(filepath.Join(r.dir, b.folder()))
	return err == nil
}

// Names returns the source packages that an index has builds of, in order.
func (r *Repository) Names(index Index) []string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Sorted(maps.Keys(r.indexes[index]))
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

// Forget drops all builds of a package. The folder changes with the next [Repository.Provide].
func (r *Repository) Forget(index Index, name string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.indexes[index], name)
}

// Provide brings the folder in line with the options, and makes those of the indexes
// that are missing, so that apt finds them empty. It also completes an import that
// was killed before its last step.
func (r *Repository) Provide(indexes ...Index) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, index := range indexes {
		if r.indexes[index] == nil {
			r.indexes[index] = builds{}
		}
	}
	for index, all := range r.indexes {
		for name, history := range all {
			all[name] = r.kept(index, history)
		}
	}
	for _, suite := range r.suites() {
		if err := r.publish(suite); err != nil {
			return err
		}
	}
	return r.writeClientFiles()
}

func (r *Repository) suites() []string {
	var suites []string
	for index := range r.indexes {
		suites = append(suites, index.Suite)
	}
	slices.Sort(suites)
	return slices.Compact(suites)
}

// kept returns the current build of a history, and the earlier ones that stay. apt takes
// the highest version, so those must be lower. Jobs expect only one source package.
func (r *Repository) kept(index Index, history []build) []build {
	kept := []build{history[0]}
	for _, earlier := range history[1:] {
		if index.Arch != Source && len(kept) < r.options.Keep && earlier.isBelow(history[0]) && r.has(earlier) {
			kept = append(kept, earlier)
		}
	}
	return kept
}

// Import moves a folder of build results into the repository, as the current build
// of the named source package.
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
	r.indexes[index][name] = r.kept(index, slices.Concat([]build{upload.entries}, earlier[name]))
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
		for _, entry := range all.entries() {
			wanted[entry.folder()] = true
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
