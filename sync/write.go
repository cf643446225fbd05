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
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

const (
	// namesShown is the length of a list that is not verbose.
	namesShown = 20
	allNames   = -1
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
	if v.Met {
		fmt.Fprintf(out, "%s: ready to sync\n", v.Ref)
	} else {
		fmt.Fprintf(out, "%s: not ready to sync\n", v.Ref)
	}
	fmt.Fprintf(out, "  %d of %d packages are in %s\n", v.Present, v.Planned, v.Repository)
	for _, c := range v.Criteria {
		fmt.Fprintf(out, "  %-8s %s: %s\n", c.outcome(), c.Name, c.Detail)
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
	if c := v.Changes; c != nil {
		fmt.Fprintf(out, "  the sync would add %d, update %d, downgrade %d and remove %d\n",
			len(c.Added), len(c.Updated), len(c.Downgraded), len(c.Lost))
	}
}

func (c Criterion) outcome() string {
	if c.Met {
		return "met"
	}
	return "NOT MET"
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
		if len(t.Packages) == 0 {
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
		for _, stage := range p.Stages {
			fmt.Fprintf(table, "%s\t", cmp.Or(stage.release(), "-"))
		}
		fmt.Fprint(table, p.State)
		if p.BlockedBy != "" {
			fmt.Fprint(table, ", behind ", p.BlockedBy)
		}
		fmt.Fprintln(table)
	}
	return table.Flush()
}

// release returns the stage's version in short, or "" if the package is absent.
func (s Stage) release() string {
	if s.unversioned() {
		return "unversioned"
	}
	return index.Release(s.Version)
}

// counts returns, for instance, "2150 current, 9 missing".
func (t *Target) counts() string {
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
	return strings.Join(parts, ", ")
}
