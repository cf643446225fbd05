package report

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/planner"
)

// pageData is what page.js reads. To keep the page small, strings that repeat
// are indexes into Texts, and rows, cells and edges are lists instead of objects.
type pageData struct {
	Texts    []string     `json:"texts"`
	Matrices []matrixData `json:"matrices"`
	Problems []string     `json:"problems,omitempty"`
	Keywords []Keyword    `json:"keywords,omitempty"`
	// Orders are the fields of a row that s in the URL stands for, from 1 on.
	Orders []string `json:"orders"`

	textIndex map[string]int
	// stateCounts says, for each of the page's columns, how many of its cells are in each state.
	stateCounts []map[string]int
}

// matrixData holds the packages, or the repositories, of one distribution.
type matrixData struct {
	Title   string       `json:"title"`
	Noun    string       `json:"noun"`
	Rows    []packedRow  `json:"rows"`
	Columns []columnData `json:"columns"`
	// Graphs holds each graph once, however many columns use it.
	Graphs []packedGraph `json:"graphs"`
}

type columnData struct {
	Title      string `json:"title"`
	Target     string `json:"target"`
	Controller string `json:"controller"`
	// Graph is an index into the matrix's Graphs.
	Graph int `json:"graph"`
	// Cells is by row, and nil where the column has no decision.
	Cells []packedCell                              `json:"cells"`
	Steps map[planner.Cause]map[string]planner.Link `json:"steps"`
}

// packedRow is a name, its repository, version, status, maintainers and URL, and then its aliases.
type packedRow []int

// packedCell is a state, a reason, a cause, a list entry, a note, the keywords, the number of jobs,
// the jobs with "*" for the row's name, and then the name, version, state, full version and colour of each stage.
type packedCell []int

// packedGraph gives each row's dependencies, as a row and an edge label in turn.
type packedGraph [][]int

func newPageData(p Page) *pageData {
	d := &pageData{
		Matrices:  []matrixData{},
		Problems:  p.Problems,
		Keywords:  p.Keywords,
		Orders:    []string{"name", "repository", "version", "status"},
		textIndex: map[string]int{},
	}
	if p.SortsByVersionSecond {
		d.Orders = []string{"name", "version", "repository", "status"}
	}
	if slices.ContainsFunc(p.Columns, func(c Column) bool { return c.Row != nil }) {
		d.Orders = append(d.Orders, "maintainers")
	}

	d.text("")
	for _, columns := range splitByMatrix(p.Columns) {
		d.Matrices = append(d.Matrices, d.matrix(columns))
	}
	return d
}

// splitByMatrix groups the neighbouring columns that have the same rows.
func splitByMatrix(columns []Column) [][]Column {
	var groups [][]Column
	for i, column := range columns {
		if i == 0 || matrixTitle(column) != matrixTitle(columns[i-1]) {
			groups = append(groups, nil)
		}
		last := len(groups) - 1
		groups[last] = append(groups[last], column)
	}
	return groups
}

// matrixTitle returns, for instance, "jazzy packages".
func matrixTitle(c Column) string {
	return c.Selection.Distribution.Name + " " + nounOf(c.Selection)
}

// text returns a string's index in Texts, and adds it if it is new.
func (d *pageData) text(s string) int {
	if i, known := d.textIndex[s]; known {
		return i
	}
	d.textIndex[s] = len(d.Texts)
	d.Texts = append(d.Texts, s)
	return d.textIndex[s]
}

func (d *pageData) matrix(columns []Column) matrixData {
	m := matrixData{
		Title: matrixTitle(columns[0]),
		Noun:  nounOf(columns[0].Selection),
		Rows:  []packedRow{},
	}

	rows := d.rowsByName(columns)
	rowOf := make(map[string]int, len(rows))
	for i, name := range slices.Sorted(maps.Keys(rows)) {
		rowOf[name] = i
		m.Rows = append(m.Rows, rows[name])
	}

	var graphs []*graph.Graph
	for _, column := range columns {
		g := column.Selection.Graph
		if !slices.Contains(graphs, g) {
			graphs = append(graphs, g)
			m.Graphs = append(m.Graphs, d.packGraph(g, rowOf))
		}
		m.Columns = append(m.Columns, d.column(column, slices.Index(graphs, g), rowOf))
	}
	return m
}

// rowsByName describes each name as the first column that has it does.
func (d *pageData) rowsByName(columns []Column) map[string]packedRow {
	rows := map[string]packedRow{}
	for _, column := range columns {
		for _, decision := range column.decisions() {
			if rows[decision.Name] == nil {
				rows[decision.Name] = d.packRow(column, decision)
			}
		}
	}
	return rows
}

func (d *pageData) packRow(c Column, decision *planner.Decision) packedRow {
	var status config.Status
	if repository := c.Selection.Distribution.Contents.Repository(decision.Repository); repository != nil {
		status = repository.StatusOf(decision.Name)
	}
	var row Row
	if c.Row != nil {
		row = c.Row(decision)
	}

	packed := packedRow{
		d.text(decision.Name),
		d.text(decision.Repository),
		d.text(decision.Version),
		d.text(statusText(status)),
		d.text(strings.Join(row.Maintainers, ", ")),
		d.text(row.URL),
	}
	for _, alias := range row.Aliases {
		packed = append(packed, d.text(alias))
	}
	return packed
}

// statusText joins a status and its description, either of which may be empty.
func statusText(s config.Status) string {
	return strings.Trim(s.Status+": "+s.Description, ": ")
}

func (d *pageData) column(c Column, graphIndex int, rowOf map[string]int) columnData {
	s := c.Selection
	cells := make([]packedCell, len(rowOf))
	counts := map[string]int{}
	for _, decision := range c.decisions() {
		cell := c.cellOf(decision)
		cells[rowOf[decision.Name]] = d.packCell(cell, decision)
		counts[cell.State]++
	}
	d.stateCounts = append(d.stateCounts, counts)

	return columnData{
		Title:      fmt.Sprintf("%s %s", s.Build.Kind, s.Build.Name),
		Target:     s.On.Target.String(),
		Controller: fetch.RedactMessage(s.Build.JenkinsURL),
		Graph:      graphIndex,
		Cells:      cells,
		Steps:      s.Steps(),
	}
}

func (d *pageData) packCell(cell Cell, decision *planner.Decision) packedCell {
	packed := packedCell{
		d.text(cell.State),
		d.text(withPause(cell.Reason, decision)),
		d.text(string(decision.Cause)),
		d.text(entryText(decision.Entry)),
		d.text(cell.Note),
		d.text(strings.Join(cell.Keywords, " ")),
		len(decision.Jobs),
	}
	for _, job := range decision.Jobs {
		pattern := strings.Replace(job, "__"+decision.Name+"__", "__*__", 1)
		packed = append(packed, d.text(pattern))
	}
	for _, stage := range cell.Stages {
		for _, text := range []string{stage.Name, stage.Version, stage.State, stage.FullVersion, stage.Colour} {
			packed = append(packed, d.text(text))
		}
	}
	return packed
}

// entryText names only the file of a list entry, not its folder: the page is meant to be published.
func entryText(entry *config.Entry) string {
	if entry == nil {
		return ""
	}
	text := fmt.Sprintf("%s:%d: %s", path.Base(entry.File), entry.Line, entry.Name)
	if entry.Comment != "" {
		text += " # " + entry.Comment
	}
	return text
}

func (d *pageData) packGraph(g *graph.Graph, rowOf map[string]int) packedGraph {
	if g == nil {
		return nil
	}
	packed := make(packedGraph, len(rowOf))
	for id := range graph.ID(g.Len()) {
		row := rowOf[g.Name(id)]
		for _, edge := range g.Edges(id, graph.Upstream) {
			packed[row] = append(packed[row], rowOf[g.Name(edge.To)], d.text(edge.Label()))
		}
	}
	return packed
}
