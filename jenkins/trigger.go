package jenkins

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/hashicorp/go-multierror"

	"github.com/rosfarm/rosfarm/jenkins/internal/api"
	"github.com/rosfarm/rosfarm/planner"
)

// The results of a build, as Jenkins names them.
const (
	resultSuccess  = "SUCCESS"
	resultUnstable = "UNSTABLE"
	resultFailure  = "FAILURE"
	resultAborted  = "ABORTED"
	// resultNotBuilt also stands for a job without a finished build.
	resultNotBuilt = "NOT_BUILT"
)

// resultFilters gives the results that each value of TriggerOptions.LastResult admits.
var resultFilters = []struct {
	name    string
	results []string
}{
	{name: "all", results: []string{resultSuccess, resultUnstable, resultFailure, resultAborted, resultNotBuilt}},
	{name: "not_stable", results: []string{resultUnstable, resultFailure, resultAborted, resultNotBuilt}},
	{name: "worse_than_unstable", results: []string{resultFailure, resultAborted, resultNotBuilt}},
	{name: "stable", results: []string{resultSuccess}},
	{name: "unstable", results: []string{resultUnstable}},
	{name: "failure", results: []string{resultFailure}},
	{name: "aborted", results: []string{resultAborted}},
	{name: "not_built", results: []string{resultNotBuilt}},
}

// ResultFilters lists the values of [TriggerOptions.LastResult], the default first.
func ResultFilters() []string {
	var names []string
	for _, filter := range resultFilters {
		names = append(names, filter.name)
	}
	return names
}

// admittedResults returns the results that the named filter admits.
func admittedResults(name string) []string {
	for _, filter := range resultFilters {
		if filter.name == name {
			return filter.results
		}
	}
	return nil
}

// TriggerOptions say which jobs to start.
type TriggerOptions struct {
	// Controller and Parallel are as in [Options].
	Controller string
	Parallel   int
	// Candidate picks the jobs to consider among the plan's enabled ones.
	Candidate func(*planner.Job) bool
	// LastResult narrows those by their last build; "" means "all".
	LastResult string
	// NotFailed leaves out jobs whose last build failed.
	NotFailed bool
	// Force sets the force parameter of doc jobs.
	Force bool
	// IsBuilt reports whether the building repository has a release job's package. It is asked
	// only of disabled jobs, which hold back those downstream if it has not. Nil means that it has.
	IsBuilt func(*planner.Job) bool
	// Obstacles says, by a job's name, why its build would fail for reasons that the controller does not know.
	Obstacles map[string]string
}

// Start is a candidate for a build.
type Start struct {
	Name string `json:"name"`
	// Obstacle says why it is not started; it is empty for a job that can make progress.
	Obstacle string  `json:"obstacle,omitempty"`
	Outcome  Outcome `json:"outcome"`
	Error    string  `json:"error,omitempty"`
	// Trouble is Unmanaged if the job of that name is not the farm's.
	Trouble Trouble `json:"trouble,omitempty"`

	job *planner.Job
	// lastBuild is the number of the job's last build at the time of the decision.
	lastBuild int
}

// Trigger is the decision on which jobs of a controller to start.
type Trigger struct {
	URL    string   `json:"controller"`
	Starts []*Start `json:"jobs"`

	client *api.Client
	opts   TriggerOptions
}

// PlanTrigger decides which candidates can make progress, in two requests.
func PlanTrigger(ctx context.Context, client *Client, plan *planner.Plan, opts TriggerOptions) (*Trigger, error) {
	now, err := readSituation(ctx, client.wire, plan, opts)
	if err != nil {
		return nil, err
	}

	// All candidates must be known first, since one holds back those downstream of it.
	starts := []*Start{}
	results := admittedResults(cmp.Or(opts.LastResult, "all"))
	for _, job := range plan.Jobs {
		if job.Disabled || !job.BelongsOn(opts.Controller) {
			continue
		}
		if !opts.Candidate(job) || !slices.Contains(results, now.lastResult(job.Name)) {
			continue
		}

		start := &Start{Name: job.Name, Obstacle: now.notOurs(job.Name), Outcome: Pending, job: job}
		starts = append(starts, start)
		if start.Obstacle != "" {
			start.Trouble = Unmanaged
			continue
		}
		now.candidates[job.Name] = true
	}

	for _, start := range starts {
		if start.Obstacle == "" {
			start.Obstacle = now.obstacle(start.job)
		}
		if start.Obstacle != "" {
			start.Outcome = Skipped
			continue
		}
		start.lastBuild = now.jobs.Find(start.Name).LastBuildNumber()
	}
	return &Trigger{URL: client.URL(), Starts: starts, client: client.wire, opts: opts}, nil
}

// Run starts the jobs without an obstacle, and sets their outcomes.
func (t *Trigger) Run(ctx context.Context) error {
	var ready []*Start
	var tasks []api.Task
	for _, start := range t.Starts {
		if start.Outcome == Pending {
			ready = append(ready, start)
			tasks = append(tasks, func(ctx context.Context) error { return t.start(ctx, start) })
		}
	}

	var failures *multierror.Error
	record := func(i int, err error) {
		start := ready[i]
		start.settle(err)
		if start.Outcome == Failed {
			failures = multierror.Append(failures, fmt.Errorf("start %s: %w", start.Name, err))
		}
	}
	stopped := api.RunAll(ctx, cmp.Or(t.opts.Parallel, defaultParallel), tasks, record)
	return multierror.Append(failures, stopped).ErrorOrNil()
}

// settle sets the outcome of a start from the error of asking for the build.
func (s *Start) settle(err error) {
	switch {
	case err == nil:
		s.Outcome = Done
	case api.StatusOf(err) == http.StatusConflict:
		s.Outcome = Skipped
		s.Obstacle = "is disabled"
	case errors.Is(err, api.ErrVetoed):
		s.Outcome = Skipped
		s.Obstacle = "was refused by the queue"
	default:
		s.Outcome = Failed
		s.Error = err.Error()
	}
}

// start asks for one build.
func (t *Trigger) start(ctx context.Context, s *Start) error {
	started := func() (bool, error) {
		job, err := t.client.Look(ctx, pathOf(Job, s.Name), api.ActivityFields+",inQueue")
		if err != nil || job == nil {
			return false, err
		}
		return job.InQueue || job.LastBuildNumber() > s.lastBuild, nil
	}

	path := pathOf(Job, s.Name) + "/buildWithParameters"
	if t.opts.Force && s.job.Type.Traits().Forceable {
		path += "?force=true"
	}
	err := t.client.Write(ctx, path, nil, started)

	hasNoParameters := api.StatusOf(err) == http.StatusBadRequest
	if hasNoParameters {
		return t.client.Write(ctx, pathOf(Job, s.Name)+"/build", nil, started)
	}
	return err
}
