package aptrepo

import (
	"maps"
	"os"
	"path/filepath"

	"github.com/rosfarm/rosfarm/jenkins/internal/files"
)

// Export copies some indexes of binary packages to the repository in dir, with just
// those packages. Its other indexes stay, and machines may be reading it meanwhile.
func (r *Repository) Export(dir string, indexes []Index) error {
	copied, err := Open(dir, r.options)
	if err != nil {
		return err
	}

	r.mu.Lock()
	defer r.mu.Unlock()
	for _, index := range indexes {
		all := r.indexes[index]
		for _, entry := range all.entries() {
			name := entry.word("Filename")
			if err := copyOnce(filepath.Join(r.dir, name), filepath.Join(dir, name)); err != nil {
				return err
			}
		}
		copied.indexes[index] = maps.Clone(all)
	}
	if err := copied.Provide(); err != nil {
		return err
	}
	return copied.Tidy()
}

// copyOnce copies a file of the pool, whose path stands for its content.
func copyOnce(from, to string) error {
	if _, err := os.Stat(to); err == nil {
		return nil
	}
	partial := to + ".partial"
	if err := files.Copy(from, partial); err != nil {
		return err
	}
	return os.Rename(partial, to)
}
