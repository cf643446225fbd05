package main

import (
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/graph/schedule"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/impact"
)

const (
	orderSeeds      = 5
	fewestExecutors = 2
	mostExecutors   = 200
)

// executorsShown get a row of their own.
var executorsShown = []int{2, 5, 10, 20, 30, 50, 75, 100, 150, 200}

// orderCase is a release on some of Jazzy's targets. Without packages it is one of all.
type orderCase struct {
	title    string
	targets  []config.Target
	packages []string
}

// excess is how far each order ends above the lower bound, in percent.
type excess struct {
	criticalFirst float64
	// blind is the critical path first, for someone who knows no duration and counts builds.
	blind     float64
	firstCome float64
}

func (e excess) String() string {
	return fmt.Sprintf("%.1f / %.1f / %.1f", e.criticalFirst, e.blind, e.firstCome)
}

func (e excess) orWorse(other excess) excess {
	return excess{
		criticalFirst: max(e.criticalFirst, other.criticalFirst),
		blind:         max(e.blind, other.blind),
		firstCome:     max(e.firstCome, other.firstCome),
	}
}

// benchOrder simulates Jazzy's queue. Nothing is timed, so every machine gives the same figures.
func benchOrder() {
	amd64 := []config.Target{must(config.ParseTarget("ubuntu:noble:amd64"))}
	cases := []orderCase{
		{title: "Everything"},
		{title: "Everything, amd64", targets: amd64},
		{title: "`rclcpp`", packages: []string{"rclcpp"}},
		{title: "`rclcpp`, amd64", packages: []string{"rclcpp"}, targets: amd64},
	}

	farm := must(config.Load(context.Background(), jazzyIndex, config.Options{}))
	titles := []string{"Executors"}
	var columns []map[int]excess
	for _, c := range cases {
		plan := must(planner.Make(farm, planner.Filter{Kinds: []config.Kind{config.Release}, Targets: c.targets}))
		jobs := c.rebuilt(plan)
		titles = append(titles, fmt.Sprintf("%s (%d builds)", c.title, len(jobs)))
		columns = append(columns, worstExcesses(plan, jobs))
	}

	printRow := func(title any, cell func(map[int]excess) any) {
		cells := []any{title}
		for _, column := range columns {
			cells = append(cells, cell(column))
		}
		row(cells...)
	}
	fmt.Println("\nPercent above the lower bound: critical path first / the same, by counting builds / first come")
	table(titles...)
	for _, executors := range executorsShown {
		printRow(executors, func(column map[int]excess) any { return column[executors] })
	}
	printRow(fmt.Sprintf("Worst of %d to %d", fewestExecutors, mostExecutors), worstOf)
}

func (c orderCase) rebuilt(plan *planner.Plan) []*planner.Job {
	d := plan.Selections[0].Distribution
	release := impact.Release{Distro: d.Name, Packages: c.packages}
	if c.packages == nil {
		release.Packages = slices.Collect(maps.Keys(d.Contents.Packages))
	}
	return impact.Rebuilt(plan, []impact.Release{release})
}

// worstExcesses returns, for each number of executors, the worst that any seed gives.
func worstExcesses(plan *planner.Plan, jobs []*planner.Job) map[int]excess {
	worst := map[int]excess{}
	for seed := range uint64(orderSeeds) {
		tasks := impact.Tasks(plan, jobs)
		seedDurations(tasks, jobs, seed)
		set := schedule.New(tasks)
		blind := schedule.New(rankedByCount(tasks))

		for executors := fewestExecutors; executors <= mostExecutors; executors++ {
			bound := set.LowerBound(executors)
			percentOver := func(ends []float64) float64 {
				return max(0, 100*(slices.Max(ends)/bound-1))
			}
			worst[executors] = worst[executors].orWorse(excess{
				criticalFirst: percentOver(set.Simulate(executors, schedule.CriticalFirst)),
				blind:         percentOver(blind.Simulate(executors, schedule.FirstCome)),
				firstCome:     percentOver(set.Simulate(executors, schedule.FirstCome)),
			})
		}
	}
	return worst
}

// rankedByCount returns the tasks with priorities that put the longest chain of builds first.
func rankedByCount(tasks []schedule.Task) []schedule.Task {
	counted := slices.Clone(tasks)
	order := make([]int, len(tasks))
	for i := range counted {
		counted[i].Duration = 1
		order[i] = i
	}
	slices.SortFunc(order, schedule.New(counted).Compare)

	ranked := slices.Clone(tasks)
	for rank, i := range order {
		ranked[i].Priority = rank
	}
	return ranked
}

// seedDurations draws whole seconds from log-normal distributions: about a minute for a source
// job, and about five for a package's binary jobs, which differ a little between targets.
func seedDurations(tasks []schedule.Task, jobs []*planner.Job, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 0))
	around := func(median, sigma float64) float64 { return median * math.Exp(sigma*random.NormFloat64()) }

	sizes := map[string]float64{}
	for i, job := range jobs {
		if job.Type == planner.SourceJob {
			tasks[i].Duration = math.Ceil(around(60, 0.3))
			continue
		}
		if sizes[job.Package] == 0 {
			sizes[job.Package] = around(300, 0.8)
		}
		tasks[i].Duration = math.Ceil(around(sizes[job.Package], 0.2))
	}
}

func worstOf(column map[int]excess) any {
	var worst excess
	for _, e := range column {
		worst = worst.orWorse(e)
	}
	return worst
}
