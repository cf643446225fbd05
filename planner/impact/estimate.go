package impact

import (
	"slices"

	"github.com/rosfarm/rosfarm/planner"
)

// Estimator guesses the duration of a job from those of others. The zero value knows none.
type Estimator struct {
	seconds map[likeness][]float64
}

// likeness is what some jobs have in common. An empty field stands for any value.
type likeness struct {
	typ     planner.Type
	subject string
}

// likenesses lists the groups that a job is in, the narrowest first.
func likenesses(typ planner.Type, subject string) []likeness {
	return []likeness{{typ: typ, subject: subject}, {typ: typ}, {}}
}

// Learn takes note of the duration of a job, whose subject is its package or repository.
func (e *Estimator) Learn(typ planner.Type, subject string, seconds float64) {
	if e.seconds == nil {
		e.seconds = map[likeness][]float64{}
	}
	for _, group := range likenesses(typ, subject) {
		place, _ := slices.BinarySearch(e.seconds[group], seconds)
		e.seconds[group] = slices.Insert(e.seconds[group], place, seconds)
	}
}

// Seconds returns the median of the jobs of that type and subject; failing that, of the
// type; and failing that, of all. If no duration is known, every job takes 1.
func (e *Estimator) Seconds(typ planner.Type, subject string) float64 {
	for _, group := range likenesses(typ, subject) {
		if sorted := e.seconds[group]; len(sorted) > 0 {
			return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
		}
	}
	return 1
}
