// Package show lists what distributions hold, with tags and URLs expanded.
package show

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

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
		l, all, picked := Listing{Name: d.Name, Platforms: d.Contents.Platforms, Repositories: []Repository{}}, name == "" || name == d.Name, []string{name}
		for _, f := range d.Files {
			for _, v := range f.Variants {
				if known = append(known, v.Name); all || v.Name == name {
					l.Variants, picked = append(l.Variants, v), append(picked, v.Stacks...)
				}
			}
		}
		for _, r := range d.Contents.Repositories {
			entry := Repository{Repository: r}
			if known = append(known, r.Name); r.Release != nil {
				for _, pkg := range r.Release.Packages {
					known, entry.Packages = append(known, pkg), append(entry.Packages, Package{pkg, r.Release.Tag(pkg), r.StatusOf(pkg)})
				}
			}
			if all || slices.Contains(picked, r.Name) || d.Contents.Packages[name] == r {
				l.Repositories = append(l.Repositories, entry)
			}
		}
		if all || len(l.Repositories)+len(l.Variants) > 0 {
			listings = append(listings, l)
		}
	}
	if len(listings) == 0 {
		return nil, diag.Unknown("repository, package or variant", []string{name}, known)
	}
	return listings, nil
}

// WriteTable prints a row for each package and each other entry, then the variants.
func WriteTable(w io.Writer, listings []Listing) error {
	out := bufio.NewWriter(w)
	for _, l := range listings {
		fmt.Fprintln(out, "distribution", l.Name)
		table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
		row := func(cells ...string) {
			for i := range cells {
				cells[i] = cmp.Or(cells[i], "-")
			}
			fmt.Fprintln(table, strings.Join(cells, "\t"))
		}
		row("REPOSITORY", "ENTRY", "VERSION", "STATUS", "TAG", "URL")
		for _, r := range l.Repositories {
			for _, p := range r.Packages {
				row(r.Name, "package "+p.Name, r.Release.Version, p.Status.Status, p.ReleaseTag, r.Release.URL)
			}
			if s := r.Stack; s != nil && s.Version != "" {
				row(r.Name, "stack", s.Version, "", s.ReleaseTag, s.ReleaseURL)
			}
			if s := r.Source; s != nil {
				row(r.Name, "source "+s.Type, s.Version, r.Status.Status, "", s.URL)
			}
			if d := r.Doc; d != nil {
				row(r.Name, "doc "+d.Type, d.Version, r.Status.Status, "", d.URL)
			}
			if r.Release == nil && r.Source == nil && r.Doc == nil {
				row(r.Name, "", "", r.Status.Status, "", "")
			}
		}
		if err := table.Flush(); err != nil {
			return err
		}
		for _, v := range l.Variants {
			fmt.Fprintf(out, "variant %s: %s\n", v.Name, strings.Join(v.Stacks, ", "))
		}
	}
	return out.Flush()
}
