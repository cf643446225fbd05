package config

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
)

// Contents is what some of a distribution's files hold once they are laid over
// each other: a later file's repository replaces an earlier one of that name.
type Contents struct {
	// Repositories are sorted by name.
	Repositories []*Repository
	// Packages maps each released package to its repository.
	Packages  map[string]*Repository
	Platforms map[string][]string
}

// Repository returns the named repository, or nil.
func (c *Contents) Repository(name string) *Repository {
	if i, ok := slices.BinarySearchFunc(c.Repositories, &Repository{Name: name}, byName); ok {
		return c.Repositories[i]
	}
	return nil
}

func merge(files []*DistributionFile, diags *diag.List) *Contents {
	c := &Contents{Packages: map[string]*Repository{}}
	repos := map[string]*Repository{}
	for _, f := range files {
		for _, r := range f.Repositories {
			repos[r.Name] = r
		}
		if f.Platforms != nil {
			c.Platforms = f.Platforms
		}
	}
	c.Repositories = slices.SortedFunc(maps.Values(repos), byName)
	for _, r := range c.Repositories {
		if r.Release == nil {
			continue
		}
		for _, pkg := range r.Release.Packages {
			if first, ok := c.Packages[pkg]; ok {
				diags.Errorf(r.Pos, "package %s is in two repositories: %s, and %s (%s)", pkg, r.Name, first.Name, first.Pos)
				continue
			}
			c.Packages[pkg] = r
		}
	}
	return c
}

// linkDistribution gives each build the files that pass its tag filter. Builds
// that see the same files share one Contents.
func (l *loader) linkDistribution(d *Distribution) {
	if len(d.Files) == 0 || slices.Contains(d.Files, nil) {
		return
	}
	d.Contents = merge(d.Files, l.Diags)
	views := map[string]*Contents{strings.Repeat("true", len(d.Files)): d.Contents}
	for _, b := range d.Builds {
		var files []*DistributionFile
		key := ""
		for _, f := range d.Files {
			if key += fmt.Sprint(b.takes(f)); b.takes(f) {
				files = append(files, f)
			}
		}
		if len(files) == 0 {
			b.Unmatched = true
			l.Diags.Warnf("no-effect", b.Pos, "no distribution file of %s passes this file's tag_whitelist and tag_blacklist, so it yields no job", d.Name)
			continue
		}
		if views[key] == nil {
			views[key] = merge(files, l.Diags)
		}
		b.Contents = views[key]
		l.checkPlatforms(d, b)
	}
	if d.Cache != nil {
		d.Cache.compare(d.Contents, l.Diags)
	}
}

func (b *Build) takes(f *DistributionFile) bool {
	tagged := func(e Entry) bool { return slices.Contains(f.Tags, e.Name) }
	return !slices.ContainsFunc(b.TagBlacklist, tagged) && (len(b.TagWhitelist) == 0 || slices.ContainsFunc(b.TagWhitelist, tagged))
}

func (l *loader) checkPlatforms(d *Distribution, b *Build) {
	for _, t := range b.Targets {
		if b.Kind != Release || slices.Contains(b.Contents.Platforms[t.Target.OS], t.Target.Code) {
			continue
		}
		const format = "%s %s is not among the release_platforms of %s, so no package is released for it"
		if b.rep141 {
			l.Diags.Errorf(t.codePos, format, t.Target.OS, t.Target.Code, d.Name)
		} else {
			l.Diags.Warnf("release-platform", t.codePos, format, t.Target.OS, t.Target.Code, d.Name)
		}
	}
}
