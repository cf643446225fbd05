// Package legacy rewrites the formats from before REP 141 as REP 141 and 143
// trees, which package config then reads like any others.
//
// The rewritten nodes keep their positions, so problems are still reported at
// the user's lines. Where a REP 141 index would refer to a file, the rewritten
// index holds that file's tree in place.
package legacy

import (
	"context"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// notCarried is the code of a warning about what a conversion drops.
const notCarried = "not-carried"

// IsIndex recognises a REP 137 index and REP 133's rosdistros.yaml.
func IsIndex(root *doc.Node) bool {
	if root.Get("type") != nil {
		return root.TextOf("type") == "index" && root.TextOf("version") == "1"
	}

	for _, entry := range root.Pairs {
		namesAFile := entry.Get("release").Is(doc.Scalar) || entry.Get("devel").Is(doc.Scalar)
		if namesAFile {
			return !isStacks(root)
		}
	}
	return false
}

// Index rewrites an index that IsIndex recognised, reading the files it names.
func Index(ctx context.Context, r doc.Reader, root *doc.Node) *doc.Node {
	if root.Get("type") == nil {
		return rep133Index(ctx, r, root)
	}
	return rep137Index(ctx, r, root)
}

// rep141Index returns an index of the distributions that also has the keys of rest.
func rep141Index(rest, distributions *doc.Node) *doc.Node {
	return rest.With("distributions", distributions).Typed("index", 2)
}

// IsDistribution recognises a file that holds repositories in an old format.
func IsDistribution(root *doc.Node) bool {
	switch root.TextOf("type") {
	case "release", "source", "doc", "gbp", "devel":
		return true
	case "":
		return isStacks(root) || isRosinstall(root) || root.Get("release-name") != nil
	default:
		return false
	}
}

// Distribution rewrites a file that IsDistribution recognised. name is empty if
// the file gives none, and stacks nil unless it is stack-based. A REP 133
// release file with targets is a farm by itself, and gives an index as well.
func Distribution(r doc.Reader, root *doc.Node) (name string, file *doc.Node, stacks *Stacks, farm *doc.Node) {
	d := newDistribution(root)
	name = root.TextOf("release-name")
	kind := root.TextOf("type")

	switch {
	case isStacks(root):
		name, stacks = readStacks(r, root, d)
	case isRosinstall(root):
		d.addRosinstall(r, root)
	case kind == "release" || kind == "source" || kind == "doc":
		d.addREP137(r, root, kind)
	case isDevel(root):
		d.addDevel(r, root)
	default:
		targets := d.addGBP(r, root)
		if targets != nil && name != "" {
			farm = d.releaseFarm(name, targets)
		}
	}
	return name, d.tree(), stacks, farm
}

// distribution gathers the sections of repositories from several files.
type distribution struct {
	// at is where problems with the whole distribution are reported.
	at           *doc.Node
	platforms    *doc.Node
	repositories *doc.Node
	byName       map[string]*doc.Node
}

func newDistribution(at *doc.Node) *distribution {
	return &distribution{
		at:           at,
		repositories: at.New(doc.Mapping),
		byName:       map[string]*doc.Node{},
	}
}

// repository returns the entry of a repository, which is added if it is new.
func (d *distribution) repository(name *doc.Node) *doc.Node {
	if entry := d.byName[name.Text]; entry != nil {
		return entry
	}

	entry := name.New(doc.Mapping)
	d.byName[name.Text] = entry
	d.repositories.Put(name, entry)
	return entry
}

// addSections makes each of a file's repositories that section of the new one.
func (d *distribution) addSections(repositories doc.Value, section string) {
	for name, body := range repositories.Pairs {
		d.repository(name.Node()).Add(section, body.Node())
	}
}

// tree returns the distribution as a REP 143 file.
func (d *distribution) tree() *doc.Node {
	file := d.at.New(doc.Mapping)
	file.Add("release_platforms", d.platforms)
	file.Add("repositories", d.repositories)
	return file.Typed("distribution", 2)
}
