package jenkins

import (
	"cmp"
	"context"

	"github.com/rosfarm/rosfarm/jenkins/internal/api"
	"github.com/rosfarm/rosfarm/planner"
)

// situation is the state of a controller's jobs, from which it follows which
// of them can make progress.
type situation struct {
	plan   *planner.Plan
	opts   TriggerOptions
	jobs   api.JobIndex
	queued api.JobIndex
	// candidates holds the names of the jobs that are considered for a build.
	candidates map[string]bool
	// waits remembers the answers of holdsBack.
	waits map[string]string
}

// readSituation returns the controller's situation, as yet without candidates.
func readSituation(ctx context.Context, client *api.Client, plan *planner.Plan, opts TriggerOptions) (*situation, error) {
	// The queue is read first, so that a job that leaves it meanwhile is seen building.
	queued, err := client.Queued(ctx)
	if err != nil {
		return nil, err
	}
	present, err := client.List(ctx, "jobs[description,"+api.ActivityFields+"]")
	if err != nil {
		return nil, err
	}

	return &situation{
		plan:       plan,
		opts:       opts,
		jobs:       api.IndexJobs(present.Jobs),
		queued:     queued,
		candidates: map[string]bool{},
		waits:      map[string]string{},
	}, nil
}

func (s *situation) lastResult(name string) string {
	job := s.jobs.Find(name)
	if job == nil || job.LastBuild == nil || job.LastBuild.Result == "" {
		return resultNotBuilt
	}
	return job.LastBuild.Result
}

// busy says what a job is doing, or "" if it is idle or not there.
func (s *situation) busy(name string) string {
	job := s.jobs.Find(name)
	switch {
	case job == nil:
		return ""
	case job.Building():
		return "is building"
	case s.queued.Find(name) != nil:
		return "is queued"
	}
	return ""
}

// notOurs says why the job of a planned name is not the farm's to start, or "" if it is or is not there.
func (s *situation) notOurs(name string) string {
	present := s.jobs.Find(name)
	if present == nil {
		return ""
	}
	return presentOf(s.plan, Job, present).obstacle(s.plan)
}

// obstacle says why a candidate should not be started, or "" if it should.
func (s *situation) obstacle(job *planner.Job) string {
	present := s.jobs.Find(job.Name)
	busy := s.busy(job.Name)

	switch {
	case present == nil:
		return "is not on the controller"
	case present.Disabled:
		return "is disabled"
	case busy != "":
		return busy
	case s.opts.NotFailed && s.lastResult(job.Name) == resultFailure:
		return "failed last time"
	}
	return cmp.Or(s.importObstacle(job), s.upstreamObstacle(job), s.opts.Obstacles[job.Name])
}

// stopped says why a planned job will not build, or "" if it may.
func (s *situation) stopped(job *planner.Job) string {
	present := s.jobs.Find(job.Name)
	switch {
	case job.Paused != "":
		return "is paused: " + job.Paused
	case present == nil:
		return "is not on the controller"
	case present.Disabled:
		return "is disabled"
	}
	return ""
}

// importObstacle says why a build's package would not reach the repository, or "" if it would.
func (s *situation) importObstacle(job *planner.Job) string {
	called := s.plan.Job(job.Calls)
	if called == nil {
		return ""
	}
	if state := s.stopped(called); state != "" {
		return "waits for " + called.Name + ", which " + state
	}
	return ""
}

// upstreamObstacle says which job a job waits for, however far upstream, or "" if none.
func (s *situation) upstreamObstacle(job *planner.Job) string {
	for _, name := range job.Upstream {
		if why := s.holdsBack(name); why != "" {
			return why
		}
	}
	return ""
}

// holdsBack says why the jobs downstream of the named one must wait, or "" if they need not.
func (s *situation) holdsBack(name string) string {
	if why, known := s.waits[name]; known {
		return why
	}
	// ci jobs may form a circle. This answer ends the walk if it comes back here.
	s.waits[name] = ""

	// Jenkins ignores an upstream job that it does not have.
	if s.jobs.Find(name) == nil && !s.candidates[name] {
		return ""
	}

	why := ""
	job := s.plan.Job(name)
	if state := cmp.Or(s.stoppedUnbuilt(job), s.unready(name)); state != "" {
		why = "waits for " + name + ", which " + state
	} else if job != nil {
		why = s.upstreamObstacle(job)
	}
	s.waits[name] = why
	return why
}

// stoppedUnbuilt says why a job will not build a package that the repository lacks, or returns "". The
// job may be nil. Its last build may well have succeeded, so Jenkins would let those downstream fail.
func (s *situation) stoppedUnbuilt(job *planner.Job) string {
	if job == nil || job.Package == "" || s.opts.IsBuilt == nil {
		return ""
	}
	state := s.stopped(job)
	if state == "" || s.opts.IsBuilt(job) {
		return ""
	}
	return state
}

// unready says why others cannot build on a job's last build, or "" if they can.
// This is the rule of their "verify upstream" step, except that a candidate is
// unready too: it is about to be built again.
func (s *situation) unready(name string) string {
	busy := s.busy(name)
	result := s.lastResult(name)

	switch {
	case busy != "":
		return busy
	case s.candidates[name]:
		return "must build first"
	case result == resultNotBuilt:
		return "has never been built"
	case result != resultSuccess && result != resultUnstable:
		return "ended with " + result
	}
	return ""
}
