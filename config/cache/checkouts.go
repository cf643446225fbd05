package cache

// This file decides which source repositories the new cache has manifests of.

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
)

// checkoutsIn returns a cache's source manifests, by repository.
func checkoutsIn(c *config.Cache) map[string]*doc.Node {
	found := map[string]*doc.Node{}
	for name, packages := range c.Source.Get("source_repo_package_xmls").Pairs {
		found[name.Text] = packages
	}
	return found
}

// keepCheckouts takes over the source manifests of the entries that are still as they were.
func (u *update) keepCheckouts() {
	for _, earlier := range slices.Backward(u.earlier) {
		for name, packages := range earlier.checkouts {
			was := earlier.BuiltFrom.Repository(name)
			now := u.distribution.Contents.Repository(name)
			if hasSource(was) && hasSource(now) && was.Source.Checkout == now.Source.Checkout {
				u.checkouts[name] = packages
			}
		}
	}
}

func hasSource(r *config.Repository) bool { return r != nil && r.Source != nil }

// sourceRepositories returns those whose manifests are to be refreshed.
func (u *update) sourceRepositories() []*config.Repository {
	if !u.opts.Source {
		return nil
	}
	lacksSource := func(r *config.Repository) bool { return !hasSource(r) }
	return slices.DeleteFunc(slices.Clone(u.distribution.Contents.Repositories), lacksSource)
}

// checkoutReading brings a repository's source manifests up to date. One that fails
// keeps what keepCheckouts gave it, unless its branch is gone.
func (u *update) checkoutReading(r *config.Repository, written entries) reading {
	entry := r.Source.Checkout
	entry.URL = withSecrets(entry.URL, written[r.Name].Get("source"))

	var earlier []*doc.Node
	for _, c := range u.earlier {
		if packages := c.checkouts[r.Name]; packages != nil {
			earlier = append(earlier, packages)
		}
	}

	return func(ctx context.Context) (record func()) {
		found, err := readCheckout(ctx, entry, earlier)
		if err == nil {
			return func() { u.checkouts[r.Name] = found.node() }
		}
		return func() { u.recordSourceFailure(r.Name, err) }
	}
}

func (u *update) recordSourceFailure(repository string, err error) {
	if errors.Is(err, gitrepo.ErrNoRevision) {
		delete(u.checkouts, repository)
	}
	u.report.SourceFailures = append(u.report.SourceFailures, SourceFailure{
		Repository: repository,
		Error:      fetch.RedactMessage(err.Error()),
		Kept:       u.checkouts[repository] != nil,
	})
}

// warnOfSourceFailures makes no errors of them. A large distribution always has a
// broken source entry, and that must not hold back its releases.
func (u *update) warnOfSourceFailures() {
	failures := u.report.SourceFailures
	slices.SortFunc(failures, func(a, b SourceFailure) int { return cmp.Compare(a.Repository, b.Repository) })
	for _, failure := range failures {
		outcome := "are left out"
		if failure.Kept {
			outcome = "stay as they were"
		}
		pos := u.distribution.Contents.Repository(failure.Repository).Pos
		u.warnf("%s: the source manifests of %s %s: %s", pos, failure.Repository, outcome, failure.Error)
	}
}

func (u *update) checkoutChanges() []Change {
	before := u.baseline().checkouts
	var changes []Change
	for _, name := range keysOfBoth(before, u.checkouts) {
		was := before[name]
		now := u.checkouts[name]
		if was != nil && now != nil && isSameCheckout(was, now) {
			continue
		}
		changes = append(changes, Change{
			Name:   name,
			Change: verb(was != nil, now != nil),
			Old:    was.TextOf(refKey),
			New:    now.TextOf(refKey),
		})
	}
	return changes
}

// isSameCheckout takes no account of how Python has written the same manifests.
func isSameCheckout(was, now *doc.Node) bool {
	if doc.Digest(was) == doc.Digest(now) {
		return true
	}
	rewritten, ok := parseCheckout(was)
	return ok && doc.Digest(rewritten.node()) == doc.Digest(now)
}
