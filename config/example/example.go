// Package example holds a small, complete farm to start from.
package example

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

//go:embed farm
var files embed.FS

// Write copies the farm into dir, with its index at dir/index.yaml. It writes
// nothing if that would replace a file.
func Write(dir string) error {
	farm, err := fs.Sub(files, "farm")
	if err != nil {
		return err
	}
	if err := checkNothingReplaced(farm, dir); err != nil {
		return err
	}
	return os.CopyFS(dir, farm)
}

func checkNothingReplaced(farm fs.FS, dir string) error {
	return fs.WalkDir(farm, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}

		destination := filepath.Join(dir, name)
		if _, err := os.Lstat(destination); !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s already exists; choose another folder", destination)
		}
		return nil
	})
}
