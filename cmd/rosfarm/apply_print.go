package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// Without -v, long lists are cut to these lengths.
const (
	listAllUpTo   = 200
	namesPerGroup = 5
	diffsShown    = 30
	linesPerDiff  = 8
)

func (f *applyFlags) print(w io.Writer, comparisons []*jenkins.Comparison) error {
	if f.format.value == "json" {
		return writeControllersJSON(w, comparisons, f.opts.DryRun)
	}

	out := bufio.NewWriter(w)
	for _, c := range comparisons {
		listAllChanges := f.verbose || len(c.Changes) <= listAllUpTo
		groupChanges(c.Changes, f.opts.DryRun).print(out, listAllChanges)
		printDiffs(out, c.Diffs, f.verbose)
		groupLeft(c.Left).print(out, f.verbose)
		fmt.Fprintf(out, "%s: %s; %d up to date, %d left alone.\n",
			c.URL, summarizeChanges(c, f.opts.DryRun), c.Unchanged, len(c.Left))
	}
	return out.Flush()
}

// groupHeading is what the jobs or views of one group have in common.
type groupHeading struct {
	verb   string
	object jenkins.Object
	reason string
}

// nameGroups gathers names under headings, which keep the order of their first use.
type nameGroups struct {
	headings []groupHeading
	names    map[groupHeading][]string
}

func groupChanges(changes []*jenkins.Change, dryRun bool) *nameGroups {
	groups := &nameGroups{}
	for _, change := range changes {
		heading := groupHeading{
			verb:   string(change.Action),
			object: change.Object,
			reason: cmp.Or(change.Error, change.Reason),
		}
		if change.Outcome != jenkins.Done && !dryRun {
			heading.verb += " (" + string(change.Outcome) + ")"
		}
		groups.add(heading, change.Name)
	}
	return groups
}

func groupLeft(all []jenkins.Left) *nameGroups {
	groups := &nameGroups{}
	for _, left := range all {
		groups.add(groupHeading{verb: "leave", object: left.Object, reason: left.Reason}, left.Name)
	}
	return groups
}

func (g *nameGroups) add(heading groupHeading, name string) {
	if g.names == nil {
		g.names = map[groupHeading][]string{}
	}
	if g.names[heading] == nil {
		g.headings = append(g.headings, heading)
	}
	g.names[heading] = append(g.names[heading], name)
}

// print writes each heading, as in "create 2 jobs: not on the controller", and its names.
func (g *nameGroups) print(w io.Writer, all bool) {
	for _, heading := range g.headings {
		names := g.names[heading]
		line := heading.verb + " " + phrase.Count(len(names), string(heading.object))
		if heading.reason != "" {
			line += ": " + heading.reason
		}
		fmt.Fprintln(w, line)
		printLines(w, "  ", names, namesPerGroup, all)
	}
}

// printLines prints the first lines and counts the rest. It never hides just one
// line, since the count takes a line too.
func printLines(w io.Writer, prefix string, lines []string, limit int, all bool) {
	shown := lines
	if !all && len(lines) > limit+1 {
		shown = lines[:limit]
	}

	for _, line := range shown {
		fmt.Fprintln(w, prefix+line)
	}
	if hidden := len(lines) - len(shown); hidden > 0 {
		fmt.Fprintf(w, "%s... and %d more (-v lists them)\n", prefix, hidden)
	}
}

func printDiffs(w io.Writer, diffs []*jenkins.Diff, all bool) {
	shown := diffs
	if !all && len(diffs) > diffsShown {
		shown = diffs[:diffsShown]
	}

	for _, diff := range shown {
		fmt.Fprintf(w, "%s, in %s:\n", cmp.Or(diff.Path, "top level"), phrase.Count(diff.Count, "change"))
		printLines(w, "  - ", diff.Removed, linesPerDiff, all)
		printLines(w, "  + ", diff.Added, linesPerDiff, all)
	}
	if hidden := len(diffs) - len(shown); hidden > 0 {
		fmt.Fprintf(w, "... and %s (-v lists them)\n", phrase.Count(hidden, "rarer difference"))
	}
}

// summarizeChanges counts the changes by action, and then those that were not made by outcome.
func summarizeChanges(c *jenkins.Comparison, dryRun bool) string {
	if len(c.Changes) == 0 {
		return "no changes"
	}

	var counts []string
	if dryRun {
		for _, action := range jenkins.Actions() {
			counts = append(counts, fmt.Sprintf("%d to %s", c.Count(action, jenkins.Pending), action))
		}
		return strings.Join(counts, ", ")
	}

	for _, action := range jenkins.Actions() {
		pastTense := string(action) + "d"
		counts = append(counts, fmt.Sprintf("%d %s", c.Count(action, jenkins.Done), pastTense))
	}
	for _, outcome := range []jenkins.Outcome{jenkins.Failed, jenkins.Pending, jenkins.Skipped} {
		if n := countOutcome(c, outcome); n > 0 {
			counts = append(counts, fmt.Sprintf("%d %s", n, outcome))
		}
	}
	return strings.Join(counts, ", ")
}

func countOutcome(c *jenkins.Comparison, outcome jenkins.Outcome) int {
	n := 0
	for _, action := range jenkins.Actions() {
		n += c.Count(action, outcome)
	}
	return n
}
