package jenkins

import (
	"cmp"
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

const defaultParallel = 8

// Compare finds the changes that would bring a controller in line with a plan.
// It only reads, and with nothing to change it makes one request.
func Compare(
	ctx context.Context, client *Client, plan *planner.Plan, r *templates.Renderer, opts Options,
) (*Comparison, error) {
	if err := r.CheckURLs(ctx, plan); err != nil {
		return nil, err
	}
	return compare(ctx, runOf(plan, nil, opts), client, r, opts)
}

// compare is Compare for any run.
func compare(
	ctx context.Context, r *run, client *Client, renderer *templates.Renderer, opts Options,
) (*Comparison, error) {
	opts.Parallel = cmp.Or(opts.Parallel, defaultParallel)
	c := &Comparison{
		URL:      client.URL(),
		Changes:  []*Change{},
		Left:     []Left{},
		client:   client.wire,
		run:      r,
		renderer: renderer,
		opts:     opts,
	}

	have, jobs, err := c.listAndRender(ctx)
	if err != nil {
		return nil, err
	}
	views, err := c.wantedViews()
	if err != nil {
		return nil, err
	}

	for _, w := range jobs {
		c.record(decide(r, w, have.job(w.job.Name)))
	}
	for _, w := range views {
		c.record(decide(r, w, have.view(w.view.Name)))
	}
	if err := c.suspectCallers(have); err != nil {
		return nil, err
	}
	if err := c.inspect(ctx); err != nil {
		return nil, err
	}
	c.order()

	if err := c.retire(ctx, have); err != nil {
		return nil, err
	}
	shapes, err := c.findShapes()
	if err != nil {
		return nil, err
	}
	return c, c.checkPlugins(ctx, shapes)
}

// record adds a decision to the comparison. A change without an action stays for inspect to look at.
func (c *Comparison) record(d decision) {
	if d.left != nil {
		c.Left = append(c.Left, *d.left)
	}
	if d.change != nil {
		c.Changes = append(c.Changes, d.change)
	}
}

// listAndRender returns what the controller has, and the jobs that it should have.
// It renders the jobs while it waits for the listing.
func (c *Comparison) listAndRender(ctx context.Context) (*inventory, []wanted, error) {
	var planned []*planner.Job
	for _, job := range c.run.plan.Jobs {
		if job.BelongsOn(c.opts.Controller) {
			planned = append(planned, job)
		}
	}
	both, ctx := errgroup.WithContext(ctx)

	var have *inventory
	both.Go(func() (err error) {
		have, err = readInventory(ctx, c.client, c.run.plan, planned)
		return err
	})

	jobs := make([]wanted, len(planned))
	both.Go(func() error {
		return c.renderer.Each(ctx, planned, func(i int, doc templates.Document) error {
			jobs[i] = wanted{job: planned[i], marker: doc.Marker}
			return nil
		})
	})

	if err := both.Wait(); err != nil {
		return nil, nil, err
	}
	noteReleases(jobs, have)
	return have, jobs, nil
}

// noteReleases marks all jobs of the packages whose source job was written for another release than the plan's.
func noteReleases(jobs []wanted, have *inventory) {
	type packageKey struct{ distro, name string }
	keyOf := func(w wanted) packageKey { return packageKey{distro: w.job.Distro, name: w.job.Package} }

	released := map[packageKey]bool{}
	for _, w := range jobs {
		if w.marker.Release == "" {
			continue
		}
		p := have.job(w.job.Name)
		if p != nil && p.marker.Release != "" && p.marker.Release != w.marker.Release {
			released[keyOf(w)] = true
		}
	}
	for i := range jobs {
		jobs[i].released = released[keyOf(jobs[i])]
	}
}

// wantedViews returns the views that the controller should have.
func (c *Comparison) wantedViews() ([]wanted, error) {
	var views []wanted
	for _, view := range c.run.plan.Views {
		if !view.BelongsOn(c.opts.Controller) {
			continue
		}
		doc, err := c.renderer.View(c.run.plan.Farm, view)
		if err != nil {
			return nil, err
		}
		views = append(views, wanted{view: view, marker: doc.Marker})
	}
	return views, nil
}
