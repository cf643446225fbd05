package schedule

import (
	"cmp"
	"slices"
)

// Order says which of the ready tasks gets free executors.
type Order int

// The orders.
const (
	// FirstCome is the order of a Jenkins queue: by priority, and then by the time at
	// which a task joined the queue, which is when the first task that it needs ended.
	// A task that does not fit into the free executors is overtaken by those that do.
	FirstCome Order = iota
	// CriticalFirst is the order of [Set.Compare]. Executors that come free are kept
	// for the first task, until it fits.
	CriticalFirst
)

// simulation is the state of the executors and the queue at one time.
type simulation struct {
	*Set
	order Order
	now   float64
	free  int
	// waiting counts, for each task, the needed ones that have not ended.
	waiting []int
	// queued and ends hold when each task joined the queue, and when it ends.
	queued, ends []float64
	// ready is in the order of starting, and running in that of ending.
	ready, running []int
}

// Simulate returns when each task ends. No task may take more executors than there are.
func (s *Set) Simulate(executors int, order Order) []float64 {
	sim := &simulation{
		Set:     s,
		order:   order,
		free:    executors,
		waiting: make([]int, len(s.tasks)),
		queued:  make([]float64, len(s.tasks)),
		ends:    make([]float64, len(s.tasks)),
	}
	for i, task := range s.tasks {
		sim.waiting[i] = len(task.Needs)
		if len(task.Needs) == 0 {
			sim.ready = append(sim.ready, i)
		}
	}
	slices.SortFunc(sim.ready, sim.byStart)

	sim.startWhatFits()
	for len(sim.running) > 0 {
		sim.endNext()
		sim.startWhatFits()
	}
	return sim.ends
}

func (sim *simulation) byStart(a, b int) int {
	if sim.order == CriticalFirst {
		return sim.Compare(a, b)
	}
	return cmp.Or(
		cmp.Compare(sim.tasks[a].Priority, sim.tasks[b].Priority),
		cmp.Compare(sim.queued[a], sim.queued[b]),
		cmp.Compare(a, b),
	)
}

func (sim *simulation) byEnd(a, b int) int {
	return cmp.Compare(sim.ends[a], sim.ends[b])
}

func (sim *simulation) startWhatFits() {
	fits := func(task int) bool { return sim.tasks[task].Executors() <= sim.free }

	for sim.free > 0 {
		place := slices.IndexFunc(sim.ready, fits)
		overtakes := place > 0
		if place < 0 || overtakes && sim.order == CriticalFirst {
			return
		}

		task := sim.ready[place]
		sim.ready = slices.Delete(sim.ready, place, place+1)
		sim.free -= sim.tasks[task].Executors()
		sim.ends[task] = sim.now + sim.tasks[task].Duration
		sim.running = insertSorted(sim.running, task, sim.byEnd)
	}
}

// endNext moves the clock to the next end of a task, and ends all tasks that end then.
func (sim *simulation) endNext() {
	sim.now = sim.ends[sim.running[0]]
	for len(sim.running) > 0 && sim.ends[sim.running[0]] == sim.now {
		task := sim.running[0]
		sim.running = sim.running[1:]
		sim.free += sim.tasks[task].Executors()
		for _, dependant := range sim.dependants[task] {
			sim.trigger(dependant)
		}
	}
}

// trigger tells a task that one of those that it needs has ended.
func (sim *simulation) trigger(task int) {
	isFirst := sim.waiting[task] == len(sim.tasks[task].Needs)
	if isFirst {
		sim.queued[task] = sim.now
	}
	sim.waiting[task]--
	if sim.waiting[task] == 0 {
		sim.ready = insertSorted(sim.ready, task, sim.byStart)
	}
}

func insertSorted(tasks []int, task int, compare func(a, b int) int) []int {
	place, _ := slices.BinarySearchFunc(tasks, task, compare)
	return slices.Insert(tasks, place, task)
}
