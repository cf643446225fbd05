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
	// broken holds the error of each manifest that cannot be read.
	broken map[string]diag.Diagnostic
}

const newestCacheVersion = 2

// The codes of the warnings about a package that the cache does not have as it is released.
const (
	missingManifest = "missing-manifest"
	staleCache      = "stale-cache"
)

// LoadCache reads the cache at loc and compares it with a distribution. The
// cache is nil, with no error, if there is no such file. A manifest that cannot
// be parsed counts as missing. The error holds diagnostics only if the file is damaged.
func LoadCache(ctx context.Context, loc fetch.Location, d *Distribution) (*Cache, error) {
	l := newLoader(Options{KeepSources: true})

	_, err := l.Fetcher.Read(ctx, loc)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil && !errors.Is(err, fetch.ErrDamaged) {
		return nil, fmt.Errorf("cannot read %s: %w", loc, err)
	}

	var c *Cache
	if root := l.Read(ctx, loc, diag.Pos{}); root != nil {
		c = l.parseCache(root, d.Name)
	}
	if err := l.Diags.Err(); err != nil {
		return nil, err
	}

	c.compare(d.Contents, &diag.List{}, "")
	return c, nil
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
	if errors.Is(err, fetch.ErrDamaged) {
		l.Diags.Errorf(diag.Pos{File: loc.String(), Line: 1, Col: 1}, "%v", err)
		return
	}
	if err != nil {
		d.NoCache = fmt.Sprintf("cannot read %s: %v", loc, err)
		return
	}

	if root := l.Parse(ctx, loc, data); root != nil {
		d.Cache = l.parseCache(root, d.Name)
	}
}

// parseCache returns nil if root is no cache.
func (l *loader) parseCache(root *doc.Node, distro string) *Cache {
	root = legacy.Cache(root)
	s := l.Value(root).Section()
	if _, ok := header(s, "cache", newestCacheVersion); !ok {
		return nil
	}
	if name := s.Get("name"); name.Set() && name.Text() != distro {
		name.Errorf("this is the cache of %s, not of %s", name.Text(), distro)
	}

	c := &Cache{
		Location: root.Pos().File,
		Source:   l.keep(root),
		Stale:    map[string]string{},
	}

	var background sync.WaitGroup
	background.Go(func() { c.readEmbedded(root.Get("distribution_file"), l.opts) })
	c.readManifests(s.Get("release_package_xmls"))
	background.Wait()
	return c
}

// fresh returns a copy of the cache, which may be nil, to compare with another version of its distribution.
func (c *Cache) fresh() *Cache {
	if c == nil {
		return nil
	}
	again := *c
	again.Stale = map[string]string{}
	return &again
}

// readEmbedded reads the distribution that the cache was built from: one file,
// or a list of them. It drops the diagnostics, because they would repeat those
// of the real files, and what cannot be read here just counts as stale.
func (c *Cache) readEmbedded(n *doc.Node, opts Options) {
	quiet := &loader{
		Reader: doc.Reader{Diags: &diag.List{}},
		opts:   opts,
	}

	roots := []*doc.Node{n}
	if n.Is(doc.List) {
		roots = n.Items
	}
	for _, root := range roots {
		if file := quiet.parseDistribution(root); file != nil {
			c.embedded = append(c.embedded, file)
		}
	}
	c.BuiltFrom = merge(c.embedded, quiet.Diags)
}

// cachedManifest is one entry of release_package_xmls.
type cachedManifest struct {
	pkg string
	xml *doc.Node
	// parse sets manifest or err.
	manifest *manifest.Manifest
	err      error
}

func (m *cachedManifest) parse() {
	m.manifest, m.err = manifest.Parse([]byte(m.xml.Text))
	if m.err == nil && m.manifest.Name != m.pkg {
		m.err = fmt.Errorf("it names the package %q", m.manifest.Name)
	}
}

func (c *Cache) readManifests(v doc.Value) {
	var all []cachedManifest
	for pkg, xml := range v.Pairs {
		if filled(xml) {
			all = append(all, cachedManifest{pkg: pkg.Text(), xml: xml.Node()})
		}
	}
	parseInParallel(all)

	c.Manifests = make(map[string]*manifest.Manifest, len(all))
	c.broken = map[string]diag.Diagnostic{}
	for _, m := range all {
		if m.err == nil {
			c.Manifests[m.pkg] = m.manifest
			continue
		}
		c.broken[m.pkg] = diag.Diagnostic{
			Severity: diag.Error,
			Pos:      m.xml.Pos(),
			Message:  fmt.Sprintf("package.xml of %s: %v", m.pkg, m.err),
		}
	}
}

func parseInParallel(all []cachedManifest) {
	// Several chunks for each processor keep all of them busy to the end.
	chunks := 4 * runtime.GOMAXPROCS(0)
	chunkSize := len(all)/chunks + 1

	var parsers sync.WaitGroup
	for chunk := range slices.Chunk(all, chunkSize) {
		parsers.Go(func() {
			for i := range chunk {
				chunk[i].parse()
			}
		})
	}
	parsers.Wait()
}

// compare reports each released package whose manifest is broken, missing or stale.
// advice ends each warning.
func (c *Cache) compare(current *Contents, diags *diag.List, advice string) {
	for pkg, r := range current.Packages {
		if r.Release.Version == "" {
			continue
		}
		if problem, broken := c.broken[pkg]; broken {
			diags.Add(problem)
			continue
		}
		if c.Manifests[pkg] == nil {
			diags.Add(heldWarning(missingManifest, r, pkg, "its manifest is missing from the cache; "+advice))
			continue
		}
		if how := staleness(pkg, c.BuiltFrom.Packages[pkg], r.Release); how != "" {
			c.Stale[pkg] = how
			diags.Add(heldWarning(staleCache, r, pkg, "the cache is stale ("+how+"); "+advice))
		}
	}
}

func heldWarning(code string, r *Repository, pkg, why string) diag.Diagnostic {
	return diag.Diagnostic{
		Severity:   diag.Warning,
		Code:       code,
		Pos:        r.Pos,
		Package:    pkg,
		Repository: r.Name,
		Message:    fetch.RedactMessage(pkg + " is held: " + why),
	}
}

// staleness says how the cached release of a package differs from the wanted one, or returns "".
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
