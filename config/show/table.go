package show

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/rosfarm/rosfarm/config/fetch"
)

// WriteTable prints a row for each package and each other entry, then the variants.
func WriteTable(w io.Writer, listings []Listing) error {
	out := bufio.NewWriter(w)
	for _, l := range listings {
		fmt.Fprintln(out, "distribution", l.Name)
		if err := writeRepositories(out, l.Repositories); err != nil {
			return err
		}
		for _, v := range l.Variants {
			fmt.Fprintf(out, "variant %s: %s\n", v.Name, strings.Join(v.Stacks, ", "))
		}
	}
	return out.Flush()
}

// row is a line of the table, without the repository's name.
type row struct {
	entry, version, status, tag, url string
}

func writeRepositories(w io.Writer, repositories []Repository) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	writeCells(table, "REPOSITORY", "ENTRY", "VERSION", "STATUS", "TAG", "URL")

	for _, repository := range repositories {
		for _, r := range rowsOf(repository) {
			writeCells(table, repository.Name, r.entry, r.version, r.status, r.tag, fetch.RedactMessage(r.url))
		}
	}
	return table.Flush()
}

func writeCells(table io.Writer, cells ...string) {
	for i, cell := range cells {
		cells[i] = cmp.Or(cell, "-")
	}
	fmt.Fprintln(table, strings.Join(cells, "\t"))
}

// rowsOf returns at least one row, so that a repository without entries is seen too.
func rowsOf(r Repository) []row {
	status := r.Status.Status
	var rows []row

	for _, p := range r.Packages {
		rows = append(rows, packageRow(r, p))
	}
	if stack := r.Stack; stack != nil && stack.Version != "" {
		rows = append(rows, row{
			entry:   "stack",
			version: stack.Version,
			tag:     stack.ReleaseTag,
			url:     stack.ReleaseURL,
		})
	}
	if source := r.Source; source != nil {
		rows = append(rows, row{
			entry:   "source " + source.Type,
			version: source.Version,
			status:  status,
			url:     source.URL,
		})
	}
	if doc := r.Doc; doc != nil {
		rows = append(rows, row{
			entry:   "doc " + doc.Type,
			version: doc.Version,
			status:  status,
			url:     doc.URL,
		})
	}

	if len(rows) == 0 {
		return []row{{status: status}}
	}
	return rows
}

func packageRow(r Repository, p Package) row {
	entry := "package " + p.Name
	if kind := r.Release.Type; kind != "" && kind != "git" {
		entry += " (" + kind + ")"
	}

	return row{
		entry:   entry,
		version: r.Release.Version,
		status:  p.Status.Status,
		tag:     p.ReleaseTag,
		url:     r.Release.URL,
	}
}
