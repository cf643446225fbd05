// Package sync compares a plan with the package repositories.
//
// A farm's packages pass through stages: building, testing and main. For each
// package and stage, one value says which version an installer would take, and
// whether the plan wants it: its standing. Two standings give what a sync would do.
//
// The status ([Survey]), the sync decision ([Check], [CheckUnattended]), the release
// manager's report ([WriteReview]) and the builds to start ([ReadBacklog]) are all
// derived from those, so they cannot disagree.
package sync

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/hashicorp/go-multierror"
	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

const (
	parallelReads = 8
	// readingTime bounds all of a run's downloads, since a sync job holds the repository host's only executor.
	readingTime = 10 * time.Minute
)

var errReadingTime = errors.New("the repositories take longer than the limit of 10 minutes")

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
	// isForeign says that the repository need not be laid out as a farm's.
	isForeign bool
}

// reading is what came of reading a place.
type reading struct {
	index *index.Index
	err   error
}

type readings map[place]*reading

// readAll reads each place on the routes once, concurrently.
func readAll(ctx context.Context, routes []*route) readings {
	ctx, cancel := context.WithTimeoutCause(ctx, readingTime, errReadingTime)
	defer cancel()

	fetcher := fetch.New()
	var readers errgroup.Group
	readers.SetLimit(parallelReads)

	all := readings{}
	for _, q := range requestsOf(routes) {
		if all[q.place] != nil {
			continue
		}
		result := &reading{}
		all[q.place] = result
		readers.Go(func() error {
			result.index, result.err = q.read(ctx, fetcher)
			return nil
		})
	}
	_ = readers.Wait() // each error is in its reading
	return all
}

func requestsOf(routes []*route) []request {
	var all []request
	for _, r := range routes {
		all = append(all, r.requests()...)
	}
	return all
}

func (p place) read(ctx context.Context, fetcher *fetch.Fetcher) (*index.Index, error) {
	if p.url == "" {
		return nil, fmt.Errorf("%s has no target repository; pass --repository-url", p.target)
	}
	if p.isForeign {
		return index.ReadAny(ctx, fetcher, p.url, p.target)
	}
	return index.Read(ctx, fetcher, p.url, p.target)
}

// indexOf returns nil for what was not asked for, or could not be read.
func (r readings) indexOf(q request) *index.Index {
	if q.need == unread {
		return nil
	}
	return r[q.place].index
}

// lacks reports whether a request failed only because the repository has no such index.
func (r readings) lacks(q request) bool {
	if q.need == unread {
		return false
	}
	err := r[q.place].err
	return errors.Is(err, index.ErrNoIndex) || (q.mayBeWithheld && fetch.IsWithheld(err))
}

func (r readings) canDoWithout(q request) bool {
	// S3 refuses access to what it does not have, and many repositories have no source packages.
	mayLackSources := q.target.Arch == "" && fetch.MayBeAbsent(r[q.place].err)
	return q.need == ifReadable || (q.need == ifThere && (r.lacks(q) || mayLackSources))
}

// failures returns the errors that the requests cannot do with, each once. Several may fail on one Release file.
func (r readings) failures(requests []request) error {
	var all *multierror.Error
	seen := map[string]bool{}
	for _, q := range requests {
		err := r[q.place].err
		if err != nil && !r.canDoWithout(q) && !seen[err.Error()] {
			seen[err.Error()] = true
			all = multierror.Append(all, err)
		}
	}
	return all.ErrorOrNil()
}

// warnings returns the faults of a route's repositories that stopped nothing.
// It leaves out those in seen, and adds to that.
func (r readings) warnings(of *route, seen map[string]bool) []diag.Diagnostic {
	var list diag.List
	warn := func(code, message string) {
		if !seen[message] {
			seen[message] = true
			list.Warnf(code, of.selection.On.Pos, "%s", message)
		}
	}

	for _, q := range of.requests() {
		result := r[q.place]
		for _, w := range result.index.Warnings() {
			warn(w.Code, w.Message)
		}
		if result.err != nil && q.need == ifReadable && !r.lacks(q) {
			warn("stage-unreadable", "the answer does without an index: "+result.err.Error())
		}
	}
	return list.Warnings()
}
