package release

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
)

// stageFolder lies in the farm, so that its files can be renamed into place.
const stageFolder = ".rosfarm-stage"

// stage holds the new files of a farm, under their names there, until all are ready.
type stage struct {
	farm string
	// obsolete names the files that the farm is to lose.
	obsolete []string
	// undo takes back, from last to first, what has been done to the farm.
	undo []func()
}

// newStage replaces a stage that a killed run has left.
func newStage(farm string) (*stage, error) {
	s := &stage{farm: farm}
	err := s.makeFolder(farm)
	if err == nil {
		err = os.RemoveAll(filepath.Join(farm, stageFolder))
	}
	if err == nil {
		err = os.MkdirAll(s.path("."), 0o777)
	}
	if err != nil {
		s.discard()
		return nil, err
	}
	return s, nil
}

func (s *stage) path(name string) string { return filepath.Join(s.farm, stageFolder, "new", name) }

func (s *stage) write(name string, data []byte) error {
	path := s.path(name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	// It may be the copy of a link, which must not be followed.
	if err := os.RemoveAll(path); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o666)
}

// updateCache brings the staged cache in step with the staged distribution, given the manifests that are new.
func (s *stage) updateCache(ctx context.Context, distro string, manifests map[string][]byte) error {
	opts := config.Options{Distros: []string{distro}, BareIndex: true, SkipCaches: true, KeepSources: true}
	farm, err := config.Load(ctx, s.path(rosdistroIndex), opts)
	if err != nil {
		return err
	}
	_, err = cache.Update(ctx, distributionOf(farm, distro), s.path(rosdistroFolder), cache.Options{Manifests: manifests})
	return err
}

// commit moves the staged files into the farm. Once begun, it is not interrupted.
// If it fails, discard puts everything back.
func (s *stage) commit(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}

	var names []string
	err := fs.WalkDir(os.DirFS(s.path(".")), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			names = append(names, name)
		}
		return err
	})
	if err != nil {
		return err
	}

	// The walk gives git's objects before their refs, and the repositories before the
	// distribution. So not even a process that is killed leaves a name for what is not there.
	for _, name := range names {
		if err := s.moveIn(name); err != nil {
			return err
		}
	}
	for _, name := range s.obsolete {
		if err := s.keepForUndo(name); err != nil {
			return err
		}
		if err := os.Remove(filepath.Join(s.farm, name)); err != nil {
			return err
		}
	}
	s.undo = nil
	return nil
}

func (s *stage) moveIn(name string) error {
	destination := filepath.Join(s.farm, name)
	present, err := os.ReadFile(destination)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = s.makeFolder(filepath.Dir(destination))
		s.undo = append(s.undo, func() { _ = os.Remove(destination) })
	case err == nil:
		staged, readErr := os.ReadFile(s.path(name))
		if readErr != nil || bytes.Equal(present, staged) {
			return readErr
		}
		err = s.keepForUndo(name)
	}
	if err != nil {
		return err
	}
	return os.Rename(s.path(name), destination)
}

// keepForUndo copies a file of the farm that is about to go.
func (s *stage) keepForUndo(name string) error {
	path := filepath.Join(s.farm, name)
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	kept := filepath.Join(s.farm, stageFolder, strconv.Itoa(len(s.undo)))
	if err := os.WriteFile(kept, data, 0o666); err != nil {
		return err
	}
	s.undo = append(s.undo, func() { _ = os.Rename(kept, path) })
	return nil
}

// makeFolder is os.MkdirAll that can be undone.
func (s *stage) makeFolder(dir string) error {
	dir = filepath.Clean(dir)
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := s.makeFolder(filepath.Dir(dir)); err != nil {
		return err
	}
	if err := os.Mkdir(dir, 0o777); err != nil {
		return err
	}
	s.undo = append(s.undo, func() { _ = os.RemoveAll(dir) })
	return nil
}

// discard removes the stage. Unless it was committed, the farm is then as it was before.
func (s *stage) discard() {
	for _, undo := range slices.Backward(s.undo) {
		undo()
	}
	_ = os.RemoveAll(filepath.Join(s.farm, stageFolder)) // the next run tries again
}
