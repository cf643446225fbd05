package jenkins

import (
	"cmp"
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/jenkins/internal/api"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

const (
	defaultParallel = 8
	freestyleClass  = "hudson.model.FreeStyleProject"
)

// Compare finds the changes that would bring a controller in line with a plan.
// It only reads, and with nothing to change it makes one request.
func Compare(
	ctx context.Context, client *Client, plan *planner.Plan, r *templates.Renderer, opts Options,
) (*Comparison, error) {
	if err := r.CheckURLs(ctx, plan); err != nil {
		return nil, err
	}

	opts.Parallel = cmp.Or(opts.Parallel, defaultParallel)
	c := &Comparison{
		URL:      client.URL(),
		Changes:  []*Change{},
		Left:     []Left{},
		client:   client.wire,
		plan:     plan,
		renderer: r,
		opts:     opts,
	}

	jobs := c.plannedJobs()
	present, markers, err := c.listAndRender(ctx, jobs)
	if err != nil {
		return nil, err
	}

	presentJobs := api.IndexJobs(present.Jobs)
	if err := c.stampUploads(ctx, jobs, presentJobs); err != nil {
		return nil, err
	}
	c.wantJobs(jobs, markers, presentJobs)
	c.excuseLeftovers(presentJobs)
	if err := c.wantViews(present.Views); err != nil {
		return nil, err
	}
	if err := c.inspect(ctx); err != nil {
		return nil, err
	}
	c.restrainOutlivedJob(presentJobs)
	c.order()

	if err := c.retire(ctx, present); err != nil {
		return nil, err
	}
	return c, c.checkPlugins(ctx)
}

// plannedJobs returns the plan's jobs that belong on this controller.
func (c *Comparison) plannedJobs() []*planner.Job {
	var jobs []*planner.Job
	for _, job := range c.plan.Jobs {
		if job.BelongsOn(c.opts.Controller) {
			jobs = append(jobs, job)
		}
	}
	return jobs
}

// listAndRender returns what the controller has, and the marker that each of the
// jobs should have. It renders the jobs while it waits for the listing.
func (c *Comparison) listAndRender(
	ctx context.Context, jobs []*planner.Job,
) (api.Listing, []templates.Marker, error) {
	both, ctx := errgroup.WithContext(ctx)

	var present api.Listing
	both.Go(func() (err error) {
		present, err = c.client.List(ctx, "jobs[name,description,disabled],views[name,description]")
		return err
	})

	markers := make([]templates.Marker, len(jobs))
	both.Go(func() error {
		return c.renderer.Each(ctx, jobs, func(i int, doc templates.Document) error {
			markers[i] = doc.Marker
			return nil
		})
	})

	err := both.Wait()
	return present, markers, err
}

func (c *Comparison) wantJobs(jobs []*planner.Job, markers []templates.Marker, present api.JobIndex) {
	c.released = newReleases(markers, present)
	for i, job := range jobs {
		if job.Unsure != "" && present.Find(job.Name) == nil {
			c.leave(Job, job.Name, "not created: it "+job.Unsure)
			continue
		}
		change := &Change{Object: Job, Name: job.Name, Outcome: Pending, job: job}
		c.want(change, markers[i], present.Find(job.Name))
	}
}

func (c *Comparison) wantViews(present []api.Item) error {
	for _, view := range c.plan.Views {
		if !view.BelongsOn(c.opts.Controller) {
			continue
		}
		doc, err := c.renderer.View(c.plan.Farm, view)
		if err != nil {
			return err
		}
		change := &Change{Object: View, Name: view.Name, Outcome: Pending, view: view}
		c.want(change, doc.Marker, findView(present, view.Name))
	}
	return nil
}

// findView returns nil if there is no such view. Unlike a job's, a view's name is case-sensitive.
func findView(views []api.Item, name string) *api.Item {
	for i := range views {
		if views[i].Name == name {
			return &views[i]
		}
	}
	return nil
}

// want decides what one planned job or view needs. present is nil if the
// controller has nothing of its name. With Verify, one that seems to need nothing
// is listed too, as a change without an action, for inspect to look at.
func (c *Comparison) want(change *Change, wanted templates.Marker, present *api.Item) {
	if present == nil {
		change.decide(Create, "not on the controller")
		change.rewrite = true
		c.Changes = append(c.Changes, change)
		return
	}

	if !c.mayChange(change.Object, present, wanted.Owner) {
		return
	}

	marker, marked := templates.ParseMarker(present.Name, present.Description)
	if !c.notesReleases() {
		marker.Release = wanted.Release
	}
	change.Name = present.Name
	change.class = present.Class
	change.adopted = !marked
	change.sameMarker = marker == wanted
	change.rewrite = !change.sameMarker
	if !c.respectDisabled(change, present) {
		return
	}
	change.chooseAction(present)
	if change.Action == Update && marker.Hash == wanted.Hash && marker.Release != wanted.Release {
		change.Reason = "it notes its package's release"
	}

	if change.Action == "" && !c.opts.Verify {
		c.Unchanged++
		return
	}
	c.Changes = append(c.Changes, change)
}

// chooseAction decides what to do to something that is there and ours to change.
// It leaves the action empty if the listing shows nothing to do.
func (change *Change) chooseAction(present *api.Item) {
	wantDisabled := change.wantsDisabled()
	mustDisable := wantDisabled && !present.Disabled
	mustEnable := !wantDisabled && present.Disabled

	// A pull request trigger starts only when an enabled job is loaded, which /enable does not do.
	if mustEnable && change.job != nil && change.job.Type.Traits().PullRequests {
		change.rewrite = true
	}

	switch {
	case change.adopted && !byRosBuildfarm(present.Description):
		change.decide(Update, "reclaimed")
	case change.adopted:
		change.decide(Update, "adopted from ros_buildfarm")
	case mustDisable:
		change.decide(Disable, change.job.Reason)
	case mustEnable && change.sameMarker:
		change.decide(Enable, "disabled on the controller, but not in the plan")
	case mustEnable:
		change.decide(Enable, "the plan builds it")
	case change.rewrite:
		change.decide(Update, "its definition changed")
	}
}

func (change *Change) decide(action Action, reason string) {
	change.Action = action
	change.Reason = reason
}
