package jenkins

import (
	"cmp"
	"context"
	"fmt"
	"regexp"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
)

// The reconfigure and trigger jobs that release 4b37911 wrote do not pass --management-job.
// They are known by their marker on the controller. A name is only a reason to look.

var callerName = regexp.MustCompile(`_(reconfigure-jobs|trigger-[a-z-]+)$`)

// worthALook reports whether a job that calls rosfarm with that filter could be one
// of those. Each of their calls names a kind, or else their own distribution.
func worthALook(job string, filter planner.Filter) bool {
	namesItsDistro := len(filter.Distros) > 0 && filter.MayCover(job)
	return callerName.MatchString(job) && (len(filter.Kinds) > 0 || namesItsDistro)
}

// UnannouncedJob returns [CurrentJob] if that is a management job which does not say so,
// because an older release wrote it. It returns nil for a shell, and for anyone's own job.
// filter is that of the command line. load is called only if there is reason to look,
// and should load the farm as a management job would.
func (conn Connection) UnannouncedJob(
	ctx context.Context, filter planner.Filter, load func(context.Context) (*planner.Plan, error),
) (*ManagementJob, error) {
	job := CurrentJob()
	if !worthALook(job.Name, filter) {
		return nil, nil
	}
	plan, err := load(ctx)
	if err != nil {
		return nil, err
	}

	marked, err := conn.hasMarked(ctx, plan, conn.addressOf(job, plan), job.Name)
	if err != nil && plan.Job(job.Name) == nil {
		// Someone's own Jenkins need not let the farm's user in. A job that the
		// farm has dropped would be on the farm's controller too.
		markedAtHome, homeErr := conn.hasMarked(ctx, plan, cmp.Or(conn.URL, plan.Farm.JenkinsURL), job.Name)
		if homeErr == nil && !markedAtHome {
			return nil, nil
		}
	}
	if err != nil {
		return nil, fmt.Errorf("cannot tell whether %s is one of the farm's own jobs "+
			"(if it is not, unset JOB_NAME for this command): %w", job.Name, err)
	}

	if !marked {
		return nil, nil
	}
	return job, nil
}

// hasMarked reports whether a controller has a management job of that name which rosfarm wrote.
func (conn Connection) hasMarked(ctx context.Context, plan *planner.Plan, address, name string) (bool, error) {
	client, err := conn.clientFor(address)
	if err != nil {
		return false, err
	}
	item, err := client.wire.Look(ctx, pathOf(Job, name), "name,description")
	if err != nil {
		return false, fmt.Errorf("asking %s: %w", client.URL(), err)
	}
	if item == nil {
		return false, nil
	}

	job := presentOf(plan, Job, item)
	return job.whose == newerReleases || job.marker.Kind == config.Manage, nil
}
