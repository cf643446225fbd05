package diff_test

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
	"github.com/rosfarm/rosfarm/config/manifest"
	"github.com/rosfarm/rosfarm/planner/diff"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// entry is a repository of the distribution "test".
type entry struct {
	name, version string
	// packages gives the dependencies of each, as [ft.Manifest] takes them.
	packages map[string][]string
}

// parseEntries reads, for instance, "app: lib; lib@2.0.0-1; kit/x: y; kit/y". A package has a
// repository of its own unless one stands before a slash. "lib@" has no version.
func parseEntries(text string) []entry {
	var entries []entry
	for item := range strings.SplitSeq(text, ";") {
		head, dependencies, _ := strings.Cut(strings.TrimSpace(item), ":")
		path, version, hasVersion := strings.Cut(head, "@")
		if !hasVersion {
			version = "1.0.0-1"
		}
		repository, pkg, _ := strings.Cut(path, "/")

		if len(entries) == 0 || entries[len(entries)-1].name != repository {
			entries = append(entries, entry{name: repository, version: version, packages: map[string][]string{}})
		}
		entries[len(entries)-1].packages[cmp.Or(pkg, repository)] = strings.Fields(dependencies)
	}
	return entries
}

func (e entry) manifest(pkg string) string {
	upstream, _, _ := strings.Cut(e.version, "-")
	return ft.Manifest(pkg, cmp.Or(upstream, "1.0.0"), e.packages[pkg]...)
}

func distributionFile(entries string) string {
	text := "type: distribution\nversion: 2\nrelease_platforms:\n  rhel: ['9']\n  ubuntu: [noble]\nrepositories:\n"
	for _, e := range parseEntries(entries) {
		text += fmt.Sprintf("  %s:\n    release:\n      packages:\n", e.name)
		for _, pkg := range slices.Sorted(maps.Keys(e.packages)) {
			text += "      - " + pkg + "\n"
		}
		text += "      tags: {release: 'release/test/{package}/{version}'}\n"
		text += "      url: https://git.example.org/" + e.name + "-release.git\n"
		if e.version != "" {
			text += "      version: " + e.version + "\n"
		}
	}
	return text
}

func cacheFile(entries string) string {
	text := "type: cache\nversion: 2\nname: test\ndistribution_file:\n- " +
		strings.ReplaceAll(distributionFile(entries), "\n", "\n  ") + "\nrelease_package_xmls:\n"
	for _, e := range parseEntries(entries) {
		for _, pkg := range slices.Sorted(maps.Keys(e.packages)) {
			text += fmt.Sprintf("  %s: '%s'\n", pkg, e.manifest(pkg))
		}
	}
	return text
}

const someRules = `boost:
  rhel: [boost-devel]
  ubuntu: [libboost-dev]
debonly:
  ubuntu: [debonly]
zlib:
  rhel: [zlib]
  ubuntu:
    jammy: [zlib]
    noble: [zlib]
`

// change is a pull request, and how it is reviewed.
type change struct {
	// old and now are the entries. cached are those of the published cache, if it does not match old.
	old, now, cached string
	// edits are made to the new version, and setup to both.
	setup, edits []replacement
	// farm, if not empty, is added to the release build file of a farm. Otherwise the index is bare.
	farm  string
	fetch bool
	// lacks are parts of the names of refs that no repository has, and down the repositories that cannot be read.
	lacks, down []string
	accept      []diff.Acceptance

	// read is set by review: the repositories that were read.
	read []string
}

func (c *change) files(entries string, edits []replacement) ft.Files {
	files := ft.Small("a", c.farm)
	files["distribution.yaml"] = distributionFile(entries)
	files["cache.yaml"] = cacheFile(cmp.Or(c.cached, c.old))
	files["rosdep/base.yaml"] = someRules
	for _, e := range slices.Concat(c.setup, edits) {
		files.Edit(e.file, e.old, e.new)
	}
	return files
}

func (c *change) review(t *testing.T) *diff.Diff {
	t.Helper()
	index := "index.yaml"
	if c.farm == "" {
		index = "rosdistro.yaml"
	}
	old := filepath.Join(filepath.Dir(c.files(c.old, nil).Write(t)), index)
	now := filepath.Join(filepath.Dir(c.files(cmp.Or(c.now, c.old), c.edits).Write(t)), index)

	rules := config.Options{Rosdep: []string{filepath.Join(filepath.Dir(now), "rosdep")}}
	before, after, err := config.LoadChange(t.Context(), config.Change{Old: old, New: now}, rules)
	ft.OK(t, err)

	opts := diff.Options{Accept: c.accept, Fingerprint: ft.Must(renderer())(t).Fingerprints}
	if c.fetch {
		opts.Inspect = c.inspect
	}
	return ft.Must(diff.Farms(t.Context(), before, after, opts))(t).Diff
}

// inspect stands in for release repositories that hold both versions. The scripts use real ones.
func (c *change) inspect(farm *config.Farm, requests []cache.Request) (*config.Farm, error) {
	found := map[string]*config.Inspection{}
	for _, request := range requests {
		c.read = append(c.read, request.Repository)
		found[request.Repository] = &config.Inspection{Release: c.remote(farm.Distributions[0], request)}
	}
	return farm.WithInspections(map[string]map[string]*config.Inspection{"test": found}), nil
}

func (c *change) remote(d *config.Distribution, request cache.Request) *config.Remote {
	if slices.Contains(c.down, request.Repository) {
		return &config.Remote{Failure: "it is down"}
	}
	remote := &config.Remote{
		Packages:   request.Packages,
		Refs:       map[string]string{},
		Manifests:  map[string]*manifest.Manifest{},
		Changelogs: map[string]string{},
	}
	add := func(tag string) {
		if !slices.ContainsFunc(c.lacks, func(part string) bool { return strings.Contains(tag, part) }) {
			remote.Refs["refs/tags/"+tag] = "hash"
		}
	}

	wanted := d.Contents.Repository(request.Repository).Release
	for _, e := range slices.Concat(parseEntries(c.old), parseEntries(c.now)) {
		for pkg := range e.packages {
			add("release/test/" + pkg + "/" + e.version)
			for _, platform := range d.Platforms() {
				add(platform.PackagingTag("test", pkg, e.version))
			}
			if e.version == wanted.Version && slices.Contains(request.Packages, pkg) && remote.Has(wanted.Tag(pkg)) {
				remote.Manifests[pkg], _ = manifest.Parse([]byte(e.manifest(pkg)))
			}
		}
	}
	return remote
}

// brief returns, for each finding, its severity, code and subject, and the text of its line.
func brief(t *testing.T, d *diff.Diff) []string {
	var lines []string
	for _, f := range d.Findings {
		file := strings.Split(string(ft.Must(os.ReadFile(f.File))(t)), "\n")
		subject := cmp.Or(f.Package, f.Repository)
		lines = append(lines, fmt.Sprintf("%s %s %s @ %s", f.Severity, f.Code, subject, strings.TrimSpace(file[f.Line-1])))
	}
	return lines
}

var renderer = sync.OnceValues(func() (*templates.Renderer, error) { return templates.New("") })
