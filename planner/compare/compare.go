// Package compare holds distributions against each other. It needs no build file.
//
// [Versions] lists each package with its version and branch in each distribution,
// and marks the differences that often are mistakes. [Blocked] lists what an older
// distribution has released and a newer one still lacks, and what waits for what.
//
// Versions, branches and URLs come from the distribution files. Maintainers and
// dependencies come from the caches, which [Distro.ReadCache] reads on demand.
package compare

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/hashicorp/go-multierror"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/manifest"
)

// Distro is a distribution with those of its manifests that have been read.
type Distro struct {
	*config.Distribution
	// manifests is nil without a cache.
	manifests map[string]*manifest.Manifest
}

// Load reads the named distributions without their caches, and returns them in the
// order of the names. index is a farm's index or a rosdistro index.
func Load(ctx context.Context, index string, names []string) ([]*Distro, []diag.Diagnostic, error) {
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			return nil, nil, fmt.Errorf("%s is named twice; name different distributions", name)
		}
	}

	farm, err := config.Load(ctx, index, config.Options{
		Distros:       names,
		AllDistros:    true,
		AnyFile:       true,
		SkipCaches:    true,
		SkipBuilds:    true,
		SkipTemplates: true,
		NoJobs:        true,
	})
	if err != nil {
		return nil, farm.Warnings, err
	}
	if err := farm.CheckDistros(names); err != nil {
		return nil, farm.Warnings, err
	}

	distros := make([]*Distro, len(names))
	for _, d := range farm.Distributions {
		if i := slices.Index(names, d.Name); i >= 0 {
			distros[i] = &Distro{Distribution: d}
		}
	}
	return distros, farm.Warnings, nil
}

// ReadCache reads the distribution's manifests. It is no error if there is no cache,
// and a manifest that cannot be parsed counts as missing.
func (d *Distro) ReadCache(ctx context.Context) error {
	if d.CacheLocation == nil {
		return nil
	}
	cache, err := config.LoadCache(ctx, *d.CacheLocation, d.Distribution)
	if cache != nil {
		d.manifests = cache.Manifests
	}
	return err
}

// ReadCaches reads several caches at once. The errors are in the order of the distributions.
func ReadCaches(ctx context.Context, distros []*Distro) error {
	problems := make([]error, len(distros))
	var reading sync.WaitGroup
	for i, d := range distros {
		reading.Go(func() { problems[i] = d.ReadCache(ctx) })
	}
	reading.Wait()
	return multierror.Append(nil, problems...).ErrorOrNil()
}

// whyNoCache explains why ReadCache found nothing.
func (d *Distro) whyNoCache() string {
	if d.CacheLocation == nil {
		return "the index names no distribution_cache"
	}
	return fmt.Sprintf("%s does not exist", d.CacheLocation)
}

// maintainers returns the maintainers in the manifests of some packages.
func (d *Distro) maintainers(packages ...string) []manifest.Person {
	var people []manifest.Person
	for _, name := range packages {
		if m := d.manifests[name]; m != nil {
			people = append(people, m.People...)
		}
	}
	return people
}

// distinct sorts people by name. Of several with one name it keeps the first.
func distinct(people []manifest.Person) []manifest.Person {
	slices.SortStableFunc(people, func(a, b manifest.Person) int { return cmp.Compare(a.Name, b.Name) })
	return slices.CompactFunc(people, func(a, b manifest.Person) bool { return a.Name == b.Name })
}

// releasedVersion returns the version of a repository, which may be nil, or "".
func releasedVersion(r *config.Repository) string {
	if r == nil || r.Release == nil {
		return ""
	}
	return r.Release.Version
}

// upstream returns where a repository is developed, as far as its entry says.
func upstream(r *config.Repository) config.Checkout {
	switch {
	case r == nil:
		return config.Checkout{}
	case r.Source != nil:
		return r.Source.Checkout
	case r.Doc != nil:
		return r.Doc.Checkout
	}
	return config.Checkout{}
}
