package sync

import (
	"cmp"
	"io"
	"strings"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
	"github.com/rosfarm/rosfarm/planner/report"
)

// causesOnACard is how many root causes the status page names for a target.
const causesOnACard = 5

// WriteHTML writes the status page. After [OnlyProblems] the page still has
// every package, for the graph of neighbours, but opens on the problems.
func WriteHTML(w io.Writer, targets []*Target) error {
	page := report.Page{
		Title:    "Build farm status",
		Subtitle: "Each package's state in the building repository, then its version in each stage.",
		Keywords: keywords,
	}
	for _, d := range byDistribution(targets) {
		for _, t := range d {
			page.Columns = append(page.Columns, d.column(t.unnarrowed()))
		}
	}

	// ros_buildfarm's page of all packages has the version in its second column.
	page.SortsByVersionSecond = len(targets) > 0 && targets[0].sourceOf != nil

	narrowed := len(targets) > 0 && targets[0].whole != nil
	if narrowed {
		for _, state := range problemStates {
			page.Problems = append(page.Problems, string(state))
		}
	}
	return page.Write(w)
}

func (d distribution) column(t *Target) report.Column {
	column := report.Column{
		Selection: t.selection,
		Facts:     t.facts(),
		Cell:      func(decision *planner.Decision) report.Cell { return d.cell(t, t.byName[decision.Name]) },
		Row:       func(decision *planner.Decision) report.Row { return d.row(t, t.byName[decision.Name]) },
	}
	for _, p := range t.Others {
		column.Others = append(column.Others, p.decision)
	}
	return column
}

func (d distribution) row(t *Target, p *Package) report.Row {
	row := report.Row{Maintainers: p.contacts(), URL: p.URL}
	if t.sourceOf != nil {
		row.Aliases = []string{p.osName}
	} else {
		row.Aliases = []string{d.statusOf(p).Status}
	}
	return row
}

func (d distribution) cell(t *Target, p *Package) report.Cell {
	cell := report.Cell{State: string(p.State), Reason: p.Progress(), Keywords: d.keywordsOf(t, p)}
	switch {
	case !t.isServed() && p.planned():
		cell.State = "unknown"
	case p.Loss != "":
		cell.State = string(Regression)
	}

	var sources []string
	for i, stage := range t.stages {
		if s := p.binaries[i]; s.isRead() {
			cell.Stages = append(cell.Stages, report.Stage{
				Name:        stage.name,
				Version:     s.release(),
				State:       string(s.stage(stage.name).State),
				FullVersion: s.offer.Version,
			})
		}
		if s := p.sources[i]; s.isRead() {
			sources = append(sources, cmp.Or(s.release(), "absent")+" in "+stage.name)
		}
	}
	if len(sources) > 0 {
		cell.Note = "source package: " + strings.Join(sources, ", ")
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
	if !t.isServed() {
		return facts
	}
	if len(t.Others) > 0 {
		add("others", phrase.Count(len(t.Others), "package")+" that "+t.Distro+" does not release")
	}
	add("stages", strings.Join(t.namesOf(t.Repositories), ", "))
	if len(t.Lacking) > 0 {
		add("no index in", strings.Join(t.namesOf(t.Lacking), ", "))
	}
	if len(t.RootCauses) > 0 {
		add("root causes", phrase.List(describeCauses(t.RootCauses), causesOnACard))
	}
	for _, c := range t.verdict().Criteria {
		add(c.Name, c.outcome()+": "+c.Detail)
	}
	for _, c := range t.autoSyncObstacles() {
		add("automatic sync waits", c.describe())
	}
	return facts
}
