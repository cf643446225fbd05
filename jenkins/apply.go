package jenkins

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hashicorp/go-multierror"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/jenkins/internal/api"
)

// order puts each job after its upstream jobs, but first the repairs that creations wait for.
// The rest comes last, in the order that it had: management jobs, which run by themselves and
// should not act on half a farm; views; and ci jobs that trigger each other and so have no order.
func (c *Comparison) order() {
	place := make(map[*Change]int, len(c.Changes))
	for i, change := range upstreamFirst(c.Changes) {
		if change.job.Kind != config.Manage {
			place[change] = i
		}
	}

	last := len(c.Changes)
	placeOf := func(change *Change) int {
		if change.goesFirst() {
			return -1
		}
		if i, ok := place[change]; ok {
			return i
		}
		return last
	}
	slices.SortStableFunc(c.Changes, func(a, b *Change) int {
		return cmp.Compare(placeOf(a), placeOf(b))
	})
}

// upstreamFirst returns the changes to jobs, each after those to its upstream
// jobs. It leaves out the jobs that a cycle keeps from having a place.
func upstreamFirst(changes []*Change) []*Change {
	byName := map[string]*Change{}
	var names []string
	for _, change := range changes {
		if change.job != nil {
			byName[change.job.Name] = change
			names = append(names, change.job.Name)
		}
	}

	jobs := graph.New(names)
	var edges []graph.Edge
	for id := range graph.ID(jobs.Len()) {
		job := byName[jobs.Name(id)].job
		for _, name := range job.Upstream {
			if upstream, ok := jobs.ID(name); ok {
				edges = append(edges, graph.Edge{From: id, To: upstream})
			}
		}
	}

	var ordered []*Change
	for _, id := range jobs.WithEdges(edges).Order() {
		ordered = append(ordered, byName[jobs.Name(id)])
	}
	return ordered
}

// Apply carries out the changes and sets their outcomes. A failed change does
// not stop the others; the error lists them all. progress, if not nil, is called
// after each change, from one goroutine at a time.
//
// It reads back the first job of each shape. If that has lost a step, trigger, wrapper,
// publisher or checkout, it fails and the others are skipped. A lost field gives
// a warning, and a repair that would only restore such fields leaves the list.
//
// Apply takes no lock; [ApplyFarm] does.
func (c *Comparison) Apply(ctx context.Context, progress func(*Change)) error {
	if err := c.Refused(); err != nil {
		return err
	}

	var failures *multierror.Error
	record := func(i int, err error) {
		change := c.Changes[i]
		change.settle(err)
		if change.Outcome == Failed {
			failure := fmt.Errorf("%s %s %s: %w", change.Action, change.Object, change.Name, err)
			failures = multierror.Append(failures, failure)
		}
		if progress != nil {
			progress(change)
		}
	}

	attempts, trials := attemptsFor(c.Changes)
	var tasks []api.Task
	for _, a := range attempts {
		tasks = append(tasks, func(ctx context.Context) error { return c.pursue(ctx, a) })
	}
	stopped := api.RunAll(ctx, c.opts.Parallel, tasks, record)

	c.Warnings = warningsOf(trials)
	c.dropNeedless()
	return multierror.Append(failures, stopped).ErrorOrNil()
}

// settle sets the outcome of a change from the error of carrying it out.
func (change *Change) settle(err error) {
	switch {
	case err == nil:
		change.Outcome = Done
	case errors.Is(err, errNeedless):
		change.Outcome = Skipped
		change.Action = ""
	case errors.Is(err, errBuilding), errors.Is(err, errHeldBack):
		change.Outcome = Skipped
		change.Error = err.Error()
	default:
		change.Outcome = Failed
		change.Error = err.Error()
	}
}
