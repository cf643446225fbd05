package cache

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/hashicorp/go-multierror"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/cachefile"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// Options adjust [Update].
type Options struct {
	// From is the earlier cache. If empty, the published one and the one in the output folder are used.
	From string
	// Clean uses no earlier cache.
	Clean bool
	// Manifests holds package.xml files by package. They are checked like any other, and not fetched.
	Manifests map[string][]byte
	// KeepGoing writes the cache even if some packages fail.
	KeepGoing bool
	// Source also refreshes the manifests of the source entries. One that fails is only a warning.
	Source bool
	// Parallel bounds the repositories that are read at once; 0 means 8.
	Parallel int
	// Progress, if not nil, is called after each repository, by one goroutine at a time.
	Progress func(total int)
}

// update is a cache in the making.
type update struct {
	distribution *config.Distribution
	opts         Options
	report       *Report
	// earlier lists the caches to draw on, the one to compare with first.
	earlier []earlierCache
	// manifests maps the packages that are done to the text of their package.xml.
	manifests map[string]string
	// checkouts holds the source manifests, by repository.
	checkouts map[string]*doc.Node
	// fetched lists, by repository, those of the manifests that no earlier cache had.
	fetched map[string][]string
	// unreachable counts the release repositories that could not be opened.
	unreachable int
	// lostEarlier says that an earlier cache is damaged, and that there is no other.
	lostEarlier bool
}

func newUpdate(d *config.Distribution, dir string, opts Options) *update {
	return &update{
		distribution: d,
		opts:         opts,
		manifests:    map[string]string{},
		checkouts:    map[string]*doc.Node{},
		fetched:      map[string][]string{},
		report: &Report{
			Distro:       d.Name,
			File:         filepath.Join(dir, cachefile.Name(d.Name)),
			Packages:     []Change{},
			Repositories: []Change{},
			Failures:     []Failure{},
		},
	}
}

// Update writes a distribution's cache to dir, replacing the file in one step.
// If packages fail, the error lists them, and the report is returned too.
func Update(ctx context.Context, d *config.Distribution, dir string, opts Options) (*Report, error) {
	u := newUpdate(d, dir, opts)
	if err := u.loadEarlier(ctx); err != nil {
		return nil, err
	}

	needed := u.reuseEarlier()
	u.keepCheckouts()
	if err := u.fetchAll(ctx, needed); err != nil {
		return nil, err
	}
	if err := u.fit(); err != nil {
		return nil, err
	}
	u.warnOfSourceFailures()

	failures := u.failures()
	if failures != nil && !opts.KeepGoing {
		return u.report, failures
	}

	contents := u.assemble()
	if err := u.checkWorthWriting(contents); err != nil {
		u.report.refused = true
		return u.report, multierror.Append(failures, err)
	}
	u.compare(contents)
	err := u.publish(ctx, contents)
	return u.report, multierror.Append(failures, err).ErrorOrNil()
}

// checkWorthWriting refuses a cache that shows an outage more than the distribution.
func (u *update) checkWorthWriting(contents cachefile.Contents) error {
	switch {
	case u.lostEarlier && u.unreachable > 0:
		return fmt.Errorf("the cache of %s is not written: the earlier one is damaged, and %s could not be reached "+
			"to make up for it; try again later, or pass --clean to go on without them",
			u.distribution.Name, count(u.unreachable, "repository", "repositories"))
	case len(u.report.Failures) > 0 && len(contents.Manifests) == 0:
		return fmt.Errorf("the cache of %s is not written, since it would hold no manifest", u.distribution.Name)
	}
	return nil
}

// failures returns an error for each failed package, placed at its repository's entry, or nil.
func (u *update) failures() *multierror.Error {
	slices.SortFunc(u.report.Failures, func(a, b Failure) int { return cmp.Compare(a.Package, b.Package) })

	var failures *multierror.Error
	for _, failure := range u.report.Failures {
		failures = multierror.Append(failures, diag.Diagnostic{
			Severity: diag.Error,
			Pos:      u.distribution.Contents.Repository(failure.Repository).Pos,
			Message:  failure.Package + ": " + failure.Error,
		})
	}
	return failures
}

// assemble returns the cache as it stands, and changes nothing.
func (u *update) assemble() cachefile.Contents {
	// The hash is that of the real distribution, before failed releases are put back.
	embedded := cachefile.Embed(sources(u.distribution))
	hash := doc.Digest(embedded)
	manifests := maps.Clone(u.manifests)
	u.keepFailedReleases(embedded, manifests)

	checkouts := embedded.New(doc.Mapping)
	for repository, packages := range u.checkouts {
		checkouts.Add(repository, packages)
	}
	return cachefile.Contents{
		Distro:       u.distribution.Name,
		Hash:         hash,
		Distribution: embedded,
		Manifests:    manifests,
		Sources:      checkouts,
	}
}
