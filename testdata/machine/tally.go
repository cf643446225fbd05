package machine

import (
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"
)

var surveying = flag.Bool("machine.survey", false,
	"go on after a sequence has failed, and list each kind of fault with the first sequence that had it")

// event is something that the sequences are meant to reach.
type event string

// What a run of either kind of sequence can come to.
const (
	aRun          event = "a run"
	aRunOfAJob    event = "a run of a job"
	aRunElsewhere event = "a run on another controller"
	aFailedRun    event = "a run that fails"
	aKilledRun    event = "a run that is killed"
	aDeletion     event = "a run that deletes"
	anEnabling    event = "a run that enables"
	aRefusal      event = "a run beyond a limit"
	aFreezeMet    event = "a run that meets a freeze"

	settledByApply event = "rest after a plain apply"
	settledByJobs  event = "rest after the farm's jobs"
)

var adminsEvents = []event{
	aRunOfAJob, aRunElsewhere, aFailedRun, aKilledRun, aDeletion, anEnabling, aRefusal, aFreezeMet,
	settledByApply, settledByJobs,
}

// tally counts what the sequences have come to.
type tally struct {
	sequences int
	reached   map[event]int
	// faults holds what a survey has found, by the format of its message.
	faults map[string]*finding
}

// finding is one kind of fault.
type finding struct {
	// first is the number of the first sequence that had it, and example what was said of that.
	first   int
	example string
	count   int
}

func newTally() tally { return tally{reached: map[event]int{}, faults: map[string]*finding{}} }

func (t *tally) reach(e event) { t.reached[e]++ }

func (t *tally) reachIf(happened bool, e event) {
	if happened {
		t.reach(e)
	}
}

// fault is the panic that ends a sequence of a survey.
type fault struct{ format, message string }

// failf ends the sequence, because an invariant is broken.
func (s *sequence) failf(format string, args ...any) {
	s.t.Helper()
	if *surveying {
		panic(fault{format: format, message: fmt.Sprintf(format, args...)})
	}
	s.t.Fatalf(format, args...)
}

// recoverFault notes the fault that has ended a sequence of a survey. It must be deferred.
func (t *tally) recoverFault() {
	if !*surveying {
		return
	}
	switch cause := recover().(type) {
	case nil:
	case fault:
		if t.faults[cause.format] == nil {
			t.faults[cause.format] = &finding{first: t.sequences, example: cause.message}
		}
		t.faults[cause.format].count++
	default:
		panic(cause)
	}
}

// report logs the tally, and fails the test for what a survey has found.
func (l *lab) report() {
	var text strings.Builder
	for _, e := range slices.Sorted(maps.Keys(l.reached)) {
		fmt.Fprintf(&text, "\n%8d  %s", l.reached[e], e)
	}
	l.test.Logf("%d sequences came to:%s", l.sequences, &text)

	byFirst := func(a, b *finding) int { return a.first - b.first }
	for _, f := range slices.SortedFunc(maps.Values(l.faults), byFirst) {
		l.test.Errorf("in %d sequences, first in number %d: %s", f.count, f.first, f.example)
	}
}

// require fails the test for each of the events that no sequence has reached.
func (l *lab) require(events []event) {
	for _, e := range events {
		if l.reached[e] == 0 {
			l.test.Errorf("no sequence reached this: %s", e)
		}
	}
}
