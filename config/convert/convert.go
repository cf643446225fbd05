// Package convert rewrites a farm or distribution of any generation in today's
// formats: a rosdistro index, REP 143 distribution files and, where there are
// build files, a ros_buildfarm configuration.
package convert

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/google/renameio/v2"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// Options adjust [Convert].
type Options struct {
	// Name names the distribution of a single file, in place of a guess.
	Name string
	// Variants are the variants to write as whitelists.
	Variants []string
}

// Result is a conversion that has not been written yet.
type Result struct {
	// Files maps paths below the output folder to their contents.
	Files map[string][]byte
	// Warnings say what could not be carried over.
	Warnings []diag.Diagnostic
}

type converter struct {
	diag.List
	files map[string][]byte
}

// blank is where new nodes come from.
var blank *doc.Node

func mapping() *doc.Node { return blank.New(doc.Mapping) }

// list returns nil for no items, so that the key is left out.
func list(items []string) *doc.Node {
	if len(items) == 0 {
		return nil
	}
	return blank.NewList(items)
}

const lost = "not-carried"

// Convert reads the file at the given path or URL, and what it refers to.
func Convert(ctx context.Context, file string, opts Options) (*Result, error) {
	farm, err := config.Load(ctx, file, config.Options{AnyFile: true, NoJobs: true, KeepSources: true})
	if err != nil {
		return nil, err
	}
	switch {
	case farm.Source.TextOf("type") == "buildfarm":
		return nil, fmt.Errorf("%s is already in today's format", farm.Index)
	case len(farm.Distributions) == 0:
		return nil, fmt.Errorf("%s holds no distribution; pass the index that names it", farm.Index)
	case opts.Name != "" && (len(farm.Distributions) > 1 || !plainName(opts.Name)):
		return nil, errors.New("--name takes a plain name, and needs a file with one distribution")
	case opts.Name != "":
		farm.Distributions[0].Name = opts.Name
	}
	c := &converter{files: map[string][]byte{}}
	c.Add(farm.Warnings...)
	c.rosdistro(farm.Distributions, opts.Variants)
	if len(farm.AllBuilds()) > 0 {
		c.buildfarm(farm)
	}
	return &Result{c.files, c.Warnings()}, c.Err()
}

func plainName(s string) bool { return filepath.IsLocal(s) && filepath.Base(s) == s }

// add encodes a file under the customary header.
func (c *converter) add(path, header string, root *doc.Node) {
	text, err := doc.Encode(root)
	if err != nil {
		c.Errorf(diag.Pos{File: path}, "%v", err)
	}
	c.files[path] = append([]byte("%YAML 1.1\n"+header+"\n---\n"), text...)
}

// Write puts the files below dir. Unless force is set, it writes nothing if any of them exists.
func (r *Result) Write(dir string, force bool) error {
	paths := slices.Sorted(maps.Keys(r.Files))
	for _, path := range paths {
		if _, err := os.Lstat(filepath.Join(dir, path)); !force && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s already exists; choose another folder, or pass --force to overwrite", filepath.Join(dir, path))
		}
	}
	for _, path := range paths {
		full := filepath.Join(dir, path)
		if err := os.MkdirAll(filepath.Dir(full), 0o777); err != nil {
			return err
		}
		if err := renameio.WriteFile(full, r.Files[path], 0o644); err != nil {
			return err
		}
	}
	return nil
}
