package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/rosfarm/rosfarm/jenkins"
)

func (f *triggerFlags) print(w io.Writer, triggers []*jenkins.Trigger) error {
	if len(triggers) == 0 {
		return nil
	}
	if f.server.quiet && nothingToTell(triggers) {
		return nil
	}
	if f.format.value == "json" {
		return writeControllersJSON(w, triggers, f.opts.DryRun)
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

		wouldStart := start.Outcome == jenkins.Pending && f.opts.DryRun
		switch {
		case start.Outcome == jenkins.Done || wouldStart:
			fmt.Fprintln(w, "start", start.Name)
		case worthTelling(start) || f.verbose:
			fmt.Fprintf(w, "skip %s: %s\n", start.Name, cmp.Or(start.Obstacle, start.Error, "not attempted"))
		}
	}

	fmt.Fprintf(w, "%s: %d started, %d to start, %d failed, %d cannot make progress (-v says why).\n",
		trigger.URL, counts[jenkins.Done], counts[jenkins.Pending], counts[jenkins.Failed], counts[jenkins.Skipped])
}

// worthTelling reports whether more is to be said of a candidate than that it has to wait.
func worthTelling(start *jenkins.Start) bool {
	return start.Outcome != jenkins.Skipped || start.Trouble != ""
}

func nothingToTell(triggers []*jenkins.Trigger) bool {
	for _, trigger := range triggers {
		if slices.ContainsFunc(trigger.Starts, worthTelling) {
			return false
		}
	}
	return true
}
