package jenkins

import (
	"context"
	"fmt"
	"slices"
	"strings"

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
	owned := 0
	var jobs []*Change
	for i := range present.Jobs {
		change, ours := c.obsolete(Job, &present.Jobs[i], c.plan.JobStanding)
		if ours {
			owned++
		}
		if change != nil {
			jobs = append(jobs, change)
		}
	}
	if len(jobs) > 0 {
		now, err := c.client.activity(ctx)
		if err != nil {
			return err
		}
		jobs = slices.DeleteFunc(jobs, func(change *Change) bool {
			job := now[strings.ToLower(change.Name)]
			if job != nil && job.building() {
				c.Left = append(c.Left, Left{Job, change.Name, "obsolete, but building"})
			}
			return job == nil || job.building()
		})
	}
	c.Changes = append(c.Changes, jobs...)
	for i := range present.Views {
		if change, _ := c.obsolete(View, &present.Views[i], c.plan.ViewStanding); change != nil {
			c.Changes = append(c.Changes, change)
		}
	}

	limit := max(retireAnyway, owned*retirePercent/100)
	if c.opts.MaxRetire != nil {
		limit = *c.opts.MaxRetire
	}
	if len(jobs) > limit {
		c.Refusals = append(c.Refusals, fmt.Sprintf(
			"refusing to retire %d of the %d owned jobs, more than the limit of %d; check the farm's files, and if it is meant pass --max-delete %d", len(jobs), owned, limit, len(jobs)))
	}
	return nil
}

// obsolete returns the change that retires something, if it needs one, and whether it is ours.
func (c *Comparison) obsolete(object Object, present *item, judge func(controller, name string, o planner.Owner) (planner.Standing, string)) (*Change, bool) {
	marker, marked := templates.ParseMarker(present.Name, present.Description)
	if !marked || marker.Farm != c.plan.Farm.Settings.Name {
		return nil, false
	}
	leave := func(reason string) { c.Left = append(c.Left, Left{object, present.Name, reason}) }
	change := &Change{Action: Delete, Object: object, Name: present.Name, Outcome: Pending}
	standing, why := judge(c.opts.Controller, present.Name, marker.Owner)
	c.retires = c.retires || standing == planner.Obsolete
	switch {
	case standing == planner.Stranger:
		if marker.Distro != "" && marker.Farm == config.DefaultFarmName {
			leave("of " + marker.Distro + ", which is not in the index; if this farm dropped it, retire with --distro " + marker.Distro)
		}
		return nil, false
	case standing == planner.Unknown:
		leave("held, since the state of its package is unknown")
	case standing != planner.Obsolete:
	case c.opts.Prune:
		change.Reason = "obsolete: " + why
		return change, true
	case object == Job && !present.Disabled:
		change.Action, change.Reason = Disable, "obsolete: "+why
		return change, true
	default:
		leave("obsolete; delete with --prune")
	}
	return nil, true
}
