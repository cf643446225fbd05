package compare

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/manifest"
)

// Comparison is the packages of several distributions, side by side.
type Comparison struct {
	// Distros are ordered from the oldest to the newest.
	Distros []string `json:"distros"`
	// Packages are those that any of them has released, by name.
	Packages []Package `json:"packages"`
	// Warnings name the distributions whose maintainers are unknown.
	Warnings []diag.Diagnostic `json:"-"`
}

// Package is one package in all the distributions.
type Package struct {
	Name string `json:"name"`
	// Releases are in the order of the distributions. One that lacks the package has none.
	Releases []Release `json:"releases"`
	// Maintainers are those of all the releases, each with their newest address.
	Maintainers []manifest.Person `json:"maintainers,omitempty"`
	Differences []Difference      `json:"differences,omitempty"`
}

// Release is a package in one distribution.
type Release struct {
	Distro     string `json:"distro"`
	Repository string `json:"repository"`
	Version    string `json:"version"`
	// URL and Branch are those of the source entry, or else of the doc entry.
	URL    string `json:"url,omitempty"`
	Branch string `json:"branch,omitempty"`
}

// Difference is something to note about two releases of a package.
type Difference string

// The differences.
const (
	// Downgrade means that the newer distribution has a lower major or minor version.
	Downgrade Difference = "downgrade"
	// Patch means that the versions differ in their patch number alone.
	Patch Difference = "patch"
	// Branch means that the same major and minor version comes from different branches.
	Branch Difference = "branch"
)

// Versions compares distributions, which are ordered from the oldest to the newest.
func Versions(distros []*Distro) *Comparison {
	c := &Comparison{Packages: []Package{}}
	var warnings diag.List
	released := map[string]bool{}
	for _, d := range distros {
		c.Distros = append(c.Distros, d.Name)
		if d.manifests == nil {
			warnings.Warnf("no-cache", d.Pos, "%s has no cache, so its maintainers are left out: %s", d.Name, d.whyNoCache())
		}
		for name, r := range d.Contents.Packages {
			if releasedVersion(r) != "" {
				released[name] = true
			}
		}
	}

	for _, name := range slices.Sorted(maps.Keys(released)) {
		c.Packages = append(c.Packages, comparePackage(name, distros))
	}
	c.Warnings = warnings.Warnings()
	return c
}

func comparePackage(name string, distros []*Distro) Package {
	p := Package{Name: name}
	for _, d := range distros {
		r := d.Contents.Packages[name]
		if releasedVersion(r) == "" {
			continue
		}
		source := upstream(r)
		p.Releases = append(p.Releases, Release{
			Distro:     d.Name,
			Repository: r.Name,
			Version:    r.Release.Version,
			URL:        source.URL,
			Branch:     source.Version,
		})
		p.Maintainers = append(d.maintainers(name), p.Maintainers...)
	}
	p.Maintainers = distinct(p.Maintainers)

	for i, newer := range p.Releases {
		for _, older := range p.Releases[:i] {
			p.Differences = append(p.Differences, differences(older, newer)...)
		}
	}
	slices.Sort(p.Differences)
	p.Differences = slices.Compact(p.Differences)
	return p
}

func differences(older, newer Release) []Difference {
	olderSeries, olderPatch := splitVersion(older.Version)
	newerSeries, newerPatch := splitVersion(newer.Version)

	order := slices.Compare(olderSeries, newerSeries)
	if order > 0 {
		return []Difference{Downgrade}
	}
	if order < 0 {
		return nil
	}

	var found []Difference
	if olderPatch != newerPatch {
		found = append(found, Patch)
	}
	if older.Branch != "" && newer.Branch != "" && older.Branch != newer.Branch {
		found = append(found, Branch)
	}
	return found
}

// splitVersion returns 1, 2 and 3 of "1.2.3-4". A part that is absent or no number is 0.
func splitVersion(version string) (series []int, patch int) {
	withoutIncrement, _, _ := strings.Cut(version, "-")
	numbers := make([]int, 3)
	for i, part := range strings.SplitN(withoutIncrement, ".", len(numbers)) {
		numbers[i], _ = strconv.Atoi(part)
	}
	return numbers[:2], numbers[2]
}

// releaseIn returns the package's release in a distribution. It is zero if there is none.
func (p Package) releaseIn(distro string) Release {
	for _, release := range p.Releases {
		if release.Distro == distro {
			return release
		}
	}
	return Release{}
}

// count returns the number of packages that pass a test.
func (c *Comparison) count(test func(Package) bool) int {
	n := 0
	for _, p := range c.Packages {
		if test(p) {
			n++
		}
	}
	return n
}
