package sync

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
	"github.com/rosfarm/rosfarm/planner/report"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// namesShown is the length of a list that is not verbose.
const namesShown = 20

func describeCauses(causes []RootCause) []string {
	parts := make([]string, len(causes))
	for i, c := range causes {
		if parts[i] = c.Name; c.Blocks > 0 {
			parts[i] += fmt.Sprintf(" (blocks %d)", c.Blocks)
		}
	}
	return parts
}

func (c Criterion) verdict() string { return map[bool]string{true: "met", false: "NOT MET"}[c.Met] }

// WriteVerdicts prints what Check returned.
func WriteVerdicts(w io.Writer, verdicts []*Verdict, verbose bool) error {
	out, limit := bufio.NewWriter(w), map[bool]int{false: namesShown, true: -1}[verbose]
	for _, v := range verdicts {
		fmt.Fprintf(out, "%s: %s\n", v.Ref, map[bool]string{true: "ready to sync", false: "not ready to sync"}[v.Met])
		fmt.Fprintf(out, "  %d of %d packages are in %s\n", v.Present, v.Planned, v.Repository)
		for _, c := range v.Criteria {
			fmt.Fprintf(out, "  %-8s %s: %s\n", c.verdict(), c.Name, c.Detail)
		}
		for i, names := range [][]string{describeCauses(v.RootCauses), v.Blocked, v.Regressions, v.Outdated} {
			if label := []string{"missing (root causes)", "blocked by those", "regressions", "outdated"}[i]; len(names) > 0 {
				fmt.Fprintf(out, "  %d %s: %s\n", len(names), label, phrase.List(names, limit))
			}
		}
	}
	return out.Flush()
}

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

// WriteStatus prints a table for each target, with a row for each package.
func WriteStatus(w io.Writer, targets []*Target) error {
	out := bufio.NewWriter(w)
	for _, t := range targets {
		fmt.Fprintf(out, "%s: %s\n", t.Ref, t.counts())
		table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
		fmt.Fprint(table, "  package\trelease\t")
		for _, url := range t.Repositories {
			fmt.Fprint(table, stageName(url), "\t")
		}
		fmt.Fprintln(table, "state")
		for _, p := range t.Packages {
			fmt.Fprintf(table, "  %s\t%s\t", p.Name, cmp.Or(p.Version, "-"))
			for _, s := range p.Stages {
				fmt.Fprint(table, cmp.Or(index.Release(s.Version), "-"), "\t")
			}
			fmt.Fprintln(table, strings.TrimSuffix(string(p.State)+", behind "+p.BlockedBy, ", behind "))
		}
		if err := table.Flush(); err != nil {
			return err
		}
	}
	return out.Flush()
}

// WriteHTML writes the status page.
func WriteHTML(w io.Writer, targets []*Target) error {
	page := report.Page{Title: "Build farm status", Subtitle: "Each package's state in the building repository, then its version in each stage."}
	for _, t := range targets {
		page.Columns = append(page.Columns, report.Column{Selection: t.selection, Facts: t.facts(), Cell: func(d *planner.Decision) report.Cell {
			p := t.byName[d.Name]
			cell := report.Cell{State: string(p.State), Reason: p.Progress()}
			for _, s := range p.Stages {
				cell.Stages = append(cell.Stages, report.Stage{Name: s.Name, Version: index.Release(s.Version), State: string(s.State)})
			}
			return cell
		}})
	}
	return page.Write(w)
}

func (t *Target) facts() []report.Fact {
	var stages []string
	for _, url := range t.Repositories {
		stages = append(stages, stageName(url))
	}
	facts := []report.Fact{{Label: "packages", Text: t.counts()}, {Label: "stages", Text: strings.Join(stages, ", ")}}
	if len(t.RootCauses) > 0 {
		facts = append(facts, report.Fact{Label: "root causes", Text: phrase.List(describeCauses(t.RootCauses), 5)})
	}
	for _, c := range t.verdict().Criteria {
		facts = append(facts, report.Fact{Label: c.Name, Text: c.verdict() + ": " + c.Detail})
	}
	return facts
}
