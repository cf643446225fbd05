// Package schedule decides which of several waiting tasks starts first, and
// predicts when each will end.
//
// A [Task] takes some time on some executors, once those that it needs have ended.
// The critical path of a [Set] is its longest chain of tasks: no number of
// executors ends the set sooner. [Set.Compare] puts the task first that has the
// longest chain ahead of it. [Set.Simulate] works off the set in that order or in
// that of a Jenkins queue, and [Set.LowerBound] gives a time that no order can beat.
//
// Tasks are known by their index. Time has no unit here.
package schedule

import (
	"cmp"
	"slices"
	"sync"
)

// Task is one piece of work.
type Task struct {
	Duration float64
	// Weight is the number of executors that it takes; 0 means 1.
	Weight int
	// Priority counts in the order [FirstCome], where the lower goes first.
	Priority int
	// Needs lists the tasks that must end before it starts. All have a smaller index than this one.
	Needs []int
}

// Executors returns how many the task takes.
func (t Task) Executors() int { return max(t.Weight, 1) }

// Set is some tasks and the chains that they form.
type Set struct {
	tasks      []Task
	dependants [][]int
	// before and after hold the length of the longest chain that must end before
	// each task starts, and of the longest that can start only when it has ended.
	before, after []float64
	// splits are worked out once, for the lower bounds on any number of executors.
	splits func() []split
}

// New returns the set of the given tasks, which the caller must not change afterwards.
func New(tasks []Task) *Set {
	s := &Set{
		tasks:      tasks,
		dependants: make([][]int, len(tasks)),
		before:     make([]float64, len(tasks)),
		after:      make([]float64, len(tasks)),
	}
	for i, task := range tasks {
		for _, needed := range task.Needs {
			s.dependants[needed] = append(s.dependants[needed], i)
			s.before[i] = max(s.before[i], s.EarliestEnd(needed))
		}
	}
	for i, task := range slices.Backward(tasks) {
		for _, needed := range task.Needs {
			s.after[needed] = max(s.after[needed], s.ahead(i))
		}
	}
	s.splits = sync.OnceValue(s.findSplits)
	return s
}

// EarliestEnd returns when a task ends if nothing ever waits for an executor.
func (s *Set) EarliestEnd(task int) float64 { return s.before[task] + s.tasks[task].Duration }

// ahead returns the length of the longest chain that starts with a task.
func (s *Set) ahead(task int) float64 { return s.tasks[task].Duration + s.after[task] }

// Compare orders two tasks so that the critical path comes first. Equals stay in the order of their indexes.
func (s *Set) Compare(a, b int) int {
	return cmp.Or(cmp.Compare(s.ahead(b), s.ahead(a)), cmp.Compare(a, b))
}

// CriticalPath returns a longest chain that ends in one of the given tasks, from its first task on.
func (s *Set) CriticalPath(among []int) []int {
	byEnd := func(a, b int) int { return cmp.Compare(s.EarliestEnd(a), s.EarliestEnd(b)) }

	var path []int
	for len(among) > 0 {
		last := slices.MaxFunc(among, byEnd)
		path = append(path, last)
		among = s.tasks[last].Needs
	}
	slices.Reverse(path)
	return path
}
