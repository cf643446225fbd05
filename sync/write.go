package sync

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/rosfarm/rosfarm/planner/phrase"
)

const (
	// namesShown is the length of a list that is not verbose.
	namesShown = 20
	allNames   = -1
	// namesWithin is the length of a list within an item of another.
	namesWithin = 5
)

// WriteVerdicts prints what Check returned.
func WriteVerdicts(w io.Writer, verdicts []*Verdict, verbose bool) error {
	limit := namesShown
	if verbose {
		limit = allNames
	}

	out := bufio.NewWriter(w)
	for _, v := range verdicts {
		v.write(out, limit)
	}
	return out.Flush()
}

func (v *Verdict) write(out io.Writer, limit int) {
	var losses, downgrades int
	if c := v.Changes; c != nil {
		losses = len(c.Lost)
		downgrades = len(c.Downgraded)
	}
	fmt.Fprintf(out, "%s: %s\n", v.Ref, headline(v.Met, losses, downgrades))
	fmt.Fprintf(out, "  %d of %d packages are in %s\n", v.Present, v.Planned, v.Repository)
	for _, c := range v.Criteria {
		fmt.Fprintf(out, "  %-8s %s: %s\n", c.outcome(), c.Name, c.Detail)
		if c.Advice != "" {
			fmt.Fprintf(out, "  %-8s to do: %s\n", "", c.Advice)
		}
	}

	list := func(label string, names []string) {
		if len(names) > 0 {
			fmt.Fprintf(out, "  %d %s: %s\n", len(names), label, phrase.List(names, limit))
		}
	}
	list("missing (root causes)", describeCauses(v.RootCauses))
	list("blocked by those", v.Blocked)
	list("regressions", v.Regressions)
	list("outdated", v.Outdated)
	list("lost", v.moves.told(lost).labels())
	list("downgraded", v.moves.told(downgraded).labels())
	if c := v.Changes; c != nil {
		fmt.Fprintf(out, "  the sync would add %d, update %d, downgrade %d and remove %d\n",
			len(c.Added), len(c.Updated), len(c.Downgraded), len(c.Lost))
	}
}

// headline returns the answer, with the harm that the sync would do even if it is allowed to.
func headline(met bool, losses, downgrades int) string {
	var harms []string
	if losses > 0 {
		harms = append(harms, "lose "+phrase.Count(losses, "package"))
	}
	if downgrades > 0 {
		harms = append(harms, "downgrade "+phrase.Count(downgrades, "package"))
	}

	switch {
	case len(harms) == 0 && met:
		return "ready to sync"
	case len(harms) == 0:
		return "not ready to sync"
	case met:
		return "ready to sync, but it would " + strings.Join(harms, " and ")
	default:
		return "not ready to sync, and it would " + strings.Join(harms, " and ")
	}
}

func (c Criterion) outcome() string {
	if c.Met {
		return "met"
	}
	return "NOT MET"
}

// describe returns the criterion in one line.
func (c Criterion) describe() string {
	if c.Advice == "" {
		return c.Name + ": " + c.Detail
	}
	return c.Name + ": " + c.Detail + "; to do: " + c.Advice
}

func describeCauses(causes []RootCause) []string {
	var parts []string
	for _, cause := range causes {
		part := cause.Name
		if cause.Blocks > 0 {
			part += fmt.Sprintf(" (blocks %d)", cause.Blocks)
		}
		parts = append(parts, part)
	}
	return parts
}

// WriteStatus prints a summary and a table for each target, with a row for each package.
func WriteStatus(w io.Writer, targets []*Target) error {
	out := bufio.NewWriter(w)
	for _, t := range targets {
		fmt.Fprintf(out, "%s: %s\n", t.Ref, t.unnarrowed().counts())
		if len(t.Packages)+len(t.Others) == 0 {
			continue
		}
		if err := t.writeTable(out); err != nil {
			return err
		}
	}
	return out.Flush()
}

func (t *Target) writeTable(out io.Writer) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "  package\trelease\t%s\tstate\n", strings.Join(t.namesOf(t.Repositories), "\t"))

	for _, p := range slices.Concat(t.Packages, t.Others) {
		fmt.Fprintf(table, "  %s\t%s\t", p.Name, cmp.Or(p.Version, "-"))
		for _, s := range p.binaries {
			if s.isRead() {
				fmt.Fprintf(table, "%s\t", cmp.Or(s.release(), "-"))
			}
		}
		fmt.Fprint(table, p.State)
		if p.BlockedBy != "" {
			fmt.Fprint(table, ", behind ", p.BlockedBy)
		}
		if p.Loss != "" {
			fmt.Fprint(table, "; ", p.Loss)
		}
		fmt.Fprintln(table)
	}
	return table.Flush()
}

// counts returns, for instance, "2150 current, 9 missing".
func (t *Target) counts() string {
	if !t.isServed() {
		return t.stages[firstStage].name + " has no index for it"
	}
	counts := map[State]int{}
	for _, p := range t.Packages {
		counts[p.State]++
	}

	var parts []string
	for _, state := range []State{Current, Outdated, Missing, Blocked, Regression, Excluded} {
		if counts[state] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[state], state))
		}
	}
	if len(t.losses) > 0 {
		parts = append(parts, fmt.Sprintf("%d that a later sync would remove", len(t.losses)))
	}
	return strings.Join(parts, ", ")
}
