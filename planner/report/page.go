package report

import (
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/graph"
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
}

// Column is one selection on a page.
type Column struct {
	Selection *planner.Selection
	Facts     []Fact
	// Cell describes a decision. If nil, the plan's own state and reason are shown.
	Cell func(*planner.Decision) Cell
}

// Cell is what the matrix shows for one name on one target.
type Cell struct {
	// State is one word, which picks the colour and is offered as a filter.
	State  string
	Reason string
	// Stages gives a version per repository.
	Stages []Stage
}

// Stage is a package in one repository.
type Stage struct{ Name, Version, State string }

// HTML writes the plan as a page.
func HTML(w io.Writer, p *planner.Plan) error {
	page := Page{Title: "Build farm plan", Subtitle: totals(p)}
	for _, s := range p.Selections {
		page.Columns = append(page.Columns, Column{Selection: s, Facts: summarize(p, s)})
	}
	return page.Write(w)
}

// pageData is what the script reads. Strings that repeat are indexes into Texts.
type pageData struct {
	Texts    []string     `json:"texts"`
	Matrices []matrixData `json:"matrices"`

	index map[string]int
}

// matrixData holds the packages, or the repositories, of one distribution.
type matrixData struct {
	Title   string       `json:"title"`
	Noun    string       `json:"noun"`
	Rows    [][4]string  `json:"rows"` // name, repository, version, status
	Columns []columnData `json:"columns"`
	// Graphs gives each row's dependencies, as row and edge label in turn.
	Graphs [][][]int `json:"graphs"`
}

type columnData struct {
	Title      string `json:"title"`
	Target     string `json:"target"`
	Controller string `json:"controller"`
	Graph      int    `json:"graph"`
	// Cells holds, by row: state, reason, cause, list entry, the number of jobs,
	// the jobs with "*" for the row's name, then name, version and state of each stage.
	Cells [][]int                                   `json:"cells"`
	Steps map[planner.Cause]map[string]planner.Link `json:"steps"`
}

// card is a column's summary, which is readable without the script.
type card struct {
	Column
	Shares []share
}

type share struct {
	State string
	Count int
}

// Write writes the page. Whatever came from a file stays text: the template
// escapes it, and the script only ever sets text content.
func (p Page) Write(w io.Writer) error {
	t, err := template.New("page").Parse(pageHTML)
	if err != nil {
		return err
	}
	data := &pageData{index: map[string]int{}, Matrices: []matrixData{}}
	data.text("")
	var cards []card
	for rest := p.Columns; len(rest) > 0; {
		n := 1
		for n < len(rest) && matrixOf(rest[n]) == matrixOf(rest[0]) {
			n++
		}
		cards = append(cards, data.addMatrix(rest[:n])...)
		rest = rest[n:]
	}
	return t.Execute(w, struct {
		Page
		Cards  []card
		Data   *pageData
		Style  template.CSS
		Script template.JS
	}{p, cards, data, template.CSS(pageCSS), template.JS(pageJS)})
}

// matrixOf returns a column's distribution, and what its rows are.
func matrixOf(c Column) [2]string {
	if c.Selection.Build.Kind == config.Release {
		return [2]string{c.Selection.Distribution.Name, "packages"}
	}
	return [2]string{c.Selection.Distribution.Name, "repositories"}
}

func (d *pageData) text(s string) int {
	i, ok := d.index[s]
	if !ok {
		i = len(d.Texts)
		d.index[s], d.Texts = i, append(d.Texts, s)
	}
	return i
}

func (d *pageData) addMatrix(columns []Column) []card {
	id := matrixOf(columns[0])
	m := matrixData{Title: id[0] + " " + id[1], Noun: id[1], Rows: [][4]string{}}
	rows := map[string][4]string{}
	for _, c := range columns {
		for _, decision := range c.Selection.Decisions {
			if _, ok := rows[decision.Name]; !ok {
				status := c.Selection.Distribution.Contents.Repository(decision.Repository).StatusOf(decision.Name)
				rows[decision.Name] = [4]string{decision.Name, decision.Repository, decision.Version, strings.Trim(status.Status+": "+status.Description, ": ")}
			}
		}
	}
	rowOf := make(map[string]int, len(rows))
	for i, name := range slices.Sorted(maps.Keys(rows)) {
		rowOf[name], m.Rows = i, append(m.Rows, rows[name])
	}
	var cards []card
	var graphs []*graph.Graph
	for _, c := range columns {
		s := c.Selection
		if !slices.Contains(graphs, s.Graph) {
			graphs, m.Graphs = append(graphs, s.Graph), append(m.Graphs, d.edges(s.Graph, rowOf))
		}
		column := columnData{
			Title: fmt.Sprint(s.Build.Kind, " ", s.Build.Name), Target: s.On.Target.String(), Controller: s.Build.JenkinsURL,
			Graph: slices.Index(graphs, s.Graph), Cells: make([][]int, len(rows)), Steps: s.Steps(),
		}
		counts := map[string]int{}
		for _, decision := range s.Decisions {
			cell := Cell{State: string(decision.State), Reason: decision.Reason}
			if c.Cell != nil {
				cell = c.Cell(decision)
			}
			counts[cell.State]++
			column.Cells[rowOf[decision.Name]] = d.cell(cell, decision)
		}
		m.Columns, cards = append(m.Columns, column), append(cards, card{c, shares(counts)})
	}
	d.Matrices = append(d.Matrices, m)
	return cards
}

func shares(counts map[string]int) []share {
	var out []share
	for state, n := range counts {
		out = append(out, share{state, n})
	}
	slices.SortFunc(out, func(a, b share) int { return cmp.Or(b.Count-a.Count, cmp.Compare(a.State, b.State)) })
	return out
}

func (d *pageData) cell(cell Cell, decision *planner.Decision) []int {
	entry := ""
	if e := decision.Entry; e != nil {
		// Only the file's name: the page is meant to be published.
		entry = strings.TrimSuffix(fmt.Sprintf("%s:%d: %s # %s", path.Base(e.File), e.Line, e.Name, e.Comment), " # ")
	}
	out := []int{d.text(cell.State), d.text(cell.Reason), d.text(string(decision.Cause)), d.text(entry), len(decision.Jobs)}
	for _, job := range decision.Jobs {
		out = append(out, d.text(strings.Replace(job, "__"+decision.Name+"__", "__*__", 1)))
	}
	for _, s := range cell.Stages {
		out = append(out, d.text(s.Name), d.text(s.Version), d.text(s.State))
	}
	return out
}

func (d *pageData) edges(g *graph.Graph, rowOf map[string]int) [][]int {
	if g == nil {
		return nil
	}
	out := make([][]int, len(rowOf))
	for id := range graph.ID(g.Len()) {
		row := rowOf[g.Name(id)]
		for _, e := range g.Edges(id, graph.Upstream) {
			out[row] = append(out[row], rowOf[g.Name(e.To)], d.text(e.Label()))
		}
	}
	return out
}
