package config

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"slices"
	"sync"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
	"github.com/rosfarm/rosfarm/config/internal/legacy"
	"github.com/rosfarm/rosfarm/config/manifest"
)

// Cache holds the manifests of a distribution's released packages.
type Cache struct {
	Location string
	// Manifests maps package names to manifests, stale ones included.
	Manifests map[string]*manifest.Manifest
	// Stale says, for each package whose manifest is of another release than
	// the distribution's, how the two differ.
	Stale map[string]string
	// BuiltFrom is the distribution that the cache embeds.
	BuiltFrom *Contents
	// Source is the parsed file; see [Options.KeepSources].
	Source *doc.Node

	embedded []*DistributionFile
	broken   map[string]diag.Diagnostic
}

// loadCache treats a cache that cannot be fetched as absent, which only release
// jobs mind. One that arrives damaged is an error.
func (l *loader) loadCache(ctx context.Context, d *Distribution) {
	if d.CacheLocation == nil {
		d.NoCache = "the index names no distribution_cache"
		return
	}
	loc := *d.CacheLocation
	data, err := l.Fetcher.Read(ctx, loc)
	switch {
	case errors.Is(err, fetch.ErrDamaged):
		l.Diags.Errorf(diag.Pos{File: loc.String(), Line: 1, Col: 1}, "%v", err)
	case err != nil:
		d.NoCache = fmt.Sprintf("cannot read %s: %v", loc, err)
	default:
		if root := l.Parse(ctx, loc, data); root != nil {
			d.Cache = l.parseCache(root, d.Name)
		}
	}
}

func (l *loader) parseCache(root *doc.Node, distro string) *Cache {
	root = legacy.Cache(root)
	s := l.Value(root).Section()
	if header(s, "cache", 2) == 0 {
		return nil
	}
	if name := s.Get("name"); name.Set() && name.Text() != distro {
		name.Errorf("this is the cache of %s, not of %s", name.Text(), distro)
	}
	c := &Cache{Location: root.Pos().File, Source: l.keep(root), Stale: map[string]string{}}
	var readers sync.WaitGroup
	readers.Go(func() { c.readEmbedded(s.Node().Get("distribution_file"), l.opts) })
	c.readManifests(s.Get("release_package_xmls"))
	readers.Wait()
	return c
}

// readEmbedded drops its diagnostics: they would repeat those of the real
// files, and what cannot be read here just counts as stale.
func (c *Cache) readEmbedded(n *doc.Node, opts Options) {
	quiet := &loader{Reader: doc.Reader{Diags: &diag.List{}}, opts: opts}
	roots := []*doc.Node{n}
	if n.Is(doc.List) {
		roots = n.Items
	}
	for _, root := range roots {
		if f := quiet.parseDistribution(root); f != nil {
			c.embedded = append(c.embedded, f)
		}
	}
	c.BuiltFrom = merge(c.embedded, quiet.Diags)
}

func (c *Cache) readManifests(v doc.Value) {
	type entry struct {
		name     string
		xml      *doc.Node
		manifest *manifest.Manifest
		err      error
	}
	var all []entry
	for name, xml := range v.Pairs {
		if filled(xml) {
			all = append(all, entry{name: name.Text(), xml: xml.Node()})
		}
	}
	var parsers sync.WaitGroup
	for chunk := range slices.Chunk(all, len(all)/(4*runtime.GOMAXPROCS(0))+1) {
		parsers.Go(func() {
			for i, e := range chunk {
				chunk[i].manifest, chunk[i].err = manifest.Parse([]byte(e.xml.Text))
			}
		})
	}
	parsers.Wait()
	c.Manifests, c.broken = make(map[string]*manifest.Manifest, len(all)), map[string]diag.Diagnostic{}
	for _, e := range all {
		if e.err == nil && e.manifest.Name != e.name {
			e.err = fmt.Errorf("it names the package %q", e.manifest.Name)
		}
		if e.err != nil {
			c.broken[e.name] = diag.Diagnostic{Severity: diag.Error, Pos: e.xml.Pos(), Message: fmt.Sprintf("package.xml of %s: %v", e.name, e.err)}
		} else {
			c.Manifests[e.name] = e.manifest
		}
	}
}

// compare reports each released package whose manifest is broken, missing or stale.
func (c *Cache) compare(current *Contents, diags *diag.List) {
	for pkg, r := range current.Packages {
		problem, broken := c.broken[pkg]
		switch {
		case r.Release.Version == "":
		case broken:
			diags.Add(problem)
		case c.Manifests[pkg] == nil:
			diags.Warnf("missing-manifest", r.Pos, "%s is held: its manifest is missing from the cache", pkg)
		default:
			if how := staleness(pkg, c.BuiltFrom.Packages[pkg], r.Release); how != "" {
				c.Stale[pkg] = how
				diags.Warnf("stale-cache", r.Pos, "%s is held: the cache is stale (%s)", pkg, how)
			}
		}
	}
}

func staleness(pkg string, cached *Repository, want *ReleaseEntry) string {
	switch {
	case cached == nil || cached.Release.Version == "":
		return "it was built without this release"
	case cached.Release.Version != want.Version:
		return fmt.Sprintf("it has %s, the distribution %s", cached.Release.Version, want.Version)
	case cached.Release.URL != want.URL:
		return "the release URL changed"
	case cached.Release.Tag(pkg) != want.Tag(pkg):
		return "the release tag changed"
	}
	return ""
}

// LoadCache reads the cache at loc and compares it with a distribution. The
// cache is nil, with no error, if there is no such file. A manifest that cannot
// be parsed counts as missing. The error holds diagnostics only if the file is damaged.
func LoadCache(ctx context.Context, loc fetch.Location, d *Distribution) (*Cache, error) {
	l := &loader{Reader: doc.Reader{Fetcher: fetch.New(), Diags: &diag.List{}}, opts: Options{KeepSources: true}}
	if _, err := l.Fetcher.Read(ctx, loc); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil && !errors.Is(err, fetch.ErrDamaged) {
		return nil, fmt.Errorf("cannot read %s: %w", loc, err)
	}
	var c *Cache
	if root := l.Read(ctx, loc, diag.Pos{}); root != nil {
		c = l.parseCache(root, d.Name)
	}
	if err := l.Diags.Err(); err != nil {
		return nil, err
	}
	c.compare(d.Contents, &diag.List{})
	return c, nil
}
