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
	// Warnings tell of source repositories that could not be read.
	Warnings []string `json:"warnings,omitempty"`
}

// Check compares a distribution with the cache at from, or with its published one if from is empty.
func Check(ctx context.Context, d *config.Distribution, from string) (*Status, error) {
	return check(ctx, d, Options{From: from})
}

// CheckWithSource is [Check] that also asks the source repositories. The cache is
// then stale if an update with [Options.Source] would change its source manifests.
func CheckWithSource(ctx context.Context, d *config.Distribution, from string) (*Status, error) {
	return check(ctx, d, Options{From: from, Source: true})
}

func check(ctx context.Context, d *config.Distribution, opts Options) (*Status, error) {
	loc, err := locate(d, opts.From)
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

	status := &Status{Distro: d.Name, Cache: loc.String(), Reasons: differences(d, loaded)}
	if opts.Source && loaded != nil {
		u := newUpdate(d, "", opts)
		u.earlier = []earlierCache{{Cache: loaded, checkouts: checkoutsIn(loaded)}}
		u.keepCheckouts()
		if err := u.fetchAll(ctx, nil); err != nil {
			return nil, err
		}
		u.manifests = cachefile.Manifests(loaded.Source, loaded.Manifests)
		if err := u.fit(); err != nil {
			return nil, err
		}
		u.warnOfSourceFailures()

		for _, change := range u.checkoutChanges() {
			status.Reasons = append(status.Reasons, change.Name+": its source manifests would be "+change.Change)
		}
		status.Warnings = u.report.Warnings
	}
	status.Stale = len(status.Reasons) > 0
	return status, nil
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
