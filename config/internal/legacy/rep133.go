package legacy

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// gbpTag is how bloom tagged releases before distributions had tag templates.
const gbpTag = "release/{package}/{upstream_version}"

// debianCodes tells the two systems apart, since REP 133 gives code names only.
var debianCodes = []string{"lenny", "squeeze", "wheezy", "jessie", "stretch", "buster", "bullseye", "bookworm", "trixie", "sid"}

// rep133Entry joins a distribution's release file, devel file and doc folder.
// The draft has no cache, so the entry may name one as REP 137 does.
func rep133Entry(ctx context.Context, r doc.Reader, s *doc.Section) *doc.Node {
	d := newDistribution(s.Node())
	var targets *doc.Node
	var kinds []string
	if root := r.Follow(ctx, s.Get("release")); root != nil {
		targets, kinds = d.addGBP(r, root), append(kinds, "release")
	}
	if root := r.Follow(ctx, s.Get("devel")); root != nil {
		d.addDevel(r, root)
		kinds = append(kinds, "source")
	}
	if folder := s.Get("doc"); folder.Set() {
		d.addDocFolder(ctx, r, folder)
		kinds = append(kinds, "doc")
	}
	return withBuilds(s.Node().Without("release", "devel", "doc").Add("distribution", d.tree()), targets, kinds...)
}

// withBuilds gives a distribution a build file of each kind for REP 133's
// targets. Documentation is built for the first target only.
func withBuilds(entry, targets *doc.Node, kinds ...string) *doc.Node {
	if targets == nil {
		return entry
	}
	for _, kind := range kinds {
		own := targets
		if kind == "doc" {
			own = firstOnly(targets)
		}
		build := targets.New(doc.Mapping).Add("targets", own).Typed(kind+"-build", 1)
		entry.Add(kind+"_builds", targets.New(doc.Mapping).Add("default", build))
	}
	return entry
}

func firstOnly(n *doc.Node) *doc.Node {
	for key, value := range n.Pairs {
		return n.New(doc.Mapping, key, firstOnly(value))
	}
	return n
}

// addGBP reads a release file, and returns its targets by OS, or nil.
func (d *distribution) addGBP(r doc.Reader, root *doc.Node) *doc.Node {
	s := r.Value(root).Section()
	s.Get("type").OneOf("gbp")
	if v := s.Get("gbp-repos"); v.Set() && r.Rewriting {
		v.Warnf("not-carried", "gbp-repos, a message for old versions of rosdep, is dropped")
	}
	s.Ignore("release-name")
	d.at = root
	for name, body := range s.Require("repositories").Pairs {
		d.addRelease(r, name, body, gbpTag)
	}
	targets := d.readTargets(s.Get("targets"))
	s.Done()
	return targets
}

func (d *distribution) readTargets(v doc.Value) *doc.Node {
	targets, platforms := v.Node().New(doc.Mapping), v.Node().New(doc.Mapping)
	for code, arches := range v.Pairs {
		os := "ubuntu"
		if slices.Contains(debianCodes, code.Text()) {
			os = "debian"
		}
		if targets.Get(os) == nil {
			targets.Add(os, code.Node().New(doc.Mapping))
			platforms.Add(os, code.Node().New(doc.List))
		}
		below := code.Node().New(doc.Mapping)
		for _, arch := range arches.Items() {
			below.Items = append(below.Items, arch.Node(), arch.Node().New(doc.Null))
		}
		targets.Get(os).Items = append(targets.Get(os).Items, code.Node(), below)
		platforms.Get(os).Items = append(platforms.Get(os).Items, code.Node())
	}
	if len(targets.Items) == 0 {
		return nil
	}
	d.platforms = platforms
	return targets
}

// isDevel tells a devel file from a release file: only its entries have a type.
func isDevel(root *doc.Node) bool {
	if kind := root.TextOf("type"); kind != "" {
		return kind == "devel"
	}
	for _, body := range root.Get("repositories").Pairs {
		if body.Get("type") != nil {
			return true
		}
	}
	return false
}

func (d *distribution) addDevel(r doc.Reader, root *doc.Node) {
	s := r.Value(root).Section()
	s.Get("type").OneOf("devel")
	s.Ignore("release-name")
	d.addSections(s.Require("repositories"), "source")
	s.Done()
}

const (
	rosinstallSuffix = ".rosinstall"
	dependsSuffix    = "_depends" + rosinstallSuffix
)

// addDocFolder reads NAME.rosinstall for each repository, and
// NAME_depends.rosinstall for the repositories that it refers to.
func (d *distribution) addDocFolder(ctx context.Context, r doc.Reader, folder doc.Value) {
	dir, ok := folder.Location()
	if !ok {
		return
	}
	files, err := r.Fetcher.List(ctx, dir)
	if err != nil {
		folder.Errorf("cannot list the doc folder %s: %v", dir, err)
	}
	for _, file := range files {
		if !strings.HasSuffix(file, rosinstallSuffix) || strings.HasSuffix(file, dependsSuffix) {
			continue
		}
		sections := d.addRosinstall(r, r.Read(ctx, dir.Join(file), folder.Pos()))
		if depends := strings.TrimSuffix(file, rosinstallSuffix) + dependsSuffix; slices.Contains(files, depends) {
			root := r.Read(ctx, dir.Join(depends), folder.Pos())
			names := root.New(doc.List)
			for _, entry := range readRosinstall(r, root) {
				names.Items = append(names.Items, entry.name)
			}
			for _, section := range sections {
				section.Add("depends", names)
			}
		}
	}
}

func isRosinstall(root *doc.Node) bool {
	return root.Is(doc.List) && len(root.Items) > 0 && len(root.Items[0].Items) == 2 && root.Items[0].Items[1].Get("local-name") != nil
}

type rosinstallEntry struct{ name, section *doc.Node }

func readRosinstall(r doc.Reader, root *doc.Node) []rosinstallEntry {
	var entries []rosinstallEntry
	for _, item := range r.Value(root).Items() {
		for vcs, body := range item.Pairs {
			if vcs.Text() == "other" || vcs.Text() == "setup-file" {
				continue // local folders, not repositories
			}
			s := body.Section()
			name, uri, version := s.Require("local-name"), s.Require("uri"), s.Get("version")
			s.Done()
			if name.Set() && uri.Set() {
				section := vcs.Node().New(doc.Mapping).Add("type", vcs.Node()).Add("url", uri.Node()).Add("version", version.Node())
				entries = append(entries, rosinstallEntry{name.Node().NewText(path.Base(name.Text())), section})
			}
		}
	}
	return entries
}

// addRosinstall makes a doc entry of each checkout, and returns the new entries.
func (d *distribution) addRosinstall(r doc.Reader, root *doc.Node) []*doc.Node {
	var sections []*doc.Node
	for _, entry := range readRosinstall(r, root) {
		repo := d.repository(entry.name)
		if first := repo.Get("doc"); first != nil {
			r.Diags.Warnf("no-effect", entry.name.Pos(), "%s already has a doc entry at %s; this one is ignored", entry.name.Text, first.Pos())
			continue
		}
		repo.Add("doc", entry.section)
		sections = append(sections, entry.section)
	}
	return sections
}
