package jenkins

import (
	"context"

	"github.com/rosfarm/rosfarm/planner"
)

// retire adds the changes for what is ours and no longer planned, and checks the limits.
func (c *Comparison) retire(ctx context.Context, have *inventory) error {
	jobs, owned := c.retirements(have.jobs)
	jobs, err := c.spareBuilding(ctx, jobs)
	if err != nil {
		return err
	}
	c.Changes = append(c.Changes, jobs...)
	c.checkRetiring(jobs, owned)
	c.checkDisabling(have)

	views, _ := c.retirements(have.views)
	c.Changes = append(c.Changes, views...)
	return nil
}

// retirements returns the changes that the obsolete ones among some jobs or views
// need. It also returns those that are this farm's, obsolete or not.
func (c *Comparison) retirements(all []*present) (changes []*Change, owned ownedJobs) {
	plan := c.run.plan
	owned = make(ownedJobs, len(all))
	for _, p := range all {
		if !p.marked || !plan.Farm.Settings.AnswersTo(p.marker.Farm) {
			continue
		}

		standing, why := c.standing(p)
		if plan.Owns(p.marker.Owner, standing == planner.Wanted) {
			owned[p.name] = p.marker.Owner
		}
		if standing == planner.Obsolete {
			c.retires = true
		}

		d := decideUnplanned(c.run, p, standing, why)
		if d.change != nil {
			changes = append(changes, d.change)
		} else {
			c.record(d)
		}
	}
	return changes, owned
}

// standing asks the plan about a job or view that is on this controller.
func (c *Comparison) standing(p *present) (planner.Standing, string) {
	if p.object == View {
		return c.run.plan.ViewStanding(c.opts.Controller, p.name, p.marker.Owner)
	}
	return c.run.plan.JobStanding(c.opts.Controller, p.name, p.marker.Owner)
}

// spareBuilding returns the retirements of those jobs that are there and idle.
func (c *Comparison) spareBuilding(ctx context.Context, retirements []*Change) ([]*Change, error) {
	if len(retirements) == 0 {
		return nil, nil
	}
	jobs, err := c.client.Activity(ctx)
	if err != nil {
		return nil, err
	}

	var idle []*Change
	for _, change := range retirements {
		job := jobs.Find(change.Name)
		switch {
		case job == nil:
			// Someone has deleted it since the first listing.
		case job.Building():
			c.record(leave(Job, change.Name, "obsolete, but building"))
		default:
			idle = append(idle, change)
		}
	}
	return idle, nil
}
