package report

import (
	"cmp"
	_ "embed"
	"html/template"
	"io"
	"slices"
	"time"

	"github.com/rosfarm/rosfarm/planner"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed page.js
	pageJS string
)

// Page is a self-contained HTML report: a card and a matrix column per selection.
type Page struct {
	Title, Subtitle string
	Columns         []Column
	// Problems lists states. If there are any, the page opens on the rows that are in one of them.
	Problems []string
	// Keywords are the words in capitals that select rows in a search; see [Cell.Keywords].
	Keywords []Keyword
	// SortsByVersionSecond makes s=2 in the URL sort by version, and s=3 by repository, instead of the reverse.
	SortsByVersionSecond bool
	// Made, unless it is zero, is shown, and is marked once it is over a day ago by the reader's clock.
	Made time.Time
	// Links names the pages that are published in the same folder, without their extension.
	Links []string
	// Notices stand at the top. Each is a sentence that starts with its label, and is folded to one line.
	Notices []Fact
}

// Keyword is a word for a search, such as SYNC.
type Keyword struct {
	Word    string `json:"word"`
	Meaning string `json:"meaning"`
	// Unlisted says that it works, but is not offered.
	Unlisted bool `json:"unlisted,omitempty"`
}

// Column is one selection on a page.
type Column struct {
	Selection *planner.Selection
	// Facts are on its card, which is folded to the first of them.
	Facts []Fact
	// Cell describes a decision. If nil, the plan's own state and reason are shown.
	Cell func(*planner.Decision) Cell
	// Row, if not nil, says more about a decision's row.
	Row func(*planner.Decision) Row
	// Others are further rows, which the selection has no decision on.
	Others []*planner.Decision
}

// Row is what holds for a name on every target. The search reads all of it but the URL.
type Row struct {
	// Maintainers are given as "NAME <ADDRESS>".
	Maintainers []string
	URL         string
	// Aliases are texts that are not shown.
	Aliases []string
}

// Cell is what the matrix shows for one name on one target.
type Cell struct {
	// State is one word, which picks the colour and is offered as a filter.
	State  string
	Reason string
	// Stages gives a version per repository. They are the same for all cells of a column.
	Stages []Stage
	// Note is a further line for the details.
	Note string
	// Keywords are those of the page's that select the row while this column is shown.
	Keywords []string
}

// Stage is a package in one repository.
type Stage struct {
	Name, Version, State string
	// FullVersion, if not empty, replaces Version in the details.
	FullVersion string
	// Colour is the keyword, such as BLUE, whose colour the version has. If it is empty, State picks that.
	Colour string
}

// HTML writes the plan as a page.
func HTML(w io.Writer, p *planner.Plan) error {
	page := Page{Title: "Build farm plan", Subtitle: subtitle(p)}
	for _, s := range p.Selections {
		page.Columns = append(page.Columns, Column{Selection: s, Facts: summarize(p, s)})
	}
	return page.Write(w)
}

// pageContent is what page.html reads.
type pageContent struct {
	Page
	Cards []card
}

// card is a column's summary, which is readable without the script.
type card struct {
	Column
	// Shares make up the coloured bar, the largest first.
	Shares []share
}

type share struct {
	State string
	Count int
}

// Write writes the page. Whatever came from a file stays text: the template
// escapes it, and the script only ever sets text content.
func (p Page) Write(w io.Writer) error {
	data := newPageData(p)
	var cards []card
	for i, column := range p.Columns {
		cards = append(cards, card{Column: column, Shares: sharesOf(data.stateCounts[i])})
	}
	return frame{
		Title:    p.Title,
		Subtitle: p.Subtitle,
		Style:    template.CSS(pageCSS),
		Script:   template.JS(pageJS),
		Content:  pageContent{Page: p, Cards: cards},
		Data:     data,
	}.write(w, pageHTML)
}

func (c Column) cellOf(d *planner.Decision) Cell {
	if c.Cell != nil {
		return c.Cell(d)
	}
	return Cell{State: string(d.State), Reason: d.Reason}
}

// decisions returns what the column has a cell for.
func (c Column) decisions() []*planner.Decision {
	return slices.Concat(c.Selection.Decisions, c.Others)
}

func sharesOf(counts map[string]int) []share {
	var shares []share
	for state, count := range counts {
		shares = append(shares, share{State: state, Count: count})
	}
	slices.SortFunc(shares, func(a, b share) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.State, b.State))
	})
	return shares
}
