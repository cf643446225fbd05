package impact

import (
	"math"
	"slices"
	"strconv"

	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/graph/schedule"
	"github.com/rosfarm/rosfarm/planner"
)

// Release is some packages of a distribution that get a new version together.
type Release struct {
	Distro   string   `json:"distro"`
	Packages []string `json:"packages"`
}

// sourceJobs names the jobs that a trigger job starts for a release: the source job
// of each package that some target builds. A shared one is named once for each.
func (r Release) sourceJobs(plan *planner.Plan) []string {
	var names []string
	for _, s := range plan.Selections {
		if s.Build.Release == nil || s.Distribution.Name != r.Distro {
			continue
		}
		for _, pkg := range r.Packages {
			if d := s.Decision(pkg); d != nil && d.Enabled {
				names = append(names, d.Jobs[0])
			}
		}
	}
	return names
}

// triggers has a node for each enabled job of a plan and for each of some releases,
// and an edge from a job to each job or release that starts it.
type triggers struct {
	*graph.Graph
	releases []graph.ID
}

func newTriggers(plan *planner.Plan, releases []Release) triggers {
	// No job's name has a slash.
	releaseName := func(i int) string { return "release/" + strconv.Itoa(i) }

	var names []string
	for _, job := range plan.Jobs {
		if !job.Disabled {
			names = append(names, job.Name)
		}
	}
	for i := range releases {
		names = append(names, releaseName(i))
	}
	nodes := graph.New(names)

	var edges []graph.Edge
	link := func(started, starter string) {
		from, canStart := nodes.ID(started)
		to, canEnd := nodes.ID(starter)
		if canStart && canEnd {
			edges = append(edges, graph.Edge{From: from, To: to})
		}
	}
	for _, job := range plan.Jobs {
		for _, upstream := range job.Upstream {
			link(job.Name, upstream)
		}
	}

	var t triggers
	for i, release := range releases {
		id, _ := nodes.ID(releaseName(i))
		t.releases = append(t.releases, id)
		for _, source := range release.sourceJobs(plan) {
			link(source, releaseName(i))
		}
	}
	t.Graph = nodes.WithEdges(edges)
	return t
}

// started returns those of the jobs that any of the releases leads to.
func (t triggers) started(jobs []*planner.Job) []*planner.Job {
	closure := t.Closure(t.releases, graph.Downstream, -1)
	return slices.DeleteFunc(slices.Clone(jobs), func(job *planner.Job) bool {
		id, enabled := t.ID(job.Name)
		return !enabled || !closure.Has(id)
	})
}

// Count returns how many builds each of the releases causes alone, and how many they cause together.
func Count(plan *planner.Plan, releases []Release) (each []int, together int) {
	t := newTriggers(plan, releases)
	everyNode := func(graph.ID) bool { return true }
	for _, reach := range t.Reach(t.releases, everyNode) {
		each = append(each, reach.All-1) // less the release itself
	}
	return each, len(t.started(plan.Jobs))
}

// Rebuilt returns the jobs that the releases start, each after those that it waits for.
func Rebuilt(plan *planner.Plan, releases []Release) []*planner.Job {
	return newTriggers(plan, releases).started(plan.Jobs)
}

// Tasks returns a task for each of the jobs that [Rebuilt] gave, as yet without a duration.
//
// Jenkins holds a build back while any job upstream of it builds, however far. So
// a job that is not rebuilt, such as a paused one, passes on what it would wait for.
func Tasks(plan *planner.Plan, rebuilt []*planner.Job) []schedule.Task {
	tasks := make([]schedule.Task, 0, len(rebuilt))
	// standsFor gives the tasks that the dependants of a job wait for on its account.
	standsFor := make(map[string][]int, len(plan.Jobs))

	for _, job := range plan.Jobs {
		var needs []int
		for _, upstream := range job.Upstream {
			needs = append(needs, standsFor[upstream]...)
		}
		slices.Sort(needs)
		needs = slices.Compact(needs)

		next := len(tasks)
		if next == len(rebuilt) || rebuilt[next] != job {
			standsFor[job.Name] = needs
			continue
		}
		standsFor[job.Name] = []int{next}
		tasks = append(tasks, schedule.Task{Weight: job.Weight, Priority: priorityOf(job), Needs: needs})
	}
	return tasks
}

// priorityOf puts a job without a priority last. The controller's default is not known here.
func priorityOf(job *planner.Job) int {
	if job.Priority == nil {
		return math.MaxInt
	}
	return *job.Priority
}
