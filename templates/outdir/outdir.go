// Package outdir writes a plan's jobs and views to a folder, as
// jobs/NAME.xml and views/NAME.xml.
//
// New and changed files are first written to a staging folder and moved into
// place only when all have rendered, so a failed run leaves the earlier output
// as it was. Unchanged files are not touched. A file is removed only if it
// carries this farm's marker for its own name and the plan has no further use for
// it. One with another farm's marker is never removed or replaced.
package outdir

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

const stagingName = ".rosfarm-staging"

// Result counts files.
type Result struct {
	Written, Unchanged, Removed int
	// Unmanaged counts the planned files that were not written, since they are another farm's.
	Unmanaged int
	// FirstUnmanaged names the first of those, and says whose it is.
	FirstUnmanaged string
}

// Write brings dir in line with the plan.
func Write(ctx context.Context, dir string, plan *planner.Plan, r *templates.Renderer) (Result, error) {
	if err := r.CheckURLs(ctx, plan); err != nil {
		return Result{}, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return Result{}, err
	}

	// Some file systems have no locks, so an error does not stop the run.
	lock := flock.New(dir, flock.SetFlag(os.O_RDONLY))
	locked, err := lock.TryLock()
	if err == nil && !locked {
		return Result{}, fmt.Errorf("another rosfarm is writing to %s", dir)
	}
	defer lock.Close()

	staging := filepath.Join(dir, stagingName)
	if err := os.RemoveAll(staging); err != nil { // left by a run that was killed
		return Result{}, err
	}
	defer os.RemoveAll(staging)

	jobs, err := stageJobs(ctx, dir, plan, r)
	if err != nil {
		return Result{}, err
	}
	views, err := stageViews(dir, plan, r)
	if err != nil {
		return Result{}, err
	}

	var result Result
	err = errors.Join(jobs.commit(&result), views.commit(&result))
	return result, err
}

// Retires reports whether dir has obsolete files within the plan's filter.
func Retires(dir string, plan *planner.Plan) bool {
	return jobsFolder(dir, plan).anyStale() || viewsFolder(dir, plan).anyStale()
}

func jobsFolder(dir string, plan *planner.Plan) *folder {
	return newFolder(dir, "jobs", plan, plan.JobStanding)
}

func viewsFolder(dir string, plan *planner.Plan) *folder {
	return newFolder(dir, "views", plan, plan.ViewStanding)
}

func stageJobs(ctx context.Context, dir string, plan *planner.Plan, r *templates.Renderer) (*folder, error) {
	jobs := jobsFolder(dir, plan)
	if err := jobs.prepare(); err != nil {
		return nil, err
	}

	err := r.Each(ctx, plan.Jobs, func(_ int, doc templates.Document) error {
		return jobs.stage(doc)
	})
	return jobs, err
}

func stageViews(dir string, plan *planner.Plan, r *templates.Renderer) (*folder, error) {
	views := viewsFolder(dir, plan)
	if err := views.prepare(); err != nil {
		return nil, err
	}

	for _, view := range plan.Views {
		doc, err := r.View(plan.Farm, view)
		if err != nil {
			return nil, err
		}
		if err := views.stage(doc); err != nil {
			return nil, err
		}
	}
	return views, nil
}
