package jenkins

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/internal/api"
	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

// Keep says which jobs stay disabled that a person or their own failures have
// disabled. A job that rosfarm disabled always follows the plan.
type Keep int

// The choices.
const (
	// KeepNone enables them all.
	KeepNone Keep = iota
	// KeepAllButBuilds gives the build jobs another try.
	KeepAllButBuilds
	// KeepAllButReleases does so only for the packages that have a new release.
	KeepAllButReleases
	// KeepAll enables none.
	KeepAll
)

// keepFor returns what a run keeps disabled: a management job keeps more than it is asked to.
func (opts ApplyFarmOptions) keepFor(plan *planner.Plan) Keep {
	switch {
	case opts.Connection.Job == nil:
		return opts.Compare.Keep
	case plan.Filter.IsForBuildFiles():
		return max(opts.Compare.Keep, KeepAllButBuilds)
	}
	return max(opts.Compare.Keep, KeepAllButReleases)
}

// notesReleases reports whether a new release is reason enough to update a job's
// marker. It is only for the runs that keep jobs disabled until there is one.
func (c *Comparison) notesReleases() bool {
	return c.opts.Keep == KeepAllButBuilds || c.opts.Keep == KeepAllButReleases
}

// packageKey names a package within a farm.
type packageKey struct{ distro, name string }

// newReleases returns the packages whose source job was written for another release than the plan's.
func newReleases(wanted []templates.Marker, present api.JobIndex) map[packageKey]bool {
	released := map[packageKey]bool{}
	for _, marker := range wanted {
		job := present.Find(marker.Name)
		if marker.Release == "" || job == nil {
			continue
		}
		before, _ := templates.ParseMarker(job.Name, job.Description)
		if before.Release != "" && before.Release != marker.Release {
			released[packageKey{distro: marker.Distro, name: marker.Package}] = true
		}
	}
	return released
}

// isBuild reports whether a job builds something, and is no management, import or sync job.
func isBuild(job *planner.Job) bool {
	return job.Type.Traits().Role == planner.BuildRole && job.Kind != config.Manage
}

// keeps reports whether this run would leave the job disabled, if someone else had disabled it.
func (c *Comparison) keeps(job *planner.Job) bool {
	switch c.opts.Keep {
	case KeepAllButBuilds:
		return !isBuild(job)
	case KeepAllButReleases:
		return !c.released[packageKey{distro: job.Distro, name: job.Package}]
	}
	return c.opts.Keep == KeepAll
}

// disabledByRosfarm reports whether a job was last written as disabled. Markers
// did not always say so, but the description before them did.
func disabledByRosfarm(present *api.Item) bool {
	marker, marked := templates.ParseMarker(present.Name, present.Description)
	return marked && (marker.Disabled || strings.Contains(present.Description, " Disabled: "))
}

// respectDisabled keeps a change from enabling a job that must stay disabled, and
// reports such a job. It returns false if nothing at all may be written.
func (c *Comparison) respectDisabled(change *Change, present *api.Item) bool {
	job := change.job
	if job == nil || !present.Disabled {
		return true
	}

	// Whoever disabled it, the lists may exclude it by now.
	if job.Unsure != "" {
		c.leave(Job, present.Name, "not enabled: it "+job.Unsure)
		return false
	}
	if disabledByRosfarm(present) || !c.keeps(job) || (change.adopted && job.Disabled) {
		return true
	}

	c.leave(Job, present.Name, c.whyKept(job))
	change.keptDisabled = true

	// If the plan's disabling were written too, its end would end this one as well.
	return !job.Disabled
}

func (c *Comparison) whyKept(job *planner.Job) string {
	if isBuild(job) && c.opts.Keep != KeepAll {
		return "disabled on the controller; it gets another try tonight, or with a new release"
	}
	return "disabled by hand, and stays so; enable it in Jenkins, or with a plain apply"
}

// wantsDisabled reports whether the change must leave its job disabled.
func (change *Change) wantsDisabled() bool {
	return change.keptDisabled || (change.job != nil && change.job.Disabled)
}

// noticeLateDisabling looks again at a management, import or sync job that is about
// to be updated. Someone may have disabled it since the listing, as a run can be long.
func (c *Comparison) noticeLateDisabling(ctx context.Context, change *Change) error {
	job := change.job
	if change.Action != Update || job == nil || change.wantsDisabled() || isBuild(job) || !c.keeps(job) {
		return nil
	}

	present, err := c.client.Look(ctx, pathOf(Job, change.Name), "disabled")
	change.keptDisabled = present != nil && present.Disabled
	return err
}

// asDisabled returns a job's XML with the job disabled. The marker stays that of the plan.
func asDisabled(config []byte) ([]byte, error) {
	const element = "<disabled>true</disabled>"

	root, text, err := xmltree.Parse(config)
	if err != nil {
		return nil, err
	}
	if old := root.Find("disabled"); old != nil {
		return slices.Concat(text[:old.Start], []byte(element), text[old.End:]), nil
	}

	end := bytes.LastIndex(text, []byte("</"))
	return slices.Concat(text[:end], []byte(element), text[end:]), nil
}

// disableObsolete disables a job, and notes in its marker that rosfarm did. If the
// job is planned again, it is then not taken for one that a person disabled.
func (c *Comparison) disableObsolete(ctx context.Context, change *Change) error {
	body, err := c.configAsRetired(ctx, change.Name)
	if err != nil {
		// The note is not worth leaving the job running.
		return c.toggle(ctx, change)
	}

	written := func() (bool, error) {
		job, err := c.client.Look(ctx, pathOf(Job, change.Name), "disabled")
		return job != nil && job.Disabled, err
	}
	return c.client.Write(ctx, pathOf(Job, change.Name)+"/config.xml", body, written)
}

// configAsRetired returns a job's present XML, disabled and with a marker that says so.
func (c *Comparison) configAsRetired(ctx context.Context, name string) ([]byte, error) {
	present, err := c.client.Config(ctx, pathOf(Job, name))
	if err != nil {
		return nil, err
	}

	marker, _ := templates.ParseMarker(name, string(present))
	noted := marker
	noted.Disabled = true
	return asDisabled(bytes.Replace(present, []byte(marker.String()), []byte(noted.String()), 1))
}
