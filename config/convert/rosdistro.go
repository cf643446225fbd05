package convert

import (
	"fmt"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/cachefile"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

const seeREP143 = "\n# see REP 143: http://ros.org/reps/rep-0143.html"

func (c *converter) rosdistro(distributions []*config.Distribution, variants []string) {
	entries, version := mapping(), 3
	var known []string
	for _, d := range distributions {
		var paths []string
		for i, f := range d.Files {
			if paths = append(paths, d.Name+"/distribution.yaml"); i > 0 {
				paths[i] = fmt.Sprintf("%s/overlay-%d.yaml", d.Name, i)
			}
			c.add(paths[i], "# ROS distribution file"+seeREP143, c.distribution(d, f))
			c.stacks(d, f)
			for _, v := range f.Variants {
				if known = append(known, v.Name); slices.Contains(variants, v.Name) && plainName(v.Name) {
					c.add(d.Name+"/"+v.Name+"-whitelist.yaml", "# The stacks of one variant. Use: repository_whitelist: !include THIS_FILE", blank.NewList(v.Stacks))
				}
			}
		}
		if d.Type+d.PythonVersion != "" {
			version = 4
		}
		entry := mapping().Add("distribution", list(paths)).AddText("distribution_cache", c.cache(d)).AddText("distribution_type", d.Type)
		if d.PythonVersion != "" {
			entry.Add("python_version", entry.NewPlain(d.PythonVersion))
		}
		entries.Add(d.Name, entry)
	}
	if err := diag.Unknown("variant", variants, known); err != nil {
		c.Errorf(diag.Pos{}, "%v", err)
	}
	c.add("index.yaml", "# ROS index file"+seeREP143, mapping().Add("distributions", entries).Typed("index", version))
}

// cache returns the new index's reference to a distribution's cache. One that
// is published in today's format stays where it is; any other is rewritten.
func (c *converter) cache(d *config.Distribution) string {
	name := cachefile.Name(d.Name)
	switch {
	case d.Cache == nil && len(d.Contents.Packages) == 0:
		return name
	case d.Cache == nil:
		c.Warnf(lost, d.Pos, "%s has no cache to convert (%s); build %s with \"rosfarm cache update\"", d.Name, d.NoCache, name)
		return name
	case d.CacheLocation != nil && d.CacheLocation.Remote() && d.Cache.Source.TextOf("version") == "2":
		return d.CacheLocation.URL()
	}
	contents := cachefile.Contents{
		Distro: d.Name, Distribution: cachefile.Embedded(d.Cache.Source), Manifests: cachefile.Manifests(d.Cache.Source, d.Cache.Manifests),
		Sources: d.Cache.Source.Get("source_repo_package_xmls"),
	}
	var err error
	if c.files[name], err = contents.Encode(); err != nil {
		c.Errorf(d.Pos, "%v", err)
	}
	return name
}

// distribution is made from the model, not from the parsed file, so that
// whatever rosfarm forgives in a file comes out as Python expects it.
func (c *converter) distribution(d *config.Distribution, f *config.DistributionFile) *doc.Node {
	platforms, repositories := mapping(), mapping()
	for os, codes := range f.Platforms {
		platforms.Add(os, blank.NewList(codes))
	}
	for _, r := range f.Repositories {
		n := c.status(r, r.Status)
		if r.Release != nil {
			n.Add("release", c.release(d, r))
		}
		if s := r.Source; s != nil {
			source := checkout(s.Checkout)
			for key, flag := range map[string]*bool{"test_commits": s.TestCommits, "test_pull_requests": s.TestPullRequests, "test_abi": s.TestABI, "tests_require_gpu": s.RequireGPU} {
				if flag != nil {
					source.Add(key, boolean(*flag))
				}
			}
			n.Add("source", source)
		}
		if r.Doc != nil {
			n.Add("doc", checkout(r.Doc.Checkout).Add("blacklist_packages", list(r.Doc.BlacklistPackages)).Add("depends", list(r.Doc.Depends)))
		}
		if len(r.StatusPerPackage) > 0 {
			statuses := mapping()
			for pkg, status := range r.StatusPerPackage {
				statuses.Add(pkg, c.status(r, status))
			}
			n.Add("status_per_package", statuses)
		}
		repositories.Add(r.Name, n)
	}
	return mapping().Add("release_platforms", platforms).Add("repositories", repositories).Add("tags", list(f.Tags)).Typed("distribution", 2)
}

func boolean(b bool) *doc.Node { return blank.NewPlain(fmt.Sprint(b)) }

func checkout(c config.Checkout) *doc.Node {
	return mapping().AddText("type", c.Type).AddText("url", c.URL).AddText("version", c.Version)
}

func (c *converter) status(r *config.Repository, s config.Status) *doc.Node {
	if !s.Valid() {
		c.Warnf(lost, r.Pos, "the status %q of %s is left out, since Python's rosdistro refuses it", s.Status, r.Name)
		s.Status = ""
	}
	return mapping().AddText("status", s.Status).AddText("status_description", s.Description)
}

func (c *converter) release(d *config.Distribution, r *config.Repository) *doc.Node {
	n, tags := mapping().AddText("url", r.Release.URL).AddText("version", r.Release.Version), mapping()
	if !slices.Equal(r.Release.Packages, []string{r.Name}) {
		n.Add("packages", list(r.Release.Packages))
	}
	for name, template := range r.Release.Tags {
		tags.AddText(name, template)
	}
	if tags.Get("release") == nil && (r.Release.Version != "" || len(tags.Items) > 0) {
		tags.AddText("release", "release/"+d.Name+"/{package}/{version}")
		c.Warnf(lost, r.Pos, "%s has no release tag template; the customary one is written", r.Name)
	}
	if len(tags.Items) > 0 {
		n.Add("tags", tags)
	}
	return n
}

// stacks writes what a stack-based file says beyond its source entries.
func (c *converter) stacks(d *config.Distribution, f *config.DistributionFile) {
	stacks, variants := mapping(), mapping()
	for _, r := range f.Repositories {
		if s := r.Stack; s != nil {
			stacks.Add(r.Name, mapping().AddText("version", s.Version).AddText("repo", s.Repo).AddText("writable_url", s.WritableURL).
				AddText("release_url", s.ReleaseURL).AddText("release_tag", s.ReleaseTag).AddText("distro_url", s.DistroURL).AddText("distro_tag", s.DistroTag))
		}
	}
	for _, v := range f.Variants {
		variants.Add(v.Name, mapping().Add("extends", list(v.Extends)).Add("stacks", blank.NewList(v.Stacks)))
	}
	if len(stacks.Items)+len(variants.Items) > 0 {
		path := d.Name + "/stacks.yaml"
		c.add(path, "# The versions, tags and variants of a stack-based distribution, with all variables expanded.", mapping().Add("stacks", stacks).Add("variants", variants).Typed("stacks", 1))
		c.Warnf(lost, f.Pos, "stack versions, release tags and variants have no place in a distribution file; they are in %s", path)
	}
}
