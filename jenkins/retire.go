package jenkins

import (
	"context"
	"fmt"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

// More retirements than both of these at once are more likely a mistake in the farm's files.
const (
	retireAnyway  = 20
	retirePercent = 10
)

// retire adds the changes for what is ours and no longer planned.
func (c *Comparison) retire(ctx context.Context, present listing) error {
	jobs, ownedJobs := c.retirements(Job, present.Jobs)
	jobs, err := c.spareBuilding(ctx, jobs)
	if err != nil {
		return err
	}
	c.Changes = append(c.Changes, jobs...)
	c.checkLimit(len(jobs), ownedJobs)

	views, _ := c.retirements(View, present.Views)
	c.Changes = append(c.Changes, views...)
	return nil
}

// retirements returns the changes that the obsolete ones among some jobs or views
// need. It also counts how many are this farm's, obsolete or not.
func (c *Comparison) retirements(object Object, present []item) (changes []*Change, owned int) {
	for i := range present {
		it := &present[i]
		marker, marked := templates.ParseMarker(it.Name, it.Description)
		if !marked || marker.Farm != c.plan.Farm.Settings.Name {
			continue
		}

		standing, why := c.standing(object, it.Name, marker.Owner)
		if standing != planner.Stranger {
			owned++
		}

		switch standing {
		case planner.Stranger:
			c.mentionStranger(object, it.Name, marker.Owner)
		case planner.Unknown:
			c.leave(object, it.Name, "held, since the state of its package is unknown")
		case planner.Obsolete:
			c.retires = true
			if change := c.retirement(object, it, why); change != nil {
				changes = append(changes, change)
			}
		}
	}
	return changes, owned
}

// standing asks the plan about a job or view that is on this controller.
func (c *Comparison) standing(object Object, name string, owner planner.Owner) (planner.Standing, string) {
	if object == View {
		return c.plan.ViewStanding(c.opts.Controller, name, owner)
	}
	return c.plan.JobStanding(c.opts.Controller, name, owner)
}

// mentionStranger reports something that a farm without a name cannot tell from
// its own: it may be of a dropped distribution, or of another such farm.
func (c *Comparison) mentionStranger(object Object, name string, owner planner.Owner) {
	if owner.Distro == "" || owner.Farm != config.DefaultFarmName {
		return
	}
	const reason = "of %s, which is not in the index; if this farm dropped it, retire with --distro %s"
	c.leave(object, name, fmt.Sprintf(reason, owner.Distro, owner.Distro))
}

// retirement returns the change for something obsolete. If all that remains is to
// delete it and that was not asked for, it reports that and returns nil.
func (c *Comparison) retirement(object Object, present *item, why string) *Change {
	var action Action
	switch {
	case c.opts.Prune:
		action = Delete
	case object == Job && !present.Disabled:
		action = Disable
	default:
		c.leave(object, present.Name, "obsolete; delete with --prune")
		return nil
	}

	return &Change{
		Action:  action,
		Object:  object,
		Name:    present.Name,
		Reason:  "obsolete: " + why,
		Outcome: Pending,
	}
}

// spareBuilding returns the retirements of those jobs that are there and idle.
func (c *Comparison) spareBuilding(ctx context.Context, retirements []*Change) ([]*Change, error) {
	if len(retirements) == 0 {
		return nil, nil
	}
	jobs, err := c.client.activity(ctx)
	if err != nil {
		return nil, err
	}

	var idle []*Change
	for _, change := range retirements {
		job := jobs.find(change.Name)
		switch {
		case job == nil:
			// Someone has deleted it since the first listing.
		case job.building():
			c.leave(Job, change.Name, "obsolete, but building")
		default:
			idle = append(idle, change)
		}
	}
	return idle, nil
}

// checkLimit refuses the whole comparison if it retires too many of the owned jobs.
func (c *Comparison) checkLimit(retired, owned int) {
	limit := max(retireAnyway, owned*retirePercent/100)
	if c.opts.MaxRetire != nil {
		limit = *c.opts.MaxRetire
	}
	if retired <= limit {
		return
	}

	const refusal = "refusing to retire %d of the %d owned jobs, more than the limit of %d; " +
		"check the farm's files, and if it is meant pass --max-delete %d"
	c.Refusals = append(c.Refusals, fmt.Sprintf(refusal, retired, owned, limit, retired))
}
