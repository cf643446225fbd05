package compare

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner/phrase"
	"github.com/rosfarm/rosfarm/planner/report"
)

// namesShown is the length of a list that is not verbose.
const namesShown = 3

// entry returns what a repository needs.
func (b *Backlog) entry() string {
	if b.Kind == config.Source {
		return "source entry"
	}
	return "release"
}

// WriteText prints a row for each repository that is not done or blocks another, and
// then the totals. With verbose it cuts no list short.
func (b *Backlog) WriteText(w io.Writer, verbose bool) error {
	limit := namesShown
	if verbose {
		limit = -1
	}

	var rows [][]string
	for _, r := range b.Repositories {
		if r.State == Done && len(r.Blocks) == 0 {
			continue
		}
		if rows == nil {
			rows = append(rows, []string{"repository", "state", "holds up", "details"})
		}
		rows = append(rows, []string{r.Name, string(r.State), strconv.Itoa(r.BlocksInAll), r.details(limit)})
	}
	return writeText(w, rows, b.facts())
}

func (r *Repository) details(limit int) string {
	var blockers []string
	for _, blocker := range r.BlockedBy {
		blockers = append(blockers, blocker.Repository)
	}

	var parts []string
	add := func(verb string, names []string) {
		if len(names) > 0 {
			parts = append(parts, verb+" "+phrase.List(names, limit))
		}
	}
	add("no longer has", r.Dropped)
	add("waits for", blockers)
	add("blocks", r.Blocks)
	return strings.Join(parts, "; ")
}

func (b *Backlog) facts() []report.Fact {
	fact := func(state State, meaning string) report.Fact {
		return report.Fact{Label: string(state), Text: phrase.Count(b.count(state), "repository") + " " + meaning}
	}
	return []report.Fact{
		fact(Done, fmt.Sprintf("with a %s in %s", b.entry(), b.Distro)),
		fact(Ready, "without one, whose dependencies are all there"),
		fact(Waiting, "without one, and waiting for another"),
	}
}

// The keywords of ros_buildfarm's pages.
const (
	releasedKeyword    = "RELEASED"
	unreleasedKeyword  = "UNRELEASED"
	blockedKeyword     = "BLOCKED"
	unblockedKeyword   = "UNBLOCKED"
	blockingKeyword    = "UNBLOCKED_BLOCKING"
	notBlockingKeyword = "UNBLOCKED_UNBLOCKING"
)

// WriteHTML writes the backlog as a page. Its columns are numbered as on
// ros_buildfarm's page, since a link may sort by one.
func (b *Backlog) WriteHTML(w io.Writer) error {
	table := report.Table{
		Title:    fmt.Sprintf("What blocks a %s in %s", b.entry(), b.Distro),
		Subtitle: fmt.Sprintf("Measured against the releases of %s, with the most blocking repository first", b.Older),
		Facts:    b.facts(),
		Noun:     "repositories",
		Filters: []report.Filter{
			{Keyword: releasedKeyword, Title: "done"},
			{Keyword: unreleasedKeyword, Title: "not done"},
			{Keyword: blockedKeyword, Title: "blocked"},
			{Keyword: unblockedKeyword, Title: "ready"},
			{Keyword: blockingKeyword, Title: "ready, and blocking others"},
			{Keyword: notBlockingKeyword, Title: "ready, and blocking nothing"},
		},
		Headings: []report.Heading{
			{Title: "Repository"},
			{Title: "State", Note: "in " + b.Distro},
			{Title: "Blockers", Numeric: true},
			{Title: "Waits for"},
			{Title: "Their maintainers"},
			{Title: "Holds up", Note: "in all", Numeric: true},
			{Title: "Blocks", Note: "directly", Numeric: true},
			{Title: "Blocks"},
			{Title: "Maintainers"},
		},
	}
	for _, r := range b.Repositories {
		table.Rows = append(table.Rows, r.row())
	}
	return table.Write(w)
}

func (r *Repository) keywords() []string {
	switch {
	case r.State == Done:
		return []string{releasedKeyword}
	case r.State == Waiting:
		return []string{unreleasedKeyword, blockedKeyword}
	case len(r.Blocks) > 0:
		return []string{unreleasedKeyword, unblockedKeyword, blockingKeyword}
	}
	return []string{unreleasedKeyword, unblockedKeyword, notBlockingKeyword}
}

func (r *Repository) row() report.TableRow {
	var blockers, theirMaintainers, blocked []report.Line
	for _, blocker := range r.BlockedBy {
		line := rowLink(blocker.Repository)
		if packages := strings.Join(blocker.Packages, ", "); packages != blocker.Repository {
			line.Note = packages
		}
		blockers = append(blockers, line)

		for _, line := range mailLines(blocker.Maintainers) {
			if len(r.BlockedBy) > 1 {
				line.Note = blocker.Repository
			}
			theirMaintainers = append(theirMaintainers, line)
		}
	}
	for _, name := range r.Blocks {
		blocked = append(blocked, rowLink(name))
	}

	return report.TableRow{
		Name:     r.Name,
		Keywords: r.keywords(),
		Cells: [][]report.Line{
			{{Text: r.Name, URL: r.URL}},
			{r.stateLine()},
			{{Text: strconv.Itoa(len(r.BlockedBy))}},
			blockers,
			theirMaintainers,
			{{Text: strconv.Itoa(r.BlocksInAll)}},
			{{Text: strconv.Itoa(len(r.Blocks))}},
			blocked,
			mailLines(r.Maintainers),
		},
	}
}

func (r *Repository) stateLine() report.Line {
	tones := map[State]string{Done: "current", Ready: "outdated", Waiting: "blocked"}
	line := report.Line{Text: string(r.State), Tone: tones[r.State], Note: r.Version}
	if len(r.MovedTo) > 0 {
		line.Note = "as " + strings.Join(r.MovedTo, ", ")
	}
	if len(r.Dropped) > 0 {
		line.Note += ", without " + strings.Join(r.Dropped, ", ")
	}
	return line
}

func rowLink(name string) report.Line {
	return report.Line{Text: name, URL: report.RowURL(name)}
}
