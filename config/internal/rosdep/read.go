package rosdep

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// usualFiles are in the order of rosdep's default sources.
var usualFiles = []string{"base.yaml", "python.yaml", "ruby.yaml"}

// macOSFile is a source that rosdep reads only on macOS.
const macOSFile = "osx-homebrew.yaml"

// Files returns the rule files in a folder: the usual ones, and then the others by name.
// The web lists no folder, so only the usual ones are found there. An absent folder has none.
func Files(ctx context.Context, fetcher *fetch.Fetcher, folder fetch.Location) ([]fetch.Location, error) {
	names, err := fetcher.List(ctx, folder)
	if isAbsent(err) {
		return nil, nil
	}
	if _, isOnDisk := folder.DiskPath(); isOnDisk && err != nil {
		return nil, err
	}

	var files []fetch.Location
	for _, name := range usualFiles {
		_, err := fetcher.Read(ctx, folder.Join(name))
		if !isAbsent(err) {
			files = append(files, folder.Join(name))
		}
	}
	for _, name := range names {
		isRules := IsFileName(name) && name != macOSFile && !strings.HasPrefix(name, ".")
		if isRules && !slices.Contains(usualFiles, name) {
			files = append(files, folder.Join(name))
		}
	}
	return files, nil
}

func isAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || fetch.IsWithheld(err)
}

// IsFileName reports whether a name is that of a YAML file.
func IsFileName(name string) bool {
	return path.Ext(name) == ".yaml" || path.Ext(name) == ".yml"
}

// Read merges files, of which the first has precedence. It reports their problems to the reader.
func Read(ctx context.Context, r doc.Reader, files []fetch.Location) *Rules {
	roots := make([]*doc.Node, len(files))
	var reading sync.WaitGroup
	for i, file := range files {
		reading.Go(func() { roots[i] = r.Read(ctx, file, diag.Pos{}) })
	}
	reading.Wait()

	p := parser{diags: r.Diags}
	rules := &Rules{Sources: roots, keys: map[string]*rule{}}
	for _, root := range roots {
		if root != nil && !root.Is(doc.Mapping) {
			r.Diags.Errorf(root.Pos(), "a file of rosdep rules must be a mapping of keys, as in boost: {ubuntu: [libboost-dev]}")
		}
		for key, byOS := range root.Pairs {
			rules.add(key.Text, p.definition(key, byOS))
		}
	}
	return rules
}

// add takes the rules for each OS that the key has none for yet.
func (r *Rules) add(key string, later *rule) {
	earlier := r.keys[key]
	if earlier == nil {
		r.keys[key] = later
		return
	}
	for os, osRule := range later.under {
		if earlier.under[os] == nil {
			earlier.under[os] = osRule
		}
	}
}

// parser refuses what rosdep refuses, though rosdep does so only once a key is asked for.
type parser struct {
	diags *diag.List
}

// definition reads all that a file says of one key.
func (p parser) definition(key, byOS *doc.Node) *rule {
	if !byOS.Is(doc.Mapping) {
		p.diags.Errorf(key.Pos(), "the rosdep key %q needs a rule for each OS, as in ubuntu: [libfoo-dev]", key.Text)
	}

	defined := &rule{pos: key.Pos(), under: map[string]*rule{}}
	for os, value := range byOS.Pairs {
		if os.Text == wildcard && !value.Is(doc.Mapping) {
			p.diags.Errorf(os.Pos(), "the rule of %q for every OS must name an installer, as in pip: [foo]", key.Text)
		}
		defined.under[os.Text] = p.rule(os, value)
	}
	return defined
}

func (p parser) rule(name, value *doc.Node) *rule {
	r := &rule{pos: name.Pos()}
	switch value.Kind {
	case doc.Null:
		r.isNull = true
	case doc.Scalar:
		r.packages = strings.Fields(value.Text)
	case doc.List:
		r.packages = p.packages(value)
	case doc.Mapping:
		r.under = p.mapping(value)
	}
	return r
}

func (p parser) packages(list *doc.Node) []string {
	var names []string
	for _, item := range list.Items {
		if !item.Is(doc.Scalar) {
			p.diags.Errorf(item.Pos(), "a list in a rosdep rule must hold only names")
		}
		names = append(names, item.Text)
	}
	return names
}

func (p parser) mapping(n *doc.Node) map[string]*rule {
	under := map[string]*rule{}
	for name, value := range n.Pairs {
		// Python reads such a key as a number, which never equals the version's text.
		if name.Plain && strings.Trim(name.Text, "0123456789") == "" {
			p.diags.Warnf("rosdep-rule", name.Pos(), "rosdep ignores a version without quotes; write '%s'", name.Text)
			continue
		}
		under[name.Text] = p.rule(name, value)
	}
	return under
}
