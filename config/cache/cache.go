// Package cache builds and checks a distribution's cache of manifests, in
// rosdistro's version 2 format.
//
// A cache embeds the distribution that it was built from, so comparing the two
// shows which releases changed, and only those are fetched again. Its bytes
// depend on nothing but the distribution and the manifests: an update gives what
// a clean build would.
//
// The distribution must have been loaded with [config.Options.KeepSources].
package cache

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/cachefile"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// Status says whether a cache is that of its distribution.
type Status struct {
	Distro string `json:"distro"`
	Cache  string `json:"cache"`
	Stale  bool   `json:"stale"`
	// Reasons say what differs.
	Reasons []string `json:"reasons"`
}

// Check compares a distribution with the cache at from, or with its published one if from is empty.
func Check(ctx context.Context, d *config.Distribution, from string) (*Status, error) {
	loc, err := locate(d, from)
	if err != nil {
		return nil, err
	} else if loc == nil {
		return nil, fmt.Errorf("the index names no distribution_cache for %s; pass --from", d.Name)
	}
	c, err := config.LoadCache(ctx, *loc, d)
	if err != nil {
		return nil, err
	}
	s := &Status{Distro: d.Name, Cache: loc.String(), Reasons: []string{}}
	if c == nil {
		s.Stale, s.Reasons = true, []string{"there is no such file"}
		return s, nil
	}
	if builtFrom(c) != doc.Digest(embed(d)) {
		s.Reasons = append(s.Reasons, "it was built from another state of the distribution")
	}
	for _, pkg := range slices.Sorted(maps.Keys(d.Contents.Packages)) {
		if c.Stale[pkg] != "" {
			s.Reasons = append(s.Reasons, pkg+": "+c.Stale[pkg])
		} else if c.Manifests[pkg] == nil && d.Contents.Packages[pkg].Release.Version != "" {
			s.Reasons = append(s.Reasons, pkg+": its manifest is missing")
		}
	}
	s.Stale = len(s.Reasons) > 0
	return s, nil
}

// builtFrom returns the stored hash, or for a cache that Python wrote, that of what it embeds.
func builtFrom(c *config.Cache) string {
	if stored := c.Source.TextOf(cachefile.HashKey); stored != "" {
		return stored
	}
	return doc.Digest(cachefile.Embedded(c.Source))
}

func embed(d *config.Distribution) *doc.Node {
	files := make([]*doc.Node, len(d.Files))
	for i, f := range d.Files {
		files[i] = f.Source
	}
	return cachefile.Embed(files)
}

func locate(d *config.Distribution, from string) (*fetch.Location, error) {
	if d.Contents == nil || d.Files[0].Source == nil {
		return nil, errors.New("the distribution was not loaded with its sources")
	}
	if from == "" {
		return d.CacheLocation, nil
	}
	loc, err := fetch.Parse(from)
	return &loc, err
}
