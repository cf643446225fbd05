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

// Convert reads the file at the given path or URL, and what it refers to.
func Convert(ctx context.Context, file string, opts Options) (*Result, error) {
	farm, err := config.Load(ctx, file, config.Options{AnyFile: true, NoJobs: true, KeepSources: true})
	if err != nil {
		return nil, err
	}
	if farm.Source.TextOf("type") == "buildfarm" {
		return nil, fmt.Errorf("%s is already in today's format", farm.Index)
	}
	if len(farm.Distributions) == 0 {
		return nil, fmt.Errorf("%s holds no distribution; pass the index that names it", farm.Index)
	}

	if opts.Name != "" {
		if len(farm.Distributions) > 1 || !isPlainName(opts.Name) {
			return nil, errors.New("--name takes a plain name, and needs a file with one distribution")
		}
		farm.Distributions[0].Name = opts.Name
	}

	c := &converter{files: map[string][]byte{}}
	c.diags.Add(farm.Warnings...)
	c.addRosdistro(farm.Distributions)
	c.addWhitelists(farm.Distributions, opts.Variants)
	if len(farm.AllBuilds()) > 0 {
		c.addBuildfarm(farm)
	}
	return &Result{Files: c.files, Warnings: c.diags.Warnings()}, c.diags.Err()
}

// isPlainName reports whether s can name a file without leaving its folder.
func isPlainName(s string) bool {
	return filepath.IsLocal(s) && filepath.Base(s) == s
}

// converter collects the new files, and the problems met on the way.
type converter struct {
	files map[string][]byte
	diags diag.List
}

// addFile encodes a file under the customary header, which has the given comment.
func (c *converter) addFile(path, comment string, root *doc.Node) {
	text, err := doc.Encode(root)
	if err != nil {
		c.diags.Errorf(diag.Pos{File: path}, "%v", err)
		return
	}

	header := "%YAML 1.1\n" + comment + "\n---\n"
	c.files[path] = append([]byte(header), text...)
}

// warnf reports something that could not be carried over as it was.
func (c *converter) warnf(pos diag.Pos, format string, args ...any) {
	c.diags.Warnf("not-carried", pos, format, args...)
}

// Write puts the files below dir. Unless force is set, it writes nothing if any of them exists.
func (r *Result) Write(dir string, force bool) error {
	paths := slices.Sorted(maps.Keys(r.Files))
	if !force {
		if err := refuseExisting(dir, paths); err != nil {
			return err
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

func refuseExisting(dir string, paths []string) error {
	for _, path := range paths {
		full := filepath.Join(dir, path)
		_, err := os.Lstat(full)
		if err == nil {
			return fmt.Errorf("%s already exists; choose another folder, or pass --force to overwrite", full)
		}
		if !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}
