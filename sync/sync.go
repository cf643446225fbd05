// Package sync compares a plan with the package repositories.
//
// A farm's packages pass through stages: building, testing and main. [Survey]
// reads each release target's index in those repositories and gives every
// package a [State]. A package that is absent from the building repository is
// either missing by its own fault, or blocked by a missing dependency.
//
// The sync decision ([Check]), the release manager's report ([WriteReview]), the
// status page ([WriteHTML]) and the list of builds to start ([Unbuilt]) all come
// from that one comparison, and count just the packages that the plan has for the target.
package sync

import (
	"context"
	"fmt"

	"github.com/hashicorp/go-multierror"
	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

const parallelReads = 8

// Options say which repositories to read.
type Options struct {
	// RepositoryURL replaces each target's building repository, and Against the one after it.
	RepositoryURL, Against string
	// List names the entry of status_page_repositories to use, and leaves out
	// the targets that it does not serve. If empty, each target uses the first that does.
	List string

	// Sources makes [Survey] read the source packages too.
	Sources bool
	// AllPackages makes [Survey] list every package of the repositories; see [Target.Others].
	AllPackages bool

	// ToMain makes [Check] test the sync from testing to main. RepositoryURL
	// then replaces testing, and Against replaces main.
	ToMain bool
	// Review makes [Check] read all that [WriteReview] reports on.
	Review bool
}

// place is a target's index in one repository.
type place struct {
	url    string
	target config.Target
}

// sources returns the place of the source packages that belong to p.
func (p place) sources() place {
	return place{url: p.url, target: config.Target{OS: p.target.OS, Code: p.target.Code}}
}

// reading is what came of reading a place.
type reading struct {
	index *index.Index
	err   error
}

type readings map[place]*reading

// readAll reads each place once, concurrently.
func readAll(ctx context.Context, places []place) readings {
	fetcher := fetch.New()
	var readers errgroup.Group
	readers.SetLimit(parallelReads)

	all := readings{}
	for _, p := range places {
		if all[p] != nil {
			continue
		}
		result := &reading{}
		all[p] = result
		readers.Go(func() error {
			result.index, result.err = p.read(ctx, fetcher)
			return nil
		})
	}
	_ = readers.Wait() // each error is in its reading
	return all
}

func (p place) read(ctx context.Context, fetcher *fetch.Fetcher) (*index.Index, error) {
	if p.url == "" {
		return nil, fmt.Errorf("%s has no target repository; pass --repository-url", p.target)
	}
	return index.Read(ctx, fetcher, p.url, p.target)
}

// failures returns the errors of the given places, each once. Several may fail on one Release file.
func (r readings) failures(places []place) error {
	var all *multierror.Error
	seen := map[string]bool{}
	for _, p := range places {
		err := r[p].err
		if err != nil && !seen[err.Error()] {
			seen[err.Error()] = true
			all = multierror.Append(all, err)
		}
	}
	return all.ErrorOrNil()
}
