package jenkins

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/hashicorp/go-multierror"

	"github.com/rosfarm/rosfarm/planner"
)

// neverBuilt stands for the result of a job without a finished build.
const neverBuilt = "NOT_BUILT"

// resultFilters maps the values of TriggerOptions.LastResult to Jenkins' results.
var resultFilters = map[string][]string{
	"all":                 {"SUCCESS", "UNSTABLE", "FAILURE", "ABORTED", neverBuilt},
	"not_stable":          {"UNSTABLE", "FAILURE", "ABORTED", neverBuilt},
	"worse_than_unstable": {"FAILURE", "ABORTED", neverBuilt},
	"stable":              {"SUCCESS"},
	"unstable":            {"UNSTABLE"},
	"failure":             {"FAILURE"},
	"aborted":             {"ABORTED"},
	"not_built":           {neverBuilt},
}

// ResultFilters lists the values of [TriggerOptions.LastResult], the default first.
func ResultFilters() []string {
	return []string{"all", "not_stable", "worse_than_unstable", "stable", "unstable", "failure", "aborted", "not_built"}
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
}

// Start is a candidate for a build.
type Start struct {
	Name string `json:"name"`
	// Obstacle says why it is not started; it is empty for a job that can make progress.
	Obstacle string  `json:"obstacle,omitempty"`
	Outcome  Outcome `json:"outcome"`
	Error    string  `json:"error,omitempty"`

	job       *planner.Job
	lastBuild int
}

// Trigger is the decision on which jobs of a controller to start.
type Trigger struct {
	URL    string   `json:"controller"`
	Starts []*Start `json:"jobs"`

	client *Client
	opts   TriggerOptions
}

// PlanTrigger decides which candidates can make progress, in two requests.
func PlanTrigger(ctx context.Context, client *Client, plan *planner.Plan, opts TriggerOptions) (*Trigger, error) {
	// The queue is read first, so that a job that leaves it meanwhile is seen building.
	queued, err := client.queued(ctx)
	if err != nil {
		return nil, err
	}
	jobs, err := client.activity(ctx)
	if err != nil {
		return nil, err
	}
	s := situation{plan: plan, jobs: jobs, queued: queued, candidates: map[string]bool{}, waits: map[string]string{}}
	t := &Trigger{URL: client.URL(), Starts: []*Start{}, client: client, opts: opts}
	results := resultFilters[cmp.Or(opts.LastResult, "all")]
	for _, job := range plan.Jobs {
		if !job.Disabled && job.BelongsOn(opts.Controller) && opts.Candidate(job) && slices.Contains(results, s.result(job.Name)) {
			s.candidates[job.Name] = true
			t.Starts = append(t.Starts, &Start{Name: job.Name, Outcome: Pending, job: job})
		}
	}
	for _, start := range t.Starts {
		if start.Obstacle = s.obstacle(start.job, opts.NotFailed); start.Obstacle != "" {
			start.Outcome = Skipped
		} else if last := s.job(start.Name).LastBuild; last != nil {
			start.lastBuild = last.Number
		}
	}
	return t, nil
}

// situation is the state of a controller's jobs.
type situation struct {
	plan       *planner.Plan
	jobs       map[string]*item
	queued     map[string]bool
	candidates map[string]bool
	// waits remembers holdsBack.
	waits map[string]string
}

func (s situation) job(name string) *item { return s.jobs[strings.ToLower(name)] }

func (s situation) result(name string) string {
	if job := s.job(name); job != nil && job.LastBuild != nil {
		return cmp.Or(job.LastBuild.Result, neverBuilt)
	}
	return neverBuilt
}

func (s situation) busy(name string) string {
	switch {
	case s.job(name).building():
		return "is building"
	case s.queued[strings.ToLower(name)]:
		return "is queued"
	}
	return ""
}

func (s situation) obstacle(job *planner.Job, notFailed bool) string {
	switch present := s.job(job.Name); {
	case present == nil:
		return "is not on the controller"
	case present.Disabled:
		return "is disabled"
	case s.busy(job.Name) != "":
		return s.busy(job.Name)
	case notFailed && s.result(job.Name) == "FAILURE":
		return "failed last time"
	}
	return s.upstream(job)
}

func (s situation) upstream(job *planner.Job) string {
	for _, name := range job.Upstream {
		if why := s.holdsBack(name); why != "" {
			return why
		}
	}
	return ""
}

// holdsBack says why the jobs downstream of this one must wait, if they must:
// for the rule of their "verify upstream" step, or because it is a candidate itself.
func (s situation) holdsBack(name string) string {
	why, known := s.waits[name]
	if known {
		return why
	}
	s.waits[name] = "" // ci jobs may form a circle
	switch result := s.result(name); {
	case s.job(name) != nil && s.busy(name) != "":
		why = s.busy(name)
	case s.candidates[name]:
		why = "must build first"
	case s.job(name) == nil: // Jenkins ignores such a name
		return ""
	case result == neverBuilt:
		why = "has never been built"
	case result != "SUCCESS" && result != "UNSTABLE":
		why = "ended with " + result
	}
	if why != "" {
		why = "waits for " + name + ", which " + why
	} else if job := s.plan.Job(name); job != nil {
		why = s.upstream(job)
	}
	s.waits[name] = why
	return why
}

// Run starts the jobs without an obstacle, and sets their outcomes.
func (t *Trigger) Run(ctx context.Context) error {
	ready := slices.DeleteFunc(slices.Clone(t.Starts), func(s *Start) bool { return s.Outcome != Pending })
	tasks := make([]func(context.Context) error, len(ready))
	for i, s := range ready {
		tasks[i] = func(ctx context.Context) error { return t.start(ctx, s) }
	}
	var failures *multierror.Error
	stopped := runAll(ctx, cmp.Or(t.opts.Parallel, defaultParallel), tasks, func(i int, err error) {
		switch s := ready[i]; {
		case err == nil:
			s.Outcome = Done
		case statusOf(err) == http.StatusConflict:
			s.Outcome, s.Obstacle = Skipped, "is disabled"
		default:
			s.Outcome, s.Error = Failed, err.Error()
			failures = multierror.Append(failures, fmt.Errorf("start %s: %w", s.Name, err))
		}
	})
	return multierror.Append(failures, stopped).ErrorOrNil()
}

func (t *Trigger) start(ctx context.Context, s *Start) error {
	started := func() (bool, error) {
		now, err := t.client.look(ctx, Job, s.Name, activityFields+",inQueue")
		return now != nil && (now.InQueue || now.LastBuild != nil && now.LastBuild.Number > s.lastBuild), err
	}
	path := pathOf(Job, s.Name) + "/buildWithParameters"
	if t.opts.Force && s.job.Type == planner.DocJob {
		path += "?force=true"
	}
	err := t.client.write(ctx, path, nil, started)
	if statusOf(err) == http.StatusBadRequest { // it has no parameters
		return t.client.write(ctx, pathOf(Job, s.Name)+"/build", nil, started)
	}
	return err
}
