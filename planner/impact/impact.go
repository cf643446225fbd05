// Package impact says what a release costs: which jobs it starts, and how long they take.
//
// A release starts the source jobs of its packages. Every job that ends then starts
// the enabled jobs that name it as upstream, and each of those builds once, when
// all before it have ended. [Rebuilt] follows these triggers, and [Of] puts the
// builds through a simulated queue in which all targets share the executors.
package impact

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/rosfarm/rosfarm/graph/schedule"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// Options adjust [Of].
type Options struct {
	// Executors is how many all targets share. With 0, no queue is simulated.
	Executors int
	// Durations are by the name of a job, or of a package for all its binary jobs.
	// Nil means that none were asked for.
	Durations map[string]time.Duration
}

// Unit is what a report measures time in.
type Unit string

// The units. Without durations, each build takes one round.
const (
	Seconds Unit = "seconds"
	Rounds  Unit = "rounds"
)

// Report is the cost of some releases that are made at the same time.
type Report struct {
	SchemaVersion int       `json:"schema_version"`
	Releases      []Release `json:"releases"`
	Unit          Unit      `json:"unit"`
	Executors     int       `json:"executors,omitempty"`
	Targets       []Target  `json:"targets"`
	// Total counts a source job once, however many targets share it.
	Total Cost `json:"total"`
	// Jobs are in build order.
	Jobs  []Job    `json:"jobs"`
	Notes []string `json:"notes"`
}

// Target is the part of the cost that falls to one build file on one target.
type Target struct {
	planner.Ref
	Cost
	// Packages are those whose binary job builds, in build order.
	Packages []string `json:"packages"`
	// NotBuilt lists the released packages that are not among them.
	NotBuilt []NotBuilt `json:"not_built"`
}

// NotBuilt is a released package that a target does not build.
type NotBuilt struct {
	Package string `json:"package"`
	Reason  string `json:"reason"`
}

// Cost is that of some builds. Its times are in the report's unit.
type Cost struct {
	Builds       int `json:"builds"`
	SourceBuilds int `json:"source_builds"`
	// AgentHours adds up the builds' durations, each times its weight. It is 0 without durations.
	AgentHours float64 `json:"agent_hours,omitempty"`
	// CriticalPath names the jobs of a longest chain, which takes CriticalTime.
	CriticalPath []string `json:"critical_path"`
	CriticalTime float64  `json:"critical_time"`
	Finish       *Finish  `json:"finish,omitempty"`
}

// Finish says when the last of some builds ends, with all of the report's builds in one queue.
type Finish struct {
	FirstCome     float64 `json:"first_come"`
	CriticalFirst float64 `json:"critical_path_first"`
	// LowerBound is a time that no order can beat. Only the total has one.
	LowerBound float64 `json:"lower_bound,omitempty"`
}

// Job is one build.
type Job struct {
	Name    string       `json:"name"`
	Type    planner.Type `json:"type"`
	Package string       `json:"package"`
	Weight  int          `json:"weight"`
	// Seconds is 0 without durations. Assumed says that it is taken from similar jobs.
	Seconds float64 `json:"seconds,omitempty"`
	Assumed bool    `json:"assumed,omitempty"`
}

// analysis is a Report in the making. A job has the same index in Jobs, in tasks and in the ends.
type analysis struct {
	*Report
	plan  *planner.Plan
	index map[string]int
	tasks []schedule.Task
	set   *schedule.Set
	// ends holds when each job ends, in either order.
	ends map[schedule.Order][]float64
}

// Of returns the cost of releasing some packages or repositories, in every
// distribution of the plan that has them. A package comes before a repository
// of the same name, unless the name ends in a slash.
func Of(plan *planner.Plan, names []string, opts Options) (*Report, error) {
	selections, err := plan.ReleaseSelections()
	if err != nil {
		return nil, err
	}
	releases, err := releasesOf(selections, names)
	if err != nil {
		return nil, err
	}

	a := newAnalysis(plan, releases)
	if opts.Durations != nil {
		a.setDurations(opts.Durations)
	}
	a.set = schedule.New(a.tasks)
	if opts.Executors > 0 {
		if err := a.simulate(opts.Executors); err != nil {
			return nil, err
		}
	}

	for _, release := range releases {
		a.addTargets(release, selections)
	}
	a.addTotal()
	return a.Report, nil
}

func newAnalysis(plan *planner.Plan, releases []Release) *analysis {
	rebuilt := Rebuilt(plan, releases)
	a := &analysis{
		Report: &Report{
			SchemaVersion: planner.SchemaVersion,
			Releases:      releases,
			Unit:          Rounds,
			Jobs:          make([]Job, len(rebuilt)),
			Notes:         []string{},
		},
		plan:  plan,
		index: make(map[string]int, len(rebuilt)),
		tasks: Tasks(plan, rebuilt),
	}
	for i, job := range rebuilt {
		a.index[job.Name] = i
		a.tasks[i].Duration = 1
		a.Jobs[i] = Job{Name: job.Name, Type: job.Type, Package: job.Package, Weight: a.tasks[i].Executors()}
	}
	return a
}

func (a *analysis) setDurations(given map[string]time.Duration) {
	if strange := strangeNames(a.plan, given); len(strange) > 0 {
		names := phrase.List(strange, namesInNote)
		a.Notes = append(a.Notes, "These names of durations are unknown, and left out: "+names+".")
	}
	known := a.byJob(given)
	if len(known) == 0 {
		a.Notes = append(a.Notes, "None of the durations is that of a source or binary job of this farm.")
		return
	}

	var estimator Estimator
	for job, took := range known {
		estimator.Learn(job.Type, job.Package, took.Seconds())
	}
	a.Unit = Seconds
	for i := range a.Jobs {
		job := &a.Jobs[i]
		took, isKnown := known[a.plan.Job(job.Name)]
		job.Seconds = took.Seconds()
		if !isKnown {
			job.Seconds = rounded(estimator.Seconds(job.Type, job.Package))
			job.Assumed = true
		}
		a.tasks[i].Duration = job.Seconds
	}
}

// byJob returns the durations of source and binary jobs, also of those outside the filter.
func (a *analysis) byJob(given map[string]time.Duration) map[*planner.Job]time.Duration {
	known := map[*planner.Job]time.Duration{}
	for _, job := range a.plan.Jobs {
		if took, ok := given[job.Package]; ok && job.Type == planner.BinaryJob {
			known[job] = took
		}
	}
	// The order decides between names that differ only in case.
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if job := a.plan.Job(name); job != nil && job.Package != "" {
			known[job] = given[name]
		}
	}
	return known
}

func (a *analysis) simulate(executors int) error {
	if len(a.Jobs) > 0 {
		heaviest := slices.MaxFunc(a.Jobs, func(a, b Job) int { return a.Weight - b.Weight })
		if heaviest.Weight > executors {
			return fmt.Errorf("%s takes %d executors, so with %d it would never start",
				heaviest.Name, heaviest.Weight, executors)
		}
	}

	a.Executors = executors
	a.ends = map[schedule.Order][]float64{
		schedule.FirstCome:     a.set.Simulate(executors, schedule.FirstCome),
		schedule.CriticalFirst: a.set.Simulate(executors, schedule.CriticalFirst),
	}
	return nil
}

func (a *analysis) addTargets(release Release, selections []*planner.Selection) {
	others := func(s *planner.Selection) bool { return s.Distribution.Name != release.Distro }
	selections = slices.DeleteFunc(slices.Clone(selections), others)

	for _, s := range selections {
		a.Targets = append(a.Targets, a.target(release, s))
	}
	a.Notes = append(a.Notes, release.siblingNotes(selections[0].Distribution.Contents)...)
}

func (a *analysis) target(release Release, s *planner.Selection) Target {
	t := Target{Ref: s.Ref(), Packages: []string{}, NotBuilt: []NotBuilt{}}
	var jobs []int
	for _, d := range s.Decisions {
		built := a.jobsOf(d)
		jobs = append(jobs, built...)

		_, isReleased := slices.BinarySearch(release.Packages, d.Name)
		switch {
		case slices.ContainsFunc(built, func(i int) bool { return a.Jobs[i].Type == planner.BinaryJob }):
			t.Packages = append(t.Packages, d.Name)
		case isReleased && d.Enabled:
			t.NotBuilt = append(t.NotBuilt, NotBuilt{Package: d.Name, Reason: "paused: " + d.Paused})
		case isReleased:
			t.NotBuilt = append(t.NotBuilt, NotBuilt{Package: d.Name, Reason: d.Reason})
		}
	}
	t.Cost = a.cost(jobs)
	return t
}

// jobsOf returns those of a package's jobs that build for its target. The source
// job of an excluded package builds only for other targets, if at all.
func (a *analysis) jobsOf(d *planner.Decision) []int {
	var jobs []int
	for _, name := range d.Jobs {
		if i, isRebuilt := a.index[name]; isRebuilt && d.Enabled {
			jobs = append(jobs, i)
		}
	}
	return jobs
}

func (a *analysis) addTotal() {
	all := make([]int, len(a.Jobs))
	for i := range all {
		all[i] = i
	}
	a.Total = a.cost(all)
	if a.Executors > 0 {
		a.Total.Finish.LowerBound = a.lowerBound()
	}
}

func (a *analysis) lowerBound() float64 {
	bound := rounded(a.set.LowerBound(a.Executors))
	if a.Unit == Rounds {
		return math.Ceil(bound)
	}
	return bound
}

func (a *analysis) cost(jobs []int) Cost {
	cost := Cost{Builds: len(jobs), CriticalPath: []string{}}
	agentSeconds := 0.0
	for _, i := range jobs {
		job := a.Jobs[i]
		agentSeconds += job.Seconds * float64(job.Weight)
		if job.Type == planner.SourceJob {
			cost.SourceBuilds++
		}
	}
	cost.AgentHours = agentSeconds / time.Hour.Seconds()

	for _, i := range a.set.CriticalPath(jobs) {
		cost.CriticalPath = append(cost.CriticalPath, a.Jobs[i].Name)
		cost.CriticalTime = rounded(a.set.EarliestEnd(i))
	}
	if a.Executors > 0 {
		cost.Finish = &Finish{
			FirstCome:     a.lastEnd(jobs, schedule.FirstCome),
			CriticalFirst: a.lastEnd(jobs, schedule.CriticalFirst),
		}
	}
	return cost
}

func (a *analysis) lastEnd(jobs []int, order schedule.Order) float64 {
	last := 0.0
	for _, i := range jobs {
		last = max(last, a.ends[order][i])
	}
	return rounded(last)
}

// rounded keeps three decimals, which for seconds is all that Jenkins records.
func rounded(x float64) float64 { return math.Round(x*1000) / 1000 }
