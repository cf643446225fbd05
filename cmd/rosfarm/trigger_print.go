package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"

	"github.com/rosfarm/rosfarm/jenkins"
)

func (f *triggerFlags) print(w io.Writer, triggers []*jenkins.Trigger) error {
	if len(triggers) == 0 {
		return nil
	}
	if f.quiet && allSkipped(triggers) {
		return nil
	}
	if f.format.value == "json" {
		return writeControllersJSON(w, triggers, f.server.dryRun)
	}

	out := bufio.NewWriter(w)
	for _, trigger := range triggers {
		f.printTrigger(out, trigger)
	}
	return out.Flush()
}

func (f *triggerFlags) printTrigger(w io.Writer, trigger *jenkins.Trigger) {
	counts := map[jenkins.Outcome]int{}
	for _, start := range trigger.Starts {
		counts[start.Outcome]++

		wouldStart := start.Outcome == jenkins.Pending && f.server.dryRun
		switch {
		case start.Outcome == jenkins.Done || wouldStart:
			fmt.Fprintln(w, "start", start.Name)
		case start.Outcome != jenkins.Skipped || f.verbose:
			fmt.Fprintf(w, "skip %s: %s\n", start.Name, cmp.Or(start.Obstacle, start.Error, "not attempted"))
		}
	}

	fmt.Fprintf(w, "%s: %d started, %d to start, %d failed, %d cannot make progress (-v says why).\n",
		trigger.URL, counts[jenkins.Done], counts[jenkins.Pending], counts[jenkins.Failed], counts[jenkins.Skipped])
}

// allSkipped reports whether no candidate could make progress.
func allSkipped(triggers []*jenkins.Trigger) bool {
	for _, trigger := range triggers {
		for _, start := range trigger.Starts {
			if start.Outcome != jenkins.Skipped {
				return false
			}
		}
	}
	return true
}
