// Package show lists what distributions hold, with tags and URLs expanded.
package show

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
)

// Listing is a distribution, or the part of it that a name picked.
type Listing struct {
	Name         string              `json:"name"`
	Platforms    map[string][]string `json:"release_platforms,omitempty"`
	Repositories []Repository        `json:"repositories"`
	Variants     []config.Variant    `json:"variants,omitempty"`
}

// Repository is an entry and its released packages.
type Repository struct {
	*config.Repository
	Packages []Package `json:"packages,omitempty"`
}

// Package is a released package.
type Package struct {
	Name       string `json:"name"`
	ReleaseTag string `json:"release_tag,omitempty"`
	config.Status
}

// List lists the distributions. A name that is not empty picks a distribution,
// a repository, a package's repository, or a variant and its stacks.
func List(distributions []*config.Distribution, name string) ([]Listing, error) {
	var listings []Listing
	var known []string

	for _, d := range distributions {
		whole := listAll(d)
		if name == "" || name == d.Name {
			listings = append(listings, whole)
			continue
		}

		part := whole.pick(name)
		if len(part.Repositories) > 0 || len(part.Variants) > 0 {
			listings = append(listings, part)
		}
		known = append(known, whole.names()...)
	}

	if len(listings) == 0 {
		return nil, diag.Unknown("repository, package or variant", []string{name}, known)
	}
	return listings, nil
}

func listAll(d *config.Distribution) Listing {
	listing := Listing{Name: d.Name, Platforms: d.Contents.Platforms, Repositories: []Repository{}}
	for _, r := range d.Contents.Repositories {
		listing.Repositories = append(listing.Repositories, Repository{Repository: r, Packages: packagesOf(r)})
	}
	for _, f := range d.Files {
		listing.Variants = append(listing.Variants, f.Variants...)
	}
	return listing
}

func packagesOf(r *config.Repository) []Package {
	if r.Release == nil {
		return nil
	}

	var packages []Package
	for _, name := range r.Release.Packages {
		packages = append(packages, Package{
			Name:       name,
			ReleaseTag: r.Release.Tag(name),
			Status:     r.StatusOf(name),
		})
	}
	return packages
}

// pick returns the part of a listing that goes by the name.
func (l Listing) pick(name string) Listing {
	part := Listing{Name: l.Name, Platforms: l.Platforms, Repositories: []Repository{}}

	wanted := []string{name}
	for _, v := range l.Variants {
		if v.Name == name {
			part.Variants = append(part.Variants, v)
			wanted = append(wanted, v.Stacks...)
		}
	}

	hasTheName := func(p Package) bool { return p.Name == name }
	for _, r := range l.Repositories {
		if slices.Contains(wanted, r.Name) || slices.ContainsFunc(r.Packages, hasTheName) {
			part.Repositories = append(part.Repositories, r)
		}
	}
	return part
}

// names returns all that pick would find.
func (l Listing) names() []string {
	var names []string
	for _, v := range l.Variants {
		names = append(names, v.Name)
	}
	for _, r := range l.Repositories {
		names = append(names, r.Name)
		for _, p := range r.Packages {
			names = append(names, p.Name)
		}
	}
	return names
}
