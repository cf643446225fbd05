package sync

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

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
		Made:     time.Now(),
	}
	for _, d := range byDistribution(targets) {
		for _, t := range d {
			page.Columns = append(page.Columns, d.column(t.unnarrowed()))
		}
		page.Links = append(page.Links, d.publishedPages()...)
		page.Notices = append(page.Notices, d.autoSyncNotices()...)
	}
	for _, warning := range Warnings(targets) {
		page.Notices = append(page.Notices, report.Fact{Label: "Warning:", Text: warning.Message})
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

// publishedPages names the pages that the farm's jobs publish of the distribution, all in one folder.
func (d distribution) publishedPages() []string {
	var names []string
	for _, job := range d[0].plan.Jobs {
		if job.Distro != d[0].Distro {
			continue
		}
		for _, page := range job.Pages {
			names = append(names, page.Name)
		}
	}
	slices.Sort(names)
	return names
}

// autoSyncNotices says why the distribution's automatic sync to main waits, if it has one.
// Any target can hold it back, so they name those that the page says nothing of.
func (d distribution) autoSyncNotices() []report.Fact {
	var notices []report.Fact
	for _, t := range d {
		var reasons []string
		for _, c := range t.unnarrowed().autoSyncObstacles() {
			reasons = append(reasons, c.describe())
		}
		if len(reasons) > 0 {
			text := fmt.Sprintf("for %s %s on %s, with %s:\n%s",
				t.Distro, t.Build, t.Target, phrase.Count(len(reasons), "reason"), strings.Join(reasons, "\n"))
			notices = append(notices, report.Fact{Label: "The automatic sync waits", Text: text})
		}
	}

	var elsewhere []string
	for _, s := range d[0].plan.Selections {
		isHere := slices.ContainsFunc(d, func(t *Target) bool { return t.Ref == s.Ref() })
		if s.Distribution.Name == d[0].Distro && !isHere && d[0].route.syncsAutomatically(s) {
			elsewhere = append(elsewhere, fmt.Sprintf("%s on %s", s.Build.Name, s.On.Target))
		}
	}
	isAutomatic := slices.ContainsFunc(d, func(t *Target) bool { return t.route.syncsAutomatically(t.selection) })
	if isAutomatic && len(elsewhere) > 0 {
		text := "also depends on targets that are not on this page: " + strings.Join(elsewhere, ", ")
		notices = append(notices, report.Fact{Label: "The automatic sync", Text: text})
	}
	return notices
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
	colours, stageColours := d.coloursOf(t, p)
	cell := report.Cell{State: string(p.State), Reason: p.Progress(), Keywords: d.keywordsOf(t, p, colours)}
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
				Colour:      stageColours[i],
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
	return facts
}
