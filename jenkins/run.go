package jenkins

import (
	"context"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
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

// run says who is applying a plan, where, and what they may do. All of it is
// decided before the first job is looked at, and none of it by the plan's filter.
type run struct {
	plan *planner.Plan
	// controllers are in the order of their URLs.
	controllers []farmController
	// nightly says that the run is that of a reconfigure job which only its timer starts.
	nightly bool
	// keeper is the management job that makes the run, if that is planned and not nightly.
	keeper *planner.Job
	// outlived describes the job that makes the run if the farm no longer plans it, and is
	// otherwise "". No apply rewrites such a job, so it would bring back the flags that it
	// carries for ever. It may only retire jobs, and create those of a successor.
	outlived string
	keep     Keep

	// verify, adopt and prune are as in [Options], and reclaim as in [ApplyFarmOptions].
	verify, adopt, prune bool
	reclaim              []string
}

// newRun finds out who is running, and on which controllers. Its requests go only to
// the controller that runs a management job.
func newRun(ctx context.Context, plan *planner.Plan, opts ApplyFarmOptions) (*run, error) {
	controllers, caller, err := opts.Connection.choose(ctx, plan)
	if err != nil {
		return nil, err
	}

	r := runOf(plan, caller, opts.Compare)
	r.controllers = controllers
	r.reclaim = opts.Reclaim
	return r, nil
}

// caller is the management job that makes a run.
type caller struct {
	// planned is nil if the farm has no job of its name.
	planned *planner.Job
	// present is nil if no controller was asked, as when someone runs the job's step by hand.
	present *present
}

// runOf returns the run of a management job, or of a person if by is nil.
func runOf(plan *planner.Plan, by *caller, opts Options) *run {
	r := &run{plan: plan, keep: opts.Keep, verify: opts.Verify, adopt: opts.Adopt, prune: opts.Prune}

	// A management job keeps more than it is asked to.
	switch {
	case by == nil:
	case by.planned != nil && by.planned.Nightly:
		r.nightly = true
		r.keep = max(r.keep, KeepAllButBuilds)
	default:
		r.keep = max(r.keep, KeepAllButReleases)
		r.keeper = by.planned
	}

	if by != nil && by.planned == nil && by.present != nil && by.present.marked {
		r.outlived = describeOutlived(plan, by.present)
		r.verify = false // it could repair nothing
	}
	return r
}

func describeOutlived(plan *planner.Plan, job *present) string {
	if plan.Dropped(job.marker.Owner) {
		return "a job of the dropped distribution " + job.marker.Distro
	}
	return job.name + ", which the farm no longer plans"
}

// verifies reports whether the run reads something whose marker is right. A distribution's job runs
// too often to read the build jobs. It reads the management jobs, which are no nightly job's share.
func (r *run) verifies(origin planner.Origin) bool {
	if r.verify || r.nightly {
		return true
	}
	if r.keeper == nil || origin.Kind != config.Manage {
		return false
	}
	return origin.Distro == "" || origin.Distro == r.keeper.Distro
}

// keeps reports whether the run leaves a job disabled that someone else has disabled.
// released says that its package has a new release.
func (r *run) keeps(job *planner.Job, released bool) bool {
	switch r.keep {
	case KeepNone:
		return false
	case KeepAllButBuilds:
		return !isBuild(job)
	case KeepAllButReleases:
		return !released
	default:
		return true
	}
}

func (r *run) whyKept(job *planner.Job) string {
	if isBuild(job) && r.keep != KeepAll {
		return "disabled on the controller; it gets another try tonight, or with a new release"
	}
	return "disabled by hand, and stays so; enable it in Jenkins, or with a plain apply"
}

// isBuild reports whether a job builds something, and is no management, import or sync job.
func isBuild(job *planner.Job) bool {
	return job.Type.Traits().Role == planner.BuildRole && job.Kind != config.Manage
}

// notesReleases reports whether a new release is reason enough to update a job's
// marker. It is only for the runs that keep jobs disabled until there is one.
func (r *run) notesReleases() bool {
	return r.keep == KeepAllButBuilds || r.keep == KeepAllButReleases
}

// reclaims reports whether the run was asked to take back the job or view of that name.
func (r *run) reclaims(name string) bool {
	return slices.ContainsFunc(r.reclaim, func(asked string) bool { return strings.EqualFold(asked, name) })
}
