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

// IsIndex recognises a REP 137 index and REP 133's rosdistros.yaml.
func IsIndex(root *doc.Node) bool {
	if root.Get("type") != nil {
		return root.TextOf("type") == "index" && root.TextOf("version") == "1"
	}
	for _, body := range root.Pairs {
		if body.Get("release").Is(doc.Scalar) || body.Get("devel").Is(doc.Scalar) {
			return !isStacks(root)
		}
	}
	return false
}

// Index rewrites an index that IsIndex recognised, reading the files it names.
func Index(ctx context.Context, r doc.Reader, root *doc.Node) *doc.Node {
	distros := root.New(doc.Mapping)
	if root.Get("type") == nil {
		for name, body := range r.Value(root).Pairs {
			distros.Items = append(distros.Items, name.Node(), rep133Entry(ctx, r, body.Section()))
		}
		return index(root.New(doc.Mapping), distros)
	}
	for name, body := range r.Value(root).Section().Require("distributions").Pairs {
		distros.Items = append(distros.Items, name.Node(), rep137Entry(ctx, r, body.Section()))
	}
	return index(root, distros)
}

func index(rest, distros *doc.Node) *doc.Node {
	return rest.With("distributions", distros).Typed("index", 2)
}

// IsDistribution recognises a file that holds repositories in an old format.
func IsDistribution(root *doc.Node) bool {
	switch root.TextOf("type") {
	case "release", "source", "doc", "gbp", "devel":
		return true
	case "":
		return isStacks(root) || isRosinstall(root) || root.Get("release-name") != nil
	}
	return false
}

// Distribution rewrites a file that IsDistribution recognised. name is empty if
// the file gives none, and stacks nil unless it is stack-based. A REP 133
// release file with targets is a farm by itself, and gives an index as well.
func Distribution(r doc.Reader, root *doc.Node) (name string, file *doc.Node, stacks *Stacks, farm *doc.Node) {
	d := newDistribution(root)
	name = root.TextOf("release-name")
	switch kind := root.TextOf("type"); {
	case isStacks(root):
		name, stacks = readStacks(r, root, d)
	case isRosinstall(root):
		d.addRosinstall(r, root)
	case kind == "release" || kind == "source" || kind == "doc":
		d.addREP137(r, root, kind)
	case isDevel(root):
		d.addDevel(r, root)
	default:
		if targets := d.addGBP(r, root); targets != nil && name != "" {
			entry := withBuilds(root.New(doc.Mapping).Add("distribution", d.tree()), targets, "release")
			farm = index(root.New(doc.Mapping), root.New(doc.Mapping).Add(name, entry))
		}
	}
	return name, d.tree(), stacks, farm
}

// distribution gathers the sections of repositories from several files.
type distribution struct {
	at, platforms *doc.Node
	repositories  *doc.Node
	byName        map[string]*doc.Node
}

func newDistribution(at *doc.Node) *distribution {
	return &distribution{at: at, repositories: at.New(doc.Mapping), byName: map[string]*doc.Node{}}
}

func (d *distribution) repository(name *doc.Node) *doc.Node {
	repo := d.byName[name.Text]
	if repo == nil {
		repo = name.New(doc.Mapping)
		d.byName[name.Text] = repo
		d.repositories.Items = append(d.repositories.Items, name, repo)
	}
	return repo
}

// addSections makes each of a file's repositories that section of the new one.
func (d *distribution) addSections(repositories doc.Value, section string) {
	for name, body := range repositories.Pairs {
		d.repository(name.Node()).Add(section, body.Node())
	}
}

func (d *distribution) tree() *doc.Node {
	n := d.at.New(doc.Mapping).Add("release_platforms", d.platforms).Add("repositories", d.repositories)
	return n.Typed("distribution", 2)
}
