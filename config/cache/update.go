package cache

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/google/renameio/v2"
	"github.com/hashicorp/go-multierror"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/cachefile"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// Options adjust [Update].
type Options struct {
	// From is the earlier cache. If empty, the published one and the one in the output folder are used.
	From string
	// Clean uses no earlier cache.
	Clean bool
	// KeepGoing writes the cache even if some packages fail.
	KeepGoing bool
	// Parallel bounds the repositories that are read at once; 0 means 8.
	Parallel int
	// Progress, if not nil, is called after each repository, by one goroutine at a time.
	Progress func(total int)
}

// Report says what an update did. Changes are measured against the earlier cache.
type Report struct {
	Distro string `json:"distro"`
	File   string `json:"file"`
	// Written says that File is now the new cache; Changed that this differs from the earlier one.
	Written bool `json:"written"`
	Changed bool `json:"changed"`
	// Fetched counts the repositories that were contacted.
	Fetched      int       `json:"fetched"`
	Packages     []Change  `json:"packages"`
	Repositories []Change  `json:"repositories"`
	Failures     []Failure `json:"failures"`
	Warnings     []string  `json:"warnings,omitempty"`
}

// Change is a package or repository that was "added", "updated" or "removed".
type Change struct {
	Name   string `json:"name"`
	Change string `json:"change"`
	// Old and New are release versions.
	Old string `json:"old,omitempty"`
	New string `json:"new,omitempty"`
}

// Failure is a package whose manifest could not be had.
type Failure struct {
	Package    string `json:"package"`
	Repository string `json:"repository"`
	Error      string `json:"error"`
}

// update is a cache in the making.
type update struct {
	*Report
	d *config.Distribution
	// earlier lists the caches to draw on, the one to compare with first.
	earlier   []earlierCache
	manifests map[string]string
}

type earlierCache struct {
	*config.Cache
	texts map[string]string
}

// Update writes a distribution's cache to dir, replacing the file in one step.
// If packages fail, the error lists them, and the report is returned too.
func Update(ctx context.Context, d *config.Distribution, dir string, opts Options) (*Report, error) {
	u := &update{d: d, manifests: map[string]string{}, Report: &Report{
		Distro: d.Name, File: filepath.Join(dir, cachefile.Name(d.Name)), Packages: []Change{}, Repositories: []Change{}, Failures: []Failure{},
	}}
	if err := u.loadEarlier(ctx, opts); err != nil {
		return nil, err
	}
	if err := u.fetch(ctx, u.reuse(), opts); err != nil {
		return nil, err
	}
	var failures *multierror.Error
	for _, f := range u.Failures {
		failures = multierror.Append(failures, diag.Diagnostic{Severity: diag.Error, Pos: d.Contents.Repository(f.Repository).Pos, Message: f.Package + ": " + f.Error})
	}
	if failures != nil && !opts.KeepGoing {
		return u.Report, failures
	}
	contents := cachefile.Contents{Distro: d.Name, Distribution: embed(d), Manifests: u.manifests}
	contents.Hash = doc.Digest(contents.Distribution)
	if len(u.earlier) > 0 {
		contents.Sources = u.earlier[0].Source.Get("source_repo_package_xmls")
		u.keepFailedReleases(contents.Distribution)
	}
	u.compare(contents.Distribution)
	return u.Report, multierror.Append(failures, u.publish(contents)).ErrorOrNil()
}

// loadEarlier goes on without a damaged cache, which would otherwise block its
// own repair. One that cannot be reached is an error: what only it holds would be lost.
func (u *update) loadEarlier(ctx context.Context, opts Options) error {
	published, err := locate(u.d, opts.From)
	if err != nil || opts.Clean {
		return err
	}
	var locations []fetch.Location
	if published != nil {
		locations = append(locations, *published)
	}
	if own, err := fetch.Parse(u.File); err == nil && opts.From == "" && (published == nil || own.URL() != published.URL()) {
		locations = append(locations, own)
	}
	for _, loc := range locations {
		c, err := config.LoadCache(ctx, loc, u.d)
		if _, damaged := errors.AsType[diag.Diagnostic](err); damaged {
			u.Warnings = append(u.Warnings, fmt.Sprintf("the earlier cache is not used: %v", diag.Errors(err)[0]))
		} else if err != nil {
			return fmt.Errorf("%w; to build without it, pass --clean", err)
		} else if c != nil {
			u.earlier = append(u.earlier, earlierCache{c, cachefile.Manifests(c.Source, c.Manifests)})
		}
	}
	return nil
}

// reuse takes what is still good from the earlier caches, and returns the rest by repository.
func (u *update) reuse() map[*config.Repository][]string {
	needed := map[*config.Repository][]string{}
	for pkg, r := range u.d.Contents.Packages {
		good := slices.IndexFunc(u.earlier, func(e earlierCache) bool {
			return e.hasValid(pkg) && e.Stale[pkg] == "" && verify(e.Manifests[pkg], pkg, r.Release) == nil
		})
		switch {
		case r.Release.Version == "":
		case good >= 0:
			u.manifests[pkg] = u.earlier[good].texts[pkg]
		default:
			needed[r] = append(needed[r], pkg)
		}
	}
	return needed
}

// keepFailedReleases leaves a repository of which nothing could be read at its
// earlier release, so that agents, which read the cache, go on building that. The
// difference from the real distribution is what marks it stale. Where only some
// packages failed, those are left out, which holds them too.
func (u *update) keepFailedReleases(embedded *doc.Node) {
	old := u.earlier[0]
	before, now := repositoryNodes(cachefile.Embedded(old.Source)), repositoryNodes(embedded)
	for _, f := range u.Failures {
		r, was := u.d.Contents.Repository(f.Repository), old.BuiltFrom.Repository(f.Repository)
		if was == nil || was.Release == nil || slices.ContainsFunc(r.Release.Packages, func(pkg string) bool { return u.manifests[pkg] != "" }) ||
			slices.ContainsFunc(was.Release.Packages, func(pkg string) bool { return cmp.Or(u.d.Contents.Packages[pkg], r) != r }) ||
			old.Stale[f.Package] == "" {
			continue
		}
		*now[r.Name] = *now[r.Name].With("release", before[r.Name].Get("release"))
		for _, pkg := range was.Release.Packages {
			if old.hasValid(pkg) {
				u.manifests[pkg] = old.texts[pkg]
			}
		}
	}
}

// repositoryNodes returns each repository's entry in the last file that has one.
func repositoryNodes(files *doc.Node) map[string]*doc.Node {
	nodes := map[string]*doc.Node{}
	for _, file := range files.Items {
		for name, entry := range file.Get("repositories").Pairs {
			nodes[name.Text] = entry
		}
	}
	return nodes
}

func (u *update) compare(embedded *doc.Node) {
	old := earlierCache{Cache: &config.Cache{BuiltFrom: &config.Contents{}}}
	if len(u.earlier) > 0 {
		old = u.earlier[0]
	}
	oldFiles := cachefile.Embedded(old.Source)
	before, now := repositoryNodes(oldFiles), repositoryNodes(embedded)
	version := func(entries map[string]*doc.Node, r *config.Repository) string {
		if r == nil {
			return ""
		}
		return entries[r.Name].Get("release").TextOf("version")
	}
	for _, name := range keysOf(before, now) {
		if before[name] == nil || now[name] == nil || doc.Digest(before[name]) != doc.Digest(now[name]) {
			r := &config.Repository{Name: name}
			u.Repositories = append(u.Repositories, Change{name, verb(before[name] != nil, now[name] != nil), version(before, r), version(now, r)})
		}
	}
	for _, pkg := range keysOf(old.texts, u.manifests) {
		was := old.BuiltFrom.Packages[pkg]
		c := Change{pkg, verb(old.texts[pkg] != "", u.manifests[pkg] != ""), version(before, was), version(now, cmp.Or(u.d.Contents.Packages[pkg], was))}
		if old.texts[pkg] != u.manifests[pkg] || c.Old != c.New {
			u.Packages = append(u.Packages, c)
		}
	}
	u.Changed = len(u.Packages) > 0 || doc.Digest(oldFiles) != doc.Digest(embedded)
}

func keysOf[V any](a, b map[string]V) []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b)))))
}

func verb(before, now bool) string {
	switch {
	case !before:
		return "added"
	case !now:
		return "removed"
	}
	return "updated"
}

func (u *update) publish(contents cachefile.Contents) error {
	data, err := contents.Encode()
	if err == nil {
		err = os.MkdirAll(filepath.Dir(u.File), 0o777)
	}
	if present, _ := os.ReadFile(u.File); err == nil && !bytes.Equal(present, data) { // there may be none
		err = renameio.WriteFile(u.File, data, 0o644, renameio.WithTempDir(filepath.Dir(u.File)))
	}
	u.Written = err == nil
	return err
}
