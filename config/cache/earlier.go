package cache

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/cachefile"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// earlierCache is a cache that an update draws on.
type earlierCache struct {
	*config.Cache
	// texts maps packages to their package.xml, as the new cache would hold it.
	texts map[string]string
	// checkouts holds its source manifests, by repository.
	checkouts map[string]*doc.Node
}

// loadEarlier goes on without a damaged cache, which would otherwise block its
// own repair. One that cannot be reached is an error: what only it holds would be lost.
func (u *update) loadEarlier(ctx context.Context) error {
	locations, err := u.earlierLocations()
	if err != nil {
		return err
	}

	sawDamage := false
	for _, loc := range locations {
		loaded, err := config.LoadCache(ctx, loc, u.distribution)
		_, isDamaged := errors.AsType[diag.Diagnostic](err)
		switch {
		case isDamaged:
			u.warnf("the earlier cache is not used: %v", diag.Errors(err)[0])
			sawDamage = true
		case err != nil:
			return fmt.Errorf("%w; to build without it, pass --clean", err)
		case loaded != nil:
			texts := cachefile.Manifests(loaded.Source, loaded.Manifests)
			u.earlier = append(u.earlier, earlierCache{Cache: loaded, texts: texts, checkouts: checkoutsIn(loaded)})
		}
	}
	u.lostEarlier = sawDamage && len(u.earlier) == 0
	return nil
}

// earlierLocations lists the cache of --from, or else the published one and the one to be replaced.
func (u *update) earlierLocations() ([]fetch.Location, error) {
	first, err := locate(u.distribution, u.opts.From)
	if err != nil || u.opts.Clean {
		return nil, err
	}
	if u.opts.From != "" {
		return []fetch.Location{*first}, nil
	}

	replaced, err := fetch.Parse(u.report.File)
	if err != nil {
		return nil, err
	}
	if first == nil || first.URL() == replaced.URL() {
		return []fetch.Location{replaced}, nil
	}
	return []fetch.Location{*first, replaced}, nil
}

func (u *update) warnf(format string, args ...any) {
	u.report.Warnings = append(u.report.Warnings, fmt.Sprintf(format, args...))
}

// baseline returns the cache that changes are measured against, which may be an empty one.
func (u *update) baseline() earlierCache {
	if len(u.earlier) == 0 {
		return earlierCache{Cache: &config.Cache{BuiltFrom: &config.Contents{}}}
	}
	return u.earlier[0]
}

// reuseEarlier takes the manifests that were given, and what is still good from the
// earlier caches. It returns the other packages by repository.
func (u *update) reuseEarlier() map[*config.Repository][]string {
	needed := map[*config.Repository][]string{}
	for pkg, repository := range u.distribution.Contents.Packages {
		if repository.Release.Version == "" {
			continue
		}
		if given := u.opts.Manifests[pkg]; given != nil {
			text, err := checkedText(given, pkg, repository.Release)
			u.record(repository.Name, []result{{pkg: pkg, text: text, err: err}})
		} else if text, ok := u.reusable(pkg, repository.Release); ok {
			u.manifests[pkg] = text
		} else {
			needed[repository] = append(needed[repository], pkg)
		}
	}
	return needed
}

func (u *update) reusable(pkg string, release *config.ReleaseEntry) (string, bool) {
	for _, earlier := range u.earlier {
		if earlier.Stale[pkg] != "" || !earlier.hasValid(pkg) {
			continue
		}
		if verify(earlier.Manifests[pkg], pkg, release) == nil {
			return earlier.texts[pkg], true
		}
	}
	return "", false
}

// keepFailedReleases leaves a repository of which nothing could be read at its
// earlier release, so that agents, which read the cache, go on building that. The
// difference from the real distribution is what marks it stale. Where only some
// packages failed, those are left out, which holds them too.
func (u *update) keepFailedReleases(embedded *doc.Node, manifests map[string]string) {
	if len(u.report.Failures) == 0 {
		return
	}
	old := u.baseline()
	before := entriesIn(cachefile.Embedded(old.Source).Items)
	now := entriesIn(embedded.Items)

	for _, failure := range u.report.Failures {
		name := failure.Repository
		if !u.canKeepEarlierRelease(name) {
			continue
		}

		// The entry is changed in place, since it is part of embedded.
		entry := now[name]
		*entry = *entry.With("release", before.release(name))

		for _, pkg := range u.distribution.Contents.Repository(name).Release.Packages {
			delete(manifests, pkg)
		}
		for _, pkg := range old.BuiltFrom.Repository(name).Release.Packages {
			if old.hasValid(pkg) {
				manifests[pkg] = old.texts[pkg]
			}
		}
	}
}

func (u *update) canKeepEarlierRelease(repository string) bool {
	old := u.baseline()
	earlier := old.BuiltFrom.Repository(repository)
	if earlier == nil || earlier.Release == nil {
		return false
	}

	isNewlyRead := func(pkg string) bool {
		return u.manifests[pkg] != "" && (old.Stale[pkg] != "" || !old.hasValid(pkg))
	}
	if slices.ContainsFunc(u.distribution.Contents.Repository(repository).Release.Packages, isNewlyRead) {
		return false
	}

	hasMoved := func(pkg string) bool {
		owner := u.distribution.Contents.Packages[pkg]
		return owner != nil && owner.Name != repository
	}
	packages := earlier.Release.Packages
	return slices.ContainsFunc(packages, old.hasValid) && !slices.ContainsFunc(packages, hasMoved)
}
