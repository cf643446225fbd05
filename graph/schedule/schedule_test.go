package schedule_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rosfarm/rosfarm/graph/schedule"
)

// slack allows for rounding in the lower bound. All else in these tests is whole numbers.
const slack = 1e-9

var orders = []schedule.Order{schedule.FirstCome, schedule.CriticalFirst}

func TestOrders(t *testing.T) {
	tests := map[string]struct {
		tasks                    []schedule.Task
		firstCome, criticalFirst []float64
	}{
		"a chain behind short tasks": {
			tasks:         []schedule.Task{{Duration: 2}, {Duration: 2}, {Duration: 1}, {Duration: 3, Needs: []int{2}}},
			firstCome:     []float64{2, 2, 3, 6},
			criticalFirst: []float64{2, 4, 1, 4},
		},
		"a heavy task is overtaken, or has room kept for it": {
			tasks:         []schedule.Task{{Duration: 5}, {Duration: 4, Weight: 2}, {Duration: 3}, {Duration: 3}},
			firstCome:     []float64{5, 10, 3, 6},
			criticalFirst: []float64{5, 9, 12, 12},
		},
		"priority": {
			tasks:         []schedule.Task{{Duration: 1, Weight: 2, Priority: 80}, {Duration: 1, Weight: 2, Priority: 70}},
			firstCome:     []float64{2, 1},
			criticalFirst: []float64{1, 2},
		},
		"a task queues from the end of the first that it needs": {
			tasks: []schedule.Task{
				{Duration: 1},
				{Duration: 2},
				{Duration: 1, Weight: 2, Needs: []int{1}},
				{Duration: 1, Weight: 2, Needs: []int{0, 1}},
			},
			firstCome:     []float64{1, 2, 4, 3},
			criticalFirst: []float64{1, 2, 3, 4},
		},
	}
	for name, test := range tests {
		set := schedule.New(test.tasks)
		if got := set.Simulate(2, schedule.FirstCome); !slices.Equal(got, test.firstCome) {
			t.Errorf("%s: first come ends at %v, want %v", name, got, test.firstCome)
		}
		if got := set.Simulate(2, schedule.CriticalFirst); !slices.Equal(got, test.criticalFirst) {
			t.Errorf("%s: critical first ends at %v, want %v", name, got, test.criticalFirst)
		}
	}
}

// The critical path is 24 and the work over two executors 16, but the first and the last task run alone.
func TestLowerBoundSeesIdleExecutors(t *testing.T) {
	middle := schedule.Task{Duration: 4, Needs: []int{0}}
	set := schedule.New([]schedule.Task{{Duration: 10}, middle, middle, middle, {Duration: 10, Needs: []int{1, 2, 3}}})
	if got := set.LowerBound(2); math.Abs(got-26) > slack {
		t.Errorf("the bound is %v, want 26", got)
	}
}

// randomTasks returns up to most tasks that fit on the executors.
func randomTasks(random *rand.Rand, most, executors int) []schedule.Task {
	tasks := make([]schedule.Task, 1+random.IntN(most))
	density := random.Float64() / 2
	for i := range tasks {
		tasks[i] = schedule.Task{Duration: float64(random.IntN(20)), Priority: random.IntN(2)}
		if random.IntN(4) == 0 {
			tasks[i].Weight = 1 + random.IntN(executors)
		}
		for earlier := range i {
			if random.Float64() < density {
				tasks[i].Needs = append(tasks[i].Needs, earlier)
			}
		}
	}
	return tasks
}

// busyAt counts the executors in use at a time, by the tasks that have an end.
func busyAt(now float64, tasks []schedule.Task, ends []float64) int {
	busy := 0
	for i, end := range ends {
		if end-tasks[i].Duration <= now && now < end {
			busy += tasks[i].Executors()
		}
	}
	return busy
}

func readyAt(task schedule.Task, ends []float64) float64 {
	ready := 0.0
	for _, needed := range task.Needs {
		ready = max(ready, ends[needed])
	}
	return ready
}

func TestSimulationsAreSound(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		executors := 1 + random.IntN(8)
		tasks := randomTasks(random, 40, executors)
		set := schedule.New(tasks)
		bound := set.LowerBound(executors)

		for _, order := range orders {
			ends := set.Simulate(executors, order)
			if last := slices.Max(ends); last < bound-slack {
				t.Fatalf("seed %d, order %d: it ends at %v, below the bound %v", seed, order, last, bound)
			}
			for i, task := range tasks {
				start := ends[i] - task.Duration
				ready := readyAt(task, ends)
				hadRoom := busyAt(ready, tasks, ends)+task.Executors() <= executors
				switch {
				case start < ready:
					t.Fatalf("seed %d, order %d: task %d starts at %v, but is ready at %v", seed, order, i, start, ready)
				case busyAt(start, tasks, ends) > executors:
					t.Fatalf("seed %d, order %d: too many executors are in use at %v", seed, order, start)
				case order == schedule.FirstCome && start > ready && hadRoom:
					t.Fatalf("seed %d: task %d waits at %v, though there is room", seed, i, ready)
				}
			}
		}
	}
}

func TestEnoughExecutorsTakeTheCriticalPath(t *testing.T) {
	for seed := range uint64(100) {
		tasks := randomTasks(rand.New(rand.NewPCG(seed, 0)), 40, 3)
		set := schedule.New(tasks)
		all := make([]int, len(tasks))
		for i := range all {
			all[i] = i
		}

		length := 0.0
		path := set.CriticalPath(all)
		for step, task := range path {
			length += tasks[task].Duration
			if step > 0 && !slices.Contains(tasks[task].Needs, path[step-1]) {
				t.Fatalf("seed %d: %v is no chain", seed, path)
			}
		}
		for _, order := range orders {
			if last := slices.Max(set.Simulate(3*len(tasks), order)); last != length {
				t.Fatalf("seed %d, order %d: it ends at %v, and the critical path at %v", seed, order, last, length)
			}
		}
	}
}

// shortest tries every sequence of starts, each task as early as it fits, and so finds the best schedule.
// A task that is not placed yet ends at -1.
func shortest(tasks []schedule.Task, executors int, ends []float64) float64 {
	if !slices.Contains(ends, -1) {
		return slices.Max(ends)
	}

	best := math.Inf(1)
	for i, task := range tasks {
		if ends[i] >= 0 || slices.ContainsFunc(task.Needs, func(needed int) bool { return ends[needed] < 0 }) {
			continue
		}
		start := readyAt(task, ends)
		for now := start; now < start+task.Duration; now++ {
			if busyAt(now, tasks, ends)+task.Executors() > executors {
				start = now + 1
			}
		}
		ends[i] = start + task.Duration
		best = min(best, shortest(tasks, executors, ends))
		ends[i] = -1
	}
	return best
}

func TestNoScheduleBeatsTheBound(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		executors := 2 + random.IntN(2)
		tasks := randomTasks(random, 6, executors)

		best := shortest(tasks, executors, slices.Repeat([]float64{-1}, len(tasks)))
		if bound := schedule.New(tasks).LowerBound(executors); best < bound-slack {
			t.Fatalf("seed %d: a schedule ends at %v, below the bound %v", seed, best, bound)
		}
	}
}
