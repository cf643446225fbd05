// Package sync compares a plan with the package repositories.
//
// A farm's packages pass through stages: building, testing and main. [Survey]
// reads each release target's index in those repositories and gives every
// package a [State]. A package that is absent from the building repository is
// either missing by its own fault, or blocked by a missing dependency.
//
// The sync decision ([Check]), the status page ([WriteHTML]) and the list of
// builds to start ([Unbuilt]) all come from that one comparison, and count just
// the packages that the plan has for the target.
package sync

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"strings"

	"github.com/hashicorp/go-multierror"
	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner"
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
}

// stages returns a target's repositories, the building one first, or nil to leave the target out.
func (o Options) stages(farm *config.Farm, s *planner.Selection) []string {
	urls := farm.Stages(s.On.TargetRepository, o.List)
	if urls == nil && o.List != "" {
		return nil
	} else if urls == nil {
		urls = []string{s.On.TargetRepository}
	}
	if urls[0] = cmp.Or(o.RepositoryURL, urls[0]); o.Against != "" {
		urls = append([]string{urls[0], o.Against}, urls[min(2, len(urls)):]...)
	}
	return urls
}

func stageName(url string) string { return path.Base(strings.TrimRight(fetch.Redact(url), "/")) }

// place is a target's index in one repository.
type place struct {
	url    string
	target config.Target
}

// readAll reads each place once, concurrently, and reports all that fail.
func readAll(ctx context.Context, places []place) (map[place]*index.Index, error) {
	fetcher := fetch.New()
	indexes, errs := make([]*index.Index, len(places)), make([]error, len(places))
	first := map[place]int{}
	var readers errgroup.Group
	readers.SetLimit(parallelReads)
	for i, p := range places {
		if _, ok := first[p]; ok {
			continue
		}
		first[p] = i
		readers.Go(func() error {
			if p.url == "" {
				errs[i] = fmt.Errorf("%s has no target repository; pass --repository-url", p.target)
			} else {
				indexes[i], errs[i] = index.Read(ctx, fetcher, p.url, p.target)
			}
			return nil
		})
	}
	_ = readers.Wait() // the errors are in errs
	read := make(map[place]*index.Index, len(first))
	for p, i := range first {
		read[p] = indexes[i]
	}
	return read, multierror.Append(nil, errs...).ErrorOrNil()
}

// Unbuilt returns the names of the enabled source jobs, and unless sourceOnly of
// the binary jobs, whose package is absent from the building repository or is
// there in another version.
func Unbuilt(ctx context.Context, plan *planner.Plan, opts Options, sourceOnly bool) (map[string]bool, error) {
	selections, err := plan.ReleaseSelections()
	if err != nil {
		return nil, err
	}
	// A selection's places are in the order of a decision's jobs.
	placesOf := func(s *planner.Selection) []place {
		url, binary := cmp.Or(opts.RepositoryURL, s.On.TargetRepository), s.On.Target
		source := place{url, config.Target{OS: binary.OS, Code: binary.Code}}
		if sourceOnly {
			return []place{source}
		}
		return []place{source, {url, binary}}
	}
	var places []place
	for _, s := range selections {
		places = append(places, placesOf(s)...)
	}
	indexes, err := readAll(ctx, places)
	if err != nil {
		return nil, err
	}
	unbuilt := map[string]bool{}
	for _, s := range selections {
		for i, p := range placesOf(s) {
			for _, d := range s.Decisions {
				if _, current := indexes[p].Find(planner.OSPackageName(s.Distribution.Name, d.Name), d.Version); d.Enabled && !current {
					unbuilt[d.Jobs[i]] = true
				}
			}
		}
	}
	return unbuilt, nil
}
