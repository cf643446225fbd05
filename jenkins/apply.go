package jenkins

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hashicorp/go-multierror"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/graph"
)

// order puts each job after its upstream jobs, and the views after the jobs.
func (c *Comparison) order() {
	byName := map[string]*Change{}
	var names []string
	for _, change := range c.Changes {
		if change.job != nil {
			byName[change.job.Name], names = change, append(names, change.job.Name)
		}
	}
	g := graph.New(names)
	var edges []graph.Edge
	for id := range graph.ID(g.Len()) {
		for _, name := range byName[g.Name(id)].job.Upstream {
			if to, ok := g.ID(name); ok {
				edges = append(edges, graph.Edge{From: id, To: to})
			}
		}
	}
	// Jobs that run by themselves come late, so as not to act on half a farm.
	// So do views, and ci jobs that trigger each other and have no order.
	rank := make(map[*Change]int, len(names))
	for i, id := range g.WithEdges(edges).Order() {
		if change := byName[g.Name(id)]; change.job.Kind != config.Manage {
			rank[change] = i - len(names)
		}
	}
	slices.SortStableFunc(c.Changes, func(a, b *Change) int { return rank[a] - rank[b] })
}

// Apply carries out the changes and sets their outcomes. A failed change does
// not stop the others; the error lists them all. progress, if not nil, is called
// after each change, from one goroutine at a time.
func (c *Comparison) Apply(ctx context.Context, progress func(*Change)) error {
	if err := c.Refused(); err != nil {
		return err
	}
	created := map[string]chan struct{}{}
	tasks := make([]func(context.Context) error, len(c.Changes))
	for i, change := range c.Changes {
		var upstream []chan struct{}
		finished := make(chan struct{})
		if change.job != nil {
			for _, name := range change.job.Upstream {
				if earlier := created[name]; earlier != nil {
					upstream = append(upstream, earlier)
				}
			}
			if change.Action == Create {
				created[change.Name] = finished
			}
		}
		tasks[i] = func(ctx context.Context) error {
			defer close(finished)
			for _, earlier := range upstream {
				<-earlier
			}
			return c.carryOut(ctx, change)
		}
	}
	var failures *multierror.Error
	stopped := runAll(ctx, c.opts.Parallel, tasks, func(i int, err error) {
		change := c.Changes[i]
		switch change.Outcome = Done; {
		case errors.Is(err, errBuilding):
			change.Outcome, change.Error = Skipped, err.Error()
		case err != nil:
			change.Outcome, change.Error = Failed, err.Error()
			failures = multierror.Append(failures, fmt.Errorf("%s %s %s: %w", change.Action, change.Object, change.Name, err))
		}
		if progress != nil {
			progress(change)
		}
	})
	return multierror.Append(failures, stopped).ErrorOrNil()
}
