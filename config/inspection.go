package config

import (
	"maps"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/manifest"
)

// Inspection is what the repositories of one entry were seen to hold. A section
// that was not looked at is nil. The package cache makes inspections.
type Inspection struct {
	Release, Source, Doc *Remote
}

// Remote is what one repository or archive was seen to hold.
type Remote struct {
	// Failure says why it could not be read. Nothing else is known then.
	Failure string
	// IsLocal says that it was not read because it is on this machine, which was forbidden.
	IsLocal bool
	// Refs maps the full names of branches and tags to hashes. Of a release repository, it has
	// only the release's own and those with the distribution's name. It is nil for an archive.
	Refs map[string]string
	// HasCommit says that the version of a source or doc entry is the hash of a commit in it.
	HasCommit bool

	// Packages are those of a release that were looked for.
	Packages []string
	// Manifests holds theirs that are valid and of the release, and Faults says what
	// is wrong with each other one. A package without its release tag is in neither.
	Manifests map[string]*manifest.Manifest
	Faults    map[string]string
	// Changelogs holds, by tag, the version in debian/changelog, or "" if there is none.
	// It has the Debian tags of Packages that exist. It is nil if the packaging was not looked at.
	Changelogs map[string]string
}

// Has reports whether "git clone --branch" would find a name: as a branch or as a tag.
func (r *Remote) Has(name string) bool {
	return r.HasBranch(name) || r.Refs["refs/tags/"+name] != ""
}

// HasBranch reports whether the repository has a branch.
func (r *Remote) HasBranch(name string) bool {
	return r.Refs["refs/heads/"+name] != ""
}

// WithInspections returns a copy of the farm that has the given inspections, by
// distribution and repository. Their manifests replace those in the caches, and end the
// warnings about those. A distribution without a cache gets one that holds only them.
func (f *Farm) WithInspections(inspections map[string]map[string]*Inspection) *Farm {
	farm := *f
	farm.Distributions = slices.Clone(f.Distributions)
	farm.Warnings = slices.Clone(f.Warnings)

	for i, d := range f.Distributions {
		if len(inspections[d.Name]) == 0 {
			continue
		}
		inspected := *d
		inspected.Inspected = map[string]*Inspection{}
		maps.Copy(inspected.Inspected, d.Inspected)
		maps.Copy(inspected.Inspected, inspections[d.Name])
		farm.Distributions[i] = &inspected
		farm.takeManifests(&inspected)
	}
	return &farm
}

// takeManifests gives a distribution a cache of its own, with the manifests of its inspections.
func (f *Farm) takeManifests(d *Distribution) {
	fetched := map[string]*manifest.Manifest{}
	for _, inspection := range d.Inspected {
		if inspection.Release != nil {
			maps.Copy(fetched, inspection.Release.Manifests)
		}
	}
	if len(fetched) == 0 {
		return
	}

	d.Cache = d.Cache.with(fetched)
	f.Warnings = slices.DeleteFunc(f.Warnings, func(w diag.Diagnostic) bool {
		isOfCache := w.Code == staleCache || w.Code == missingManifest
		return isOfCache && fetched[w.Package] != nil && w.Pos == d.Contents.Packages[w.Package].Pos
	})
}

// with returns a copy of the cache, which may be nil, in which the given manifests are current.
func (c *Cache) with(current map[string]*manifest.Manifest) *Cache {
	if c == nil {
		return &Cache{Manifests: current, Stale: map[string]string{}, BuiltFrom: &Contents{}}
	}

	updated := *c
	updated.Manifests = maps.Clone(c.Manifests)
	updated.Stale = maps.Clone(c.Stale)
	for pkg, m := range current {
		updated.Manifests[pkg] = m
		delete(updated.Stale, pkg)
	}
	return &updated
}

// Platforms returns those for which jobs could build the distribution's packages: its
// release_platforms and its release targets. They are sorted, and have no architecture.
func (d *Distribution) Platforms() []Target {
	var platforms []Target
	for os, codes := range d.Contents.Platforms {
		for _, code := range codes {
			platforms = append(platforms, Target{OS: os, Code: code})
		}
	}
	for _, b := range d.Builds {
		if b.Kind != Release {
			continue
		}
		for _, t := range b.Targets {
			platforms = append(platforms, Target{OS: t.Target.OS, Code: t.Target.Code})
		}
	}

	platforms = slices.DeleteFunc(platforms, func(t Target) bool { return t.Format() == "" })
	slices.SortFunc(platforms, func(a, b Target) int { return strings.Compare(a.String(), b.String()) })
	return slices.Compact(platforms)
}
