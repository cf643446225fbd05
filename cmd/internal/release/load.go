package release

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/manifest"
)

func (r *run) loadFarm(ctx context.Context) error {
	ownRules, copies, err := r.ruleFiles()
	if err != nil {
		return err
	}
	opts := config.Options{
		Distros:       []string{r.Distro},
		Rosdep:        r.paths(slices.Concat(ownRules, copies)),
		SkipTemplates: true,
	}
	r.rules, err = config.Load(ctx, r.path("index.yaml"), opts)
	if err != nil {
		return err
	}

	d := distributionOf(r.rules, r.Distro)
	isAt := func(file *config.DistributionFile, name string) bool {
		return filepath.Clean(file.Pos.File) == r.path(name)
	}
	if d == nil || len(d.Files) != 2 || !isAt(d.Files[0], r.baseFile()) || !isAt(d.Files[1], r.ownFile()) {
		return fmt.Errorf("the distribution %s must consist of %s and %s, as \"rosfarm init --on\" wrote it",
			r.Distro, r.path(r.baseFile()), r.path(r.ownFile()))
	}
	r.distribution = d
	r.base = d.Files[0]
	r.own = d.Files[1]
	r.platforms = slices.DeleteFunc(d.Platforms(), func(t config.Target) bool { return t.Format() != "deb" })
	if len(r.platforms) == 0 {
		return errors.New("the farm has no target for .debs, and only those can be released")
	}

	r.cached = map[string]*manifest.Manifest{}
	if d.Cache != nil {
		r.cached = maps.Clone(d.Cache.Manifests)
		maps.DeleteFunc(r.cached, func(pkg string, _ *manifest.Manifest) bool { return d.Cache.Stale[pkg] != "" })
	}
	if r.request.Refresh || len(copies) == 0 || r.lacksBaseManifests() {
		return r.refresh(ctx)
	}
	return nil
}

// lacksBaseManifests is so when a fork goes, since the cache has only one manifest of each name.
func (r *run) lacksBaseManifests() bool {
	for _, entry := range r.base.Repositories {
		if entry.Release == nil || entry.Release.Version == "" {
			continue
		}
		for _, pkg := range entry.Release.Packages {
			isOfBase := r.distribution.Contents.Packages[pkg] != nil && entryOf(r.own, pkg) == nil
			if slices.Contains(r.request.Remove, pkg) || (r.cached[pkg] == nil && isOfBase) {
				return true
			}
		}
	}
	return false
}

func (r *run) cacheIsCurrent() bool {
	for pkg, entry := range r.distribution.Contents.Packages {
		if entry.Release.Version != "" && r.cached[pkg] == nil {
			return false
		}
	}
	return true
}

// refresh reads the base and the rules from where they came from.
func (r *run) refresh(ctx context.Context) error {
	fresh, err := r.readOriginal(ctx)
	if err != nil {
		return err
	}
	if err := fresh.checkTargets(r.platforms); err != nil {
		return err
	}

	r.fresh = fresh
	r.base = fresh.releases
	r.rules = fresh.farm
	for pkg, m := range fresh.distribution.Cache.Manifests {
		if entryOf(r.own, pkg) == nil || slices.Contains(r.request.Remove, pkg) {
			r.cached[pkg] = m
		}
	}
	r.result.Refreshed = true
	return nil
}
