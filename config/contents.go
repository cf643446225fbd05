package config

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config/diag"
)

// Contents is what some of a distribution's files hold once they are laid over
// each other. A later file's repository replaces an earlier one of that name,
// and takes its packages from any earlier repository of another name.
type Contents struct {
	// Repositories are sorted by name.
	Repositories []*Repository
	// Packages maps each released package to its repository.
	Packages  map[string]*Repository
	Platforms map[string][]string
}

// Repository returns the named repository, or nil.
func (c *Contents) Repository(name string) *Repository {
	i, found := slices.BinarySearchFunc(c.Repositories, &Repository{Name: name}, byName)
	if !found {
		return nil
	}
	return c.Repositories[i]
}

func byName(a, b *Repository) int { return cmp.Compare(a.Name, b.Name) }

// merge lays the files over each other, in their order. It changes none of them.
func merge(files []*DistributionFile, diags *diag.List) *Contents {
	c := &Contents{Packages: map[string]*Repository{}}
	repositories := map[string]*Repository{}
	for _, file := range files {
		released := file.releasedPackages(diags)
		for name, earlier := range repositories {
			repositories[name] = earlier.without(released)
		}
		for _, r := range file.Repositories {
			repositories[r.Name] = r
		}
		if file.Platforms != nil {
			c.Platforms = file.Platforms
		}
	}

	c.Repositories = slices.SortedFunc(maps.Values(repositories), byName)
	for _, r := range c.Repositories {
		for _, pkg := range r.packages() {
			c.Packages[pkg] = r
		}
	}
	return c
}

// releasedPackages maps the file's packages to their repositories, and reports
// each package that two of them release.
func (f *DistributionFile) releasedPackages(diags *diag.List) map[string]*Repository {
	released := make(map[string]*Repository, len(f.Repositories))
	for _, r := range f.Repositories {
		for _, pkg := range r.packages() {
			if first := released[pkg]; first != nil {
				diags.Errorf(r.Pos, "package %s is in two repositories: %s, and %s (%s)",
					pkg, r.Name, first.Name, first.Pos)
				continue
			}
			released[pkg] = r
		}
	}
	return released
}

// without returns the repository as it is once a later file has taken the given
// packages. That is a copy if it loses any.
func (r *Repository) without(taken map[string]*Repository) *Repository {
	isTaken := func(pkg string) bool { return taken[pkg] != nil }
	if !slices.ContainsFunc(r.packages(), isTaken) {
		return r
	}

	release := *r.Release
	release.Packages = []string{}
	reduced := *r
	reduced.Release = &release
	reduced.MovedPackages = slices.Clone(r.MovedPackages)

	for _, pkg := range r.packages() {
		if isTaken(pkg) {
			reduced.MovedPackages = append(reduced.MovedPackages, pkg)
		} else {
			release.Packages = append(release.Packages, pkg)
		}
	}
	return &reduced
}
