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

const (
	// namesShown is the length of a list that is not verbose.
	namesShown = 20
	allNames   = -1
	// causesOnACard is how many root causes the status page names for a target.
	causesOnACard = 5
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
	fmt.Fprintf(table, "  package\trelease\t%s\tstate\n", strings.Join(stageNames(t.Repositories), "\t"))

	for _, p := range t.Packages {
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

func stageNames(urls []string) []string {
	var names []string
	for _, url := range urls {
		names = append(names, stageName(url))
	}
	return names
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

// WriteHTML writes the status page. After [OnlyProblems] the page still has
// every package, for the graph of neighbours, but opens on the problems.
func WriteHTML(w io.Writer, targets []*Target) error {
	page := report.Page{
		Title:    "Build farm status",
		Subtitle: "Each package's state in the building repository, then its version in each stage.",
	}
	for _, t := range targets {
		page.Columns = append(page.Columns, report.Column{
			Selection: t.selection,
			Facts:     t.unnarrowed().facts(),
			Cell:      t.cell,
		})
	}

	narrowed := len(targets) > 0 && targets[0].whole != nil
	if narrowed {
		for _, state := range problemStates {
			page.Problems = append(page.Problems, string(state))
		}
	}
	return page.Write(w)
}

func (t *Target) cell(d *planner.Decision) report.Cell {
	p := t.byName[d.Name]
	cell := report.Cell{State: string(p.State), Reason: p.Progress()}
	for _, stage := range p.Stages {
		cell.Stages = append(cell.Stages, report.Stage{
			Name:    stage.Name,
			Version: stage.release(),
			State:   string(stage.State),
		})
	}
	return cell
}

// facts returns the lines of the target's card on the status page.
func (t *Target) facts() []report.Fact {
	var facts []report.Fact
	add := func(label, text string) {
		facts = append(facts, report.Fact{Label: label, Text: text})
	}

	add("packages", t.counts())
	add("stages", strings.Join(stageNames(t.Repositories), ", "))
	if len(t.Lacking) > 0 {
		add("no index in", strings.Join(stageNames(t.Lacking), ", "))
	}
	if len(t.RootCauses) > 0 {
		add("root causes", phrase.List(describeCauses(t.RootCauses), causesOnACard))
	}
	for _, c := range t.verdict().Criteria {
		add(c.Name, c.outcome()+": "+c.Detail)
	}
	return facts
}
