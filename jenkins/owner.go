package jenkins

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/jenkins/internal/api"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

// Trouble marks what a run leaves alone although someone should see to it.
type Trouble string

// The troubles.
const (
	// Unmanaged is a planned job that is not the farm's to change, and so misses every update.
	Unmanaged Trouble = "unmanaged"
	// Dropped is an enabled job of a distribution that the farm no longer has.
	Dropped Trouble = "dropped"
)

// CountTrouble returns the number of jobs that were left alone with that trouble.
func (c *Comparison) CountTrouble(trouble Trouble) int {
	n := 0
	for _, left := range c.Left {
		if left.Trouble == trouble {
			n++
		}
	}
	return n
}

func (c *Comparison) leaveInTrouble(job, reason string, trouble Trouble) {
	c.Left = append(c.Left, Left{Object: Job, Name: job, Reason: reason, Trouble: trouble})
}

// notOurs says why something that has a planned name is not the farm's, or "" if it is.
func notOurs(plan *planner.Plan, object Object, present *api.Item) string {
	marker, marked := templates.ParseMarker(present.Name, present.Description)
	switch {
	case object == Job && !isFreestyle(present):
		return "in the way: not a freestyle job"
	case marked:
		return marker.Obstacle(plan)
	case byRosBuildfarm(present.Description):
		return awaitsAdoption
	}
	return "in the way: has no marker; if it is this farm's, take it back with --reclaim NAME"
}

// mayChange reports whether the run may change what has the name of a planned job
// or view. If it may not, that is recorded with the reason.
func (c *Comparison) mayChange(object Object, present *api.Item, wanted planner.Owner) bool {
	obstacle := notOurs(c.plan, object, present)
	if obstacle == "" || c.takesOver(object, present, wanted) {
		return true
	}

	marker, _ := templates.ParseMarker(present.Name, present.Description)
	switch {
	case wanted.Shared() && marker.Shared():
		c.leave(object, present.Name, "one serves the whole controller, and it is that of the farm "+marker.Farm)
	case object == Job:
		c.leaveInTrouble(present.Name, obstacle, Unmanaged)
	default:
		c.leave(object, present.Name, obstacle)
	}
	return false
}

// takesOver reports whether the options claim something that is not yet the farm's.
// Nothing claims what a named farm has marked.
func (c *Comparison) takesOver(object Object, present *api.Item, wanted planner.Owner) bool {
	if object == Job && !isFreestyle(present) {
		return false
	}

	marker, marked := templates.ParseMarker(present.Name, present.Description)
	if marked {
		return c.opts.Adopt && marker.Farm == config.DefaultFarmName && marker.Distro == wanted.Distro
	}
	return c.reclaims(present.Name) || (c.opts.Adopt && byRosBuildfarm(present.Description))
}

// reclaims reports whether the run was asked to take back the job or view of that name.
func (c *Comparison) reclaims(name string) bool {
	if c.opts.reclaim == nil {
		return false
	}
	return slices.ContainsFunc(*c.opts.reclaim, func(asked string) bool { return strings.EqualFold(asked, name) })
}

// checkReclaim reports the names to reclaim that the plan does not have within its filter.
func checkReclaim(plan *planner.Plan, names []string) error {
	if len(names) == 0 {
		return nil
	}

	var planned []string
	for _, job := range plan.Jobs {
		planned = append(planned, job.Name)
	}
	for _, view := range plan.Views {
		planned = append(planned, view.Name)
	}
	return diag.Unknown("planned job or view", names, planned)
}

// isFreestyle gives the benefit of the doubt to a job that is listed without a class.
func isFreestyle(job *api.Item) bool {
	return job.Class == freestyleClass || job.Class == ""
}

// stampStart is how ros_buildfarm's stamp begins.
const stampStart = "Generated at"

// byRosBuildfarm reports whether a description has ros_buildfarm's stamp.
func byRosBuildfarm(description string) bool {
	if strings.HasPrefix(strings.TrimSpace(description), stampStart) {
		return true
	}

	// The description of a repository job opens with a warning, and the stamp follows.
	_, stamp, found := strings.Cut(description, stampStart+" ")
	return found && strings.Contains(stamp, " from template '")
}
