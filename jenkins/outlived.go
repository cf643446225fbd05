package jenkins

import (
	"slices"

	"github.com/rosfarm/rosfarm/jenkins/internal/api"
	"github.com/rosfarm/rosfarm/templates"
)

// restrainOutlivedJob drops the changes to what the farm still plans, if the run is
// that of a dropped distribution's job. No apply rewrites such a job, so it would bring
// back the flags that it carries for ever. It may still create the jobs of a successor.
func (c *Comparison) restrainOutlivedJob(present api.JobIndex) {
	if c.opts.job == nil {
		return
	}
	own := present.Find(c.opts.job.Name)
	if own == nil {
		return
	}
	marker, _ := templates.ParseMarker(own.Name, own.Description)
	if !c.plan.Dropped(marker.Owner) {
		return
	}

	isUpdate := func(change *Change) bool { return change.Action == Update }
	for _, change := range c.Changes {
		if isUpdate(change) {
			c.leave(change.Object, change.Name, "not updated by a job of the dropped distribution "+marker.Distro)
		}
	}
	c.Changes = slices.DeleteFunc(c.Changes, isUpdate)
}
