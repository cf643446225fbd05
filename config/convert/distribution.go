package convert

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// distributionFile is made from the model, not from the parsed file, so that
// whatever rosfarm forgives in a file comes out as Python expects it.
func (c *converter) distributionFile(d *config.Distribution, f *config.DistributionFile) *doc.Node {
	platforms := mapping()
	for os, codes := range f.Platforms {
		platforms.Add(os, list(codes))
	}
	repositories := mapping()
	for _, r := range f.Repositories {
		repositories.Add(r.Name, c.repository(d, r))
	}

	file := mapping()
	file.Add("release_platforms", platforms)
	file.Add("repositories", repositories)
	file.Add("tags", unlessEmpty(list(f.Tags)))
	return file.Typed("distribution", 2)
}

func (c *converter) repository(d *config.Distribution, r *config.Repository) *doc.Node {
	entry := c.status(r, r.Status)
	if r.Release != nil {
		entry.Add("release", c.releaseSection(d, r))
	}
	if r.Source != nil {
		entry.Add("source", sourceSection(r.Source))
	}
	if r.Doc != nil {
		entry.Add("doc", docSection(r.Doc))
	}

	statuses := mapping()
	for pkg, status := range r.StatusPerPackage {
		statuses.Add(pkg, c.status(r, status))
	}
	return entry.Add("status_per_package", unlessEmpty(statuses))
}

// status returns a mapping with the status keys of a repository or of one of its packages.
func (c *converter) status(r *config.Repository, s config.Status) *doc.Node {
	keys := mapping().AddText("status_description", s.Description)
	if !s.Valid() {
		c.warnf(r.Pos, "the status %q of %s is left out, since Python's rosdistro refuses it", s.Status, r.Name)
		return keys
	}
	return keys.AddText("status", s.Status)
}

func (c *converter) releaseSection(d *config.Distribution, r *config.Repository) *doc.Node {
	release := r.Release
	section := mapping()
	section.AddText("type", release.Type)
	section.AddText("url", release.URL)
	section.AddText("version", release.Version)

	packagesAreImplied := slices.Equal(release.Packages, []string{r.Name})
	if !packagesAreImplied {
		section.Add("packages", unlessEmpty(list(release.Packages)))
	}

	tags := mapping()
	for name, template := range release.Tags {
		tags.AddText(name, template)
	}
	needsReleaseTag := release.Version != "" || len(tags.Items) > 0
	if needsReleaseTag && tags.Get("release") == nil {
		tags.AddText("release", "release/"+d.Name+"/{package}/{version}")
		c.warnf(r.Pos, "%s has no release tag template; the customary one is written", r.Name)
	}
	return section.Add("tags", unlessEmpty(tags))
}

func sourceSection(source *config.SourceEntry) *doc.Node {
	section := checkout(source.Checkout)
	section.Add("test_commits", optionalBoolean(source.TestCommits))
	section.Add("test_pull_requests", optionalBoolean(source.TestPullRequests))
	section.Add("test_abi", optionalBoolean(source.TestABI))
	section.Add("tests_require_gpu", optionalBoolean(source.RequireGPU))
	return section
}

func docSection(entry *config.DocEntry) *doc.Node {
	section := checkout(entry.Checkout)
	section.Add("blacklist_packages", unlessEmpty(list(entry.BlacklistPackages)))
	section.Add("depends", unlessEmpty(list(entry.Depends)))
	return section
}

func checkout(c config.Checkout) *doc.Node {
	section := mapping()
	section.AddText("type", c.Type)
	section.AddText("url", c.URL)
	section.AddText("version", c.Version)
	return section
}
