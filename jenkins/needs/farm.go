package needs

import (
	"context"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/manifest"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

// Source says which farm, or part of one, is meant.
type Source struct {
	// Index and Options are as for [config.Load].
	Index   string
	Options config.Options
	Filter  planner.Filter
	// Templates is a folder of template overrides, or "".
	Templates string
}

// Farm is a planned farm, with the renderer of its jobs.
type Farm struct {
	// Plan must not be applied while Uncached has entries: the release jobs of
	// those distributions then lack their dependencies and maintainers.
	Plan     *planner.Plan
	Renderer *templates.Renderer
	Uncached []Uncached
}

// Uncached is a distribution whose cache could not be read.
type Uncached struct {
	Distribution *config.Distribution
	Reason       string
}

// Load reads and plans a farm, even if a cache is missing or damaged. A new farm
// has no cache until its first job has run, and the controller must be ready for
// the release jobs before that.
func Load(ctx context.Context, source Source) (*Farm, error) {
	loaded, err := loadDespiteCaches(ctx, source)
	if err != nil {
		return nil, err
	}

	farm := &Farm{}
	for _, d := range loaded.Distributions {
		if d.NoCache == "" || !expectsCache(d) {
			continue
		}
		farm.Uncached = append(farm.Uncached, Uncached{Distribution: d, Reason: d.NoCache})
		d.Cache = standInCache(d)
		d.NoCache = ""
	}

	farm.Plan, err = planner.Make(loaded, source.Filter)
	if err != nil {
		return nil, err
	}
	farm.Renderer, err = templates.New(source.Templates)
	if err != nil {
		return nil, err
	}
	return farm, nil
}

// loadDespiteCaches treats a damaged cache as a missing one.
func loadDespiteCaches(ctx context.Context, source Source) (*config.Farm, error) {
	farm, damage := config.Load(ctx, source.Index, source.Options)
	if damage == nil || len(farm.Distributions) == 0 {
		return farm, damage
	}

	withoutCaches := source.Options
	withoutCaches.SkipCaches = true
	farm, err := config.Load(ctx, source.Index, withoutCaches)
	if err != nil {
		return nil, damage
	}

	for _, d := range farm.Distributions {
		if d.Contents != nil {
			readCache(ctx, d)
		}
	}
	return farm, nil
}

// readCache sets a distribution's Cache, or else its NoCache.
func readCache(ctx context.Context, d *config.Distribution) {
	if d.CacheLocation == nil {
		d.NoCache = "the index names no distribution_cache"
		return
	}

	cache, err := config.LoadCache(ctx, *d.CacheLocation, d)
	switch {
	case err != nil:
		d.NoCache = diag.Errors(err)[0].Error()
	case cache == nil:
		d.NoCache = d.CacheLocation.String() + " does not exist"
	default:
		d.Cache = cache
	}
}

func expectsCache(d *config.Distribution) bool {
	isRelease := func(b *config.Build) bool { return b.Kind == config.Release }
	return d.CacheLocation != nil || slices.ContainsFunc(d.Builds, isRelease)
}

// standInCache gives each released package a manifest without dependencies. It
// has a maintainer, as every real one does, so that the jobs need to send mail.
func standInCache(d *config.Distribution) *config.Cache {
	cache := &config.Cache{Manifests: map[string]*manifest.Manifest{}}
	for _, repository := range d.Contents.Repositories {
		if repository.Release == nil {
			continue
		}
		for _, name := range repository.Release.Packages {
			cache.Manifests[name] = &manifest.Manifest{
				Name:        name,
				Maintainers: []string{"maintainer@example.invalid"},
			}
		}
	}
	return cache
}
