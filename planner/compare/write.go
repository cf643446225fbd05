package compare

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"net/url"
	"strings"
	"text/tabwriter"

	"github.com/rosfarm/rosfarm/config/manifest"
	"github.com/rosfarm/rosfarm/planner/report"
)

// writeText prints rows in aligned columns, and below them the facts.
func writeText(w io.Writer, rows [][]string, facts []report.Fact) error {
	var aligned bytes.Buffer
	table := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	if len(rows) > 0 {
		fmt.Fprintln(table)
	}
	for _, fact := range facts {
		fmt.Fprintf(table, "%s\t%s\n", fact.Label, fact.Text)
	}
	if err := table.Flush(); err != nil {
		return err
	}

	// An empty last cell leaves padding behind.
	var text strings.Builder
	for line := range strings.Lines(aligned.String()) {
		text.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func mailLines(people []manifest.Person) []report.Line {
	var lines []report.Line
	for _, person := range people {
		line := report.Line{Text: cmp.Or(person.Name, person.Email)}
		if person.Email != "" {
			line.URL = "mailto:" + url.PathEscape(person.Email)
		}
		lines = append(lines, line)
	}
	return lines
}
