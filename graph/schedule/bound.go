package schedule

// boundSteps is the number of lengths that LowerBound tries for the opening, and for the close.
const boundSteps = 48

// LowerBound returns a time before which no schedule on that many executors can end.
//
// No schedule is shorter than the critical path. Nor can it do much in its opening,
// while most tasks still wait for the first few, or in its close. So for any length
// of those two, it lasts at least both of them, and the work that fits into neither
// spread over all executors. With both at zero, that is all work over the executors.
func (s *Set) LowerBound(executors int) float64 {
	bound := 0.0
	for _, split := range s.splits() {
		bound = max(bound, split.edges+split.work/float64(executors))
	}
	return bound
}

// split divides a schedule into its edges, the opening and the close, and the work between them.
type split struct{ edges, work float64 }

// findSplits keeps the edges within the critical path, so that they cannot overlap.
func (s *Set) findSplits() []split {
	criticalPath := 0.0
	for i := range s.tasks {
		criticalPath = max(criticalPath, s.EarliestEnd(i))
	}

	splits := []split{{edges: criticalPath}}
	step := criticalPath / boundSteps
	for i := range boundSteps {
		for j := range boundSteps - i {
			opening := float64(i) * step
			closing := float64(j) * step
			splits = append(splits, split{edges: opening + closing, work: s.workBetween(opening, closing)})
		}
	}
	return splits
}

// workBetween returns the work that can be done neither in a schedule's opening nor in its close.
func (s *Set) workBetween(opening, closing float64) float64 {
	work := 0.0
	for i, task := range s.tasks {
		left := task.Duration
		if opening > s.before[i] {
			left -= opening - s.before[i]
		}
		if closing > s.after[i] {
			left -= closing - s.after[i]
		}
		if left > 0 {
			work += left * float64(task.Executors())
		}
	}
	return work
}
