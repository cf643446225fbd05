package report

import (
	_ "embed"
	"html/template"
	"io"
	"net/url"
	"regexp"
	"strings"
)

var (
	//go:embed table.html
	tableHTML string
	//go:embed table.css
	tableCSS string
	//go:embed table.js
	tableJS string
)

// Table is a self-contained HTML page of one table, in the style of a [Page].
// Its search, filter and order are kept in the URL.
type Table struct {
	Title    string `json:"-"`
	Subtitle string `json:"-"`
	Facts    []Fact `json:"-"`
	// Noun says what the rows are, in the plural.
	Noun     string     `json:"noun"`
	Filters  []Filter   `json:"filters"`
	Headings []Heading  `json:"headings"`
	Rows     []TableRow `json:"rows"`
}

// Filter offers the rows that have a keyword. The keyword also works in the search.
type Filter struct {
	Keyword string `json:"keyword"`
	Title   string `json:"title"`
}

// Heading is the top of a table's column.
type Heading struct {
	Title string `json:"title"`
	// Note stands below the title.
	Note    string `json:"note,omitempty"`
	Numeric bool   `json:"numeric,omitempty"`
}

// TableRow is one row of a table. It has a cell for each heading, and a cell is a list of lines.
type TableRow struct {
	Name     string   `json:"name"`
	Keywords []string `json:"keywords,omitempty"`
	Cells    [][]Line `json:"cells"`
}

// Line is one item in a cell. The first line of a cell decides its place when the column is sorted.
type Line struct {
	Text string `json:"text"`
	// URL makes the text a link, if it is a web or mail address, or comes from [RowURL].
	URL string `json:"url,omitempty"`
	// Tone makes the text a badge, in the colour of that [Cell.State].
	Tone string `json:"tone,omitempty"`
	// Note stands below the text.
	Note string `json:"note,omitempty"`
}

// RowURL returns a link from a table to its own row of the given name.
func RowURL(name string) string {
	// A plus sign would end the term of the search.
	pattern := strings.ReplaceAll(regexp.QuoteMeta(name), `\+`, `\x2b`)
	return "?q=" + url.QueryEscape(`id="`+pattern+`"`)
}

// Write writes the page. As on a [Page], whatever came from a file stays text.
func (t Table) Write(w io.Writer) error {
	t.Rows = orEmpty(t.Rows)
	return frame{
		Title:    t.Title,
		Subtitle: t.Subtitle,
		Style:    template.CSS(pageCSS + tableCSS),
		Script:   template.JS(tableJS),
		Content:  t,
		Data:     t,
	}.write(w, tableHTML)
}
