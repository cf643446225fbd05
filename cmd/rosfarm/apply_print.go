package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
	"github.com/rosfarm/rosfarm/planner/report"
)

// Without -v, long lists are cut to these lengths.
const (
	listAllUpTo   = 200
	namesPerGroup = 5
	diffsShown    = 30
	linesPerDiff  = 8
)

func (f *applyFlags) print(cmd *cobra.Command, comparisons []*jenkins.Comparison) error {
	if f.format.value == "json" {
		return report.WriteJSON(cmd.OutOrStdout(), struct {
			SchemaVersion int                   `json:"schema_version"`
			DryRun        bool                  `json:"dry_run"`
			Controllers   []*jenkins.Comparison `json:"controllers"`
		}{planner.SchemaVersion, f.server.dryRun, comparisons})
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	for _, c := range comparisons {
		var changes, left groups
		for _, change := range c.Changes {
			verb := string(change.Action)
			if change.Outcome != jenkins.Done && !f.server.dryRun {
				verb += " (" + string(change.Outcome) + ")"
			}
			changes.add(verb, string(change.Object), cmp.Or(change.Error, change.Reason), change.Name)
		}
		for _, l := range c.Left {
			left.add("leave", string(l.Object), l.Reason, l.Name)
		}
		changes.print(out, f.verbose || len(c.Changes) <= listAllUpTo)
		printDiffs(out, c.Diffs, f.verbose)
		left.print(out, f.verbose)
		fmt.Fprintf(out, "%s: %s\n", c.URL, summarizeChanges(c, f.server.dryRun))
	}
	return out.Flush()
}

// groups gathers the names that share a verb, a noun and a reason.
type groups struct {
	order [][3]string
	names map[[3]string][]string
}

func (g *groups) add(verb, noun, reason, name string) {
	key := [3]string{verb, noun, reason}
	if g.names == nil {
		g.names = map[[3]string][]string{}
	}
	if g.names[key] == nil {
		g.order = append(g.order, key)
	}
	g.names[key] = append(g.names[key], name)
}

func (g *groups) print(w io.Writer, all bool) {
	for _, key := range g.order {
		fmt.Fprintln(w, strings.TrimSuffix(key[0]+" "+phrase.Count(len(g.names[key]), key[1])+": "+key[2], ": "))
		printLines(w, "  ", g.names[key], namesPerGroup, all)
	}
}

func printLines(w io.Writer, prefix string, lines []string, limit int, all bool) {
	for i, line := range lines {
		if i == limit && !all && len(lines) > limit+1 {
			fmt.Fprintf(w, "%s... and %d more (-v lists them)\n", prefix, len(lines)-limit)
			return
		}
		fmt.Fprintln(w, prefix+line)
	}
}

func printDiffs(w io.Writer, diffs []*jenkins.Diff, all bool) {
	for i, d := range diffs {
		if i == diffsShown && !all {
			fmt.Fprintf(w, "... and %s (-v lists them)\n", phrase.Count(len(diffs)-i, "rarer difference"))
			return
		}
		fmt.Fprintf(w, "%s, in %s:\n", cmp.Or(d.Path, "top level"), phrase.Count(d.Count, "change"))
		printLines(w, "  - ", d.Removed, linesPerDiff, all)
		printLines(w, "  + ", d.Added, linesPerDiff, all)
	}
}

func summarizeChanges(c *jenkins.Comparison, dryRun bool) string {
	if len(c.Changes) == 0 {
		return fmt.Sprintf("no changes; %d up to date, %d left alone.", c.Unchanged, len(c.Left))
	}
	var parts []string
	unmade := map[jenkins.Outcome]int{}
	for _, action := range jenkins.Actions() {
		if dryRun {
			parts = append(parts, fmt.Sprintf("%d to %s", c.Count(action, jenkins.Pending), action))
			continue
		}
		parts = append(parts, fmt.Sprintf("%d %sd", c.Count(action, jenkins.Done), action))
		for _, outcome := range []jenkins.Outcome{jenkins.Failed, jenkins.Pending, jenkins.Skipped} {
			unmade[outcome] += c.Count(action, outcome)
		}
	}
	for _, outcome := range []jenkins.Outcome{jenkins.Failed, jenkins.Pending, jenkins.Skipped} {
		if unmade[outcome] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", unmade[outcome], outcome))
		}
	}
	return fmt.Sprintf("%s; %d up to date, %d left alone.", strings.Join(parts, ", "), c.Unchanged, len(c.Left))
}
