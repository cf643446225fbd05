package cache

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config"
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
	}
	if loc == nil {
		return nil, fmt.Errorf("the index names no distribution_cache for %s; pass --from", d.Name)
	}

	loaded, err := config.LoadCache(ctx, *loc, d)
	if err != nil {
		return nil, err
	}

	reasons := differences(d, loaded)
	return &Status{
		Distro:  d.Name,
		Cache:   loc.String(),
		Stale:   len(reasons) > 0,
		Reasons: reasons,
	}, nil
}

// differences lists why a cache, which is nil if absent, is not that of a distribution.
func differences(d *config.Distribution, c *config.Cache) []string {
	if c == nil {
		return []string{"there is no such file"}
	}

	reasons := []string{}
	if builtFrom(c) != doc.Digest(cachefile.Embed(sources(d))) {
		reasons = append(reasons, "it was built from another state of the distribution")
	}
	for _, pkg := range slices.Sorted(maps.Keys(d.Contents.Packages)) {
		isReleased := d.Contents.Packages[pkg].Release.Version != ""
		switch {
		case c.Stale[pkg] != "":
			reasons = append(reasons, pkg+": "+c.Stale[pkg])
		case isReleased && c.Manifests[pkg] == nil:
			reasons = append(reasons, pkg+": its manifest is missing")
		}
	}
	return reasons
}

// builtFrom returns the stored hash, or for a cache that Python wrote, that of what it embeds.
func builtFrom(c *config.Cache) string {
	if stored := c.Source.TextOf(cachefile.HashKey); stored != "" {
		return stored
	}
	return doc.Digest(cachefile.Embedded(c.Source))
}
