package compare

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/planner/phrase"
	"github.com/rosfarm/rosfarm/planner/report"
)

// differenceKinds describes the differences. The keywords are those of ros_buildfarm's page.
var differenceKinds = []struct {
	Difference
	keyword, tone, meaning string
}{
	{Downgrade, "DOWNGRADE_VERSION", "regression", "a lower major or minor version in a newer distribution"},
	{Patch, "DIFF_PATCH", "outdated", "versions that differ only in the patch number"},
	{Branch, "DIFF_BRANCH_SAME_VERSION", "blocked", "one major and minor version from different branches"},
}

// WriteText prints a row for each package, and then the totals.
func (c *Comparison) WriteText(w io.Writer) error {
	rows := [][]string{slices.Concat([]string{"package"}, c.Distros, []string{"differences"})}
	for _, p := range c.Packages {
		row := []string{p.Name}
		for _, distro := range c.Distros {
			row = append(row, p.releaseIn(distro).describe())
		}
		var words []string
		for _, difference := range p.Differences {
			words = append(words, string(difference))
		}
		rows = append(rows, append(row, strings.Join(words, ", ")))
	}
	return writeText(w, rows, c.facts())
}

// describe returns, for instance, "1.2.3-1 (main)".
func (r Release) describe() string {
	if r.Branch == "" {
		return cmp.Or(r.Version, "-")
	}
	return fmt.Sprintf("%s (%s)", r.Version, r.Branch)
}

func (c *Comparison) facts() []report.Fact {
	var facts []report.Fact
	for _, distro := range c.Distros {
		all := c.count(func(p Package) bool { return p.releaseIn(distro).Version != "" })
		alone := c.count(func(p Package) bool { return len(p.Releases) == 1 && p.Releases[0].Distro == distro })
		text := fmt.Sprintf("%s, %d of them only there", phrase.Count(all, "package"), alone)
		facts = append(facts, report.Fact{Label: distro, Text: text})
	}
	for _, kind := range differenceKinds {
		n := c.count(func(p Package) bool { return slices.Contains(p.Differences, kind.Difference) })
		text := phrase.Count(n, "package") + " with " + kind.meaning
		facts = append(facts, report.Fact{Label: string(kind.Difference), Text: text})
	}
	return facts
}

// WriteHTML writes the comparison as a page. Its columns are numbered as on
// ros_buildfarm's page, since a link may sort by one.
func (c *Comparison) WriteHTML(w io.Writer) error {
	table := report.Table{
		Title:    "Packages in " + strings.Join(c.Distros, ", "),
		Subtitle: "Each package's released version, and the branch that it is developed on",
		Facts:    c.facts(),
		Noun:     "packages",
		Headings: []report.Heading{{Title: "Package"}, {Title: "Repository"}, {Title: "Maintainers"}},
	}
	for _, distro := range c.Distros {
		table.Headings = append(table.Headings, report.Heading{Title: distro})
	}
	table.Headings = append(table.Headings, report.Heading{Title: "Differences"})

	for _, kind := range differenceKinds {
		table.Filters = append(table.Filters, report.Filter{Keyword: kind.keyword, Title: string(kind.Difference)})
	}
	for _, p := range c.Packages {
		table.Rows = append(table.Rows, p.row(c.Distros))
	}
	return table.Write(w)
}

func (p Package) row(distros []string) report.TableRow {
	row := report.TableRow{
		Name:  p.Name,
		Cells: [][]report.Line{{{Text: p.Name}}, p.repositoryLines(), mailLines(p.Maintainers)},
	}
	for _, distro := range distros {
		release := p.releaseIn(distro)
		row.Cells = append(row.Cells, []report.Line{{Text: cmp.Or(release.Version, "–"), Note: release.Branch}})
	}

	var badges []report.Line
	for _, kind := range differenceKinds {
		if slices.Contains(p.Differences, kind.Difference) {
			row.Keywords = append(row.Keywords, kind.keyword)
			badges = append(badges, report.Line{Text: string(kind.Difference), Tone: kind.tone})
		}
	}
	row.Cells = append(row.Cells, badges)
	return row
}

// repositoryLines links to the package's repositories, the newest first. An earlier one
// comes with the last distribution that has the package from there.
func (p Package) repositoryLines() []report.Line {
	var lines []report.Line
	for _, release := range slices.Backward(p.Releases) {
		isSame := func(line report.Line) bool {
			return line.Text == release.Repository && (line.URL == release.URL || release.URL == "")
		}
		if !slices.ContainsFunc(lines, isSame) {
			lines = append(lines, report.Line{Text: release.Repository, URL: release.URL, Note: "in " + release.Distro})
		}
	}
	lines[0].Note = ""
	return lines
}
