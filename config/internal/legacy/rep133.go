package legacy

import (
	"context"
	"slices"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// gbpTag is how bloom tagged releases before distributions had tag templates.
const gbpTag = "release/{package}/{upstream_version}"

// debianCodes tells the two systems apart, since REP 133 gives code names only.
var debianCodes = []string{
	"lenny", "squeeze", "wheezy", "jessie", "stretch", "buster", "bullseye", "bookworm", "trixie", "sid",
}

func rep133Index(ctx context.Context, r doc.Reader, root *doc.Node) *doc.Node {
	distributions := root.New(doc.Mapping)
	for name, body := range r.Value(root).Pairs {
		distributions.Put(name.Node(), rep133Entry(ctx, r, body.Section()))
	}
	return rep141Index(root.New(doc.Mapping), distributions)
}

// rep133Entry joins a distribution's release file, devel file and doc folder.
// The draft has no cache, so the entry may name one as REP 137 does.
func rep133Entry(ctx context.Context, r doc.Reader, s *doc.Section) *doc.Node {
	d := newDistribution(s.Node())
	var targets *doc.Node
	var buildKinds []string

	if file := r.Follow(ctx, s.Get("release")); file != nil {
		targets = d.addGBP(r, file)
		buildKinds = append(buildKinds, "release")
	}
	if file := r.Follow(ctx, s.Get("devel")); file != nil {
		d.addDevel(r, file)
		buildKinds = append(buildKinds, "source")
	}
	if folder := s.Get("doc"); folder.Set() {
		d.addDocFolder(ctx, r, folder)
		buildKinds = append(buildKinds, "doc")
	}

	entry := s.Node().Without("release", "devel", "doc")
	entry.Add("distribution", d.tree())
	if targets != nil {
		for _, kind := range buildKinds {
			addBuild(entry, kind, targets)
		}
	}
	return entry
}

// releaseFarm returns an index that has this distribution alone, with a release build.
func (d *distribution) releaseFarm(name string, targets *doc.Node) *doc.Node {
	entry := d.at.New(doc.Mapping).Add("distribution", d.tree())
	addBuild(entry, "release", targets)

	distributions := d.at.New(doc.Mapping).Add(name, entry)
	return rep141Index(d.at.New(doc.Mapping), distributions)
}

// addBuild gives a distribution's entry a build file for REP 133's targets.
// Documentation is built for the first target only.
func addBuild(entry *doc.Node, kind string, targets *doc.Node) {
	if kind == "doc" {
		targets = firstOnly(targets)
	}

	file := targets.New(doc.Mapping).Add("targets", targets)
	builds := targets.New(doc.Mapping).Add("default", file.Typed(kind+"-build", 1))
	entry.Add(kind+"_builds", builds)
}

// firstOnly returns a copy of nested mappings that has the first key of each.
func firstOnly(n *doc.Node) *doc.Node {
	if !n.Is(doc.Mapping) || len(n.Items) == 0 {
		return n
	}

	key := n.Items[0]
	value := n.Items[1]
	return n.New(doc.Mapping, key, firstOnly(value))
}

// addGBP reads a release file, and returns its targets by OS, or nil.
func (d *distribution) addGBP(r doc.Reader, root *doc.Node) *doc.Node {
	s := r.Value(root).Section()
	defer s.Done()

	s.Get("type").OneOf("gbp")
	s.Ignore("release-name")
	if message := s.Get("gbp-repos"); message.Set() && r.Rewriting {
		message.Warnf(notCarried, "gbp-repos, a message for old versions of rosdep, is dropped")
	}

	d.at = root
	for name, body := range s.Require("repositories").Pairs {
		d.addRelease(r, name, body, gbpTag)
	}
	return d.readTargets(s.Get("targets"))
}

// readTargets sorts code names under their OS, and makes them the release platforms too.
func (d *distribution) readTargets(written doc.Value) *doc.Node {
	targets := written.Node().New(doc.Mapping)
	platforms := written.Node().New(doc.Mapping)

	for code, arches := range written.Pairs {
		os := systemOf(code.Text())
		if targets.Get(os) == nil {
			targets.Add(os, code.Node().New(doc.Mapping))
			platforms.Add(os, code.Node().New(doc.List))
		}

		archKeys := code.Node().New(doc.Mapping)
		for _, arch := range arches.Items() {
			archKeys.Put(arch.Node(), arch.Node().New(doc.Null))
		}
		targets.Get(os).Put(code.Node(), archKeys)
		platforms.Get(os).Append(code.Node())
	}

	if len(targets.Items) == 0 {
		return nil
	}
	d.platforms = platforms
	return targets
}

func systemOf(code string) string {
	if slices.Contains(debianCodes, code) {
		return "debian"
	}
	return "ubuntu"
}

// isDevel tells a devel file from a release file: only its entries name a
// version control system.
func isDevel(root *doc.Node) bool {
	if kind := root.TextOf("type"); kind != "" {
		return kind == "devel"
	}

	for _, entry := range root.Get("repositories").Pairs {
		if entry.Get("type") != nil && entry.TextOf("type") != "tar" {
			return true
		}
	}
	return false
}

func (d *distribution) addDevel(r doc.Reader, root *doc.Node) {
	s := r.Value(root).Section()
	defer s.Done()

	s.Get("type").OneOf("devel")
	s.Ignore("release-name")
	d.addSections(s.Require("repositories"), "source")
}
