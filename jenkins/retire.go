package jenkins

import (
	"cmp"
	"context"
	"fmt"

	"github.com/rosfarm/rosfarm/jenkins/internal/api"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

// retire adds the changes for what is ours and no longer planned, and checks the limits.
func (c *Comparison) retire(ctx context.Context, present api.Listing) error {
	jobs, owned := c.retirements(Job, present.Jobs)
	jobs, err := c.spareBuilding(ctx, jobs)
	if err != nil {
		return err
	}
	c.Changes = append(c.Changes, jobs...)
	c.checkRetiring(jobs, owned)
	c.checkDisabling(present.Jobs)

	views, _ := c.retirements(View, present.Views)
	c.Changes = append(c.Changes, views...)
	return nil
}

// retirements returns the changes that the obsolete ones among some jobs or views
// need. It also returns those that are this farm's, obsolete or not.
func (c *Comparison) retirements(object Object, present []api.Item) (changes []*Change, owned ownedJobs) {
	owned = make(ownedJobs, len(present))
	for i := range present {
		it := &present[i]
		marker, marked := templates.ParseMarker(it.Name, it.Description)
		if !marked || !c.plan.Farm.Settings.AnswersTo(marker.Farm) {
			continue
		}

		standing, why := c.standing(object, it.Name, marker.Owner)
		if c.plan.Owns(marker.Owner, standing == planner.Wanted) {
			owned[it.Name] = marker.Owner
		}

		switch standing {
		case planner.OutOfScope, planner.Stranger:
			c.mention(object, it, marker.Owner, standing)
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

// mention reports something that the farm may have dropped, and that this run will
// not retire. The enabled jobs of a dropped distribution are reported whatever the
// filter: no management job is left to look after them.
func (c *Comparison) mention(object Object, present *api.Item, owner planner.Owner, standing planner.Standing) {
	stillRuns := object == Job && !present.Disabled && c.plan.Dropped(owner)
	switch {
	case stillRuns:
		c.leaveInTrouble(present.Name, c.howToRetire(owner), Dropped)
	case standing == planner.Stranger && !owner.Shared():
		c.leave(object, present.Name, c.howToRetire(owner))
	}
}

func (c *Comparison) howToRetire(owner planner.Owner) string {
	flag := c.plan.HowToClaim(owner)
	if c.plan.Owns(owner, false) {
		return fmt.Sprintf("still enabled, although %s was dropped; retire with %s", owner.Distro, flag)
	}

	origin := fmt.Sprintf("of %s, which is not in the index", cmp.Or(owner.Distro, owner.Build, "a build file"))
	if flag == "" {
		return origin + "; if this farm dropped it, delete it by hand"
	}
	return origin + "; if this farm dropped it, retire with " + flag
}

// retirement returns the change for something obsolete. If all that remains is to
// delete it and that was not asked for, it reports that and returns nil.
func (c *Comparison) retirement(object Object, present *api.Item, why string) *Change {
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
			c.leave(Job, change.Name, "obsolete, but building")
		default:
			idle = append(idle, change)
		}
	}
	return idle, nil
}
