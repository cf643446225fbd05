package diff

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rosfarm/rosfarm/planner/phrase"
)

const (
	// namesInText is how many names a group lists on a terminal.
	namesInText = 50
	// commentLimit is the most that GitHub takes in one comment, less some room for the poster's own text.
	commentLimit = 65536 - 1536
	// fewestNames is where a comment stops shortening its groups, and starts leaving some out.
	fewestNames = 5
)

var verbs = map[Change]string{
	Added:    "adds",
	Removed:  "removes",
	Enabled:  "enables",
	Disabled: "disables",
	Changed:  "changes",
	Held:     "holds",
}

// sentence returns, for instance, "blacklisting x disables 41 packages on jazzy rhel:9:x86_64 (82 jobs)".
func (g *Group) sentence() string {
	text := g.Cause + " " + verbs[g.Change] + " " + phrase.Count(len(g.Names), g.Noun)
	if g.Where != "" {
		text += " on " + g.Where
	}
	if g.Noun != "job" {
		text += " (" + phrase.Count(len(g.Jobs), "job") + ")"
	}
	return text
}

func (d *Diff) summary() string {
	if d.Empty() {
		return "No differences."
	}

	var parts []string
	for _, change := range changes {
		if change == Held && d.Totals[Held] == 0 {
			continue
		}
		parts = append(parts, fmt.Sprintf("%d %s", d.Totals[change], change))
	}
	text := fmt.Sprintf("Jobs: %s. Versions: %d changed.", strings.Join(parts, ", "), len(d.Versions))
	if d.Builds > 0 {
		text += fmt.Sprintf(" Builds: %d.", d.Builds)
	}
	return text
}

// Text returns the difference for a terminal. With verbose it names every job.
func (d *Diff) Text(verbose bool) string {
	var out strings.Builder
	for _, group := range d.Groups {
		members := phrase.List(group.Names, namesInText)
		if verbose {
			members = strings.Join(group.Jobs, "\n  ")
		}
		fmt.Fprintf(&out, "%s:\n  %s\n", group.sentence(), members)
	}
	for _, v := range d.Versions {
		builds := phrase.Count(v.Builds, "build") + v.caveat()
		fmt.Fprintf(&out, "version of %s in %s: %s -> %s (%s)\n",
			v.Repository, v.Distro, cmp.Or(v.Old, "none"), cmp.Or(v.New, "none"), builds)
	}
	for _, note := range d.Notes {
		fmt.Fprintln(&out, note)
	}
	fmt.Fprintln(&out, d.summary())
	return out.String()
}

// commentSize bounds the lists of a comment.
type commentSize struct {
	namesPerGroup   int
	linesPerSection int
}

// Markdown returns the difference as a pull request's comment. Where that would
// be too long for GitHub, its lists get shorter, and then fewer.
func (d *Diff) Markdown() string {
	size := commentSize{namesPerGroup: 200, linesPerSection: 1000}
	for {
		text := d.markdown(size)
		if len(text) <= commentLimit || size.linesPerSection == 0 {
			return text
		}

		if size.namesPerGroup > fewestNames {
			size.namesPerGroup /= 2
		} else {
			size.linesPerSection /= 2
		}
	}
}

func (d *Diff) markdown(size commentSize) string {
	const versionsHeader = "| Repository | Distribution | Old | New | Builds |\n|---|---|---|---|--:|\n"
	groupLine := func(g *Group) string { return g.markdown(size.namesPerGroup) }
	noteLine := func(note string) string { return "- " + phrase.Markdown(note) }

	return "### Build farm changes\n\n" + d.summary() + "\n" +
		section("", d.Groups, groupLine, size.linesPerSection) +
		section(versionsHeader, d.Versions, Version.markdown, size.linesPerSection) +
		section("", d.Notes, noteLine, size.linesPerSection)
}

// section returns a line for each of the first items, and counts the rest.
func section[T any](header string, items []T, line func(T) string, limit int) string {
	if len(items) == 0 {
		return ""
	}

	var out strings.Builder
	out.WriteString("\n" + header)
	for _, item := range items[:min(len(items), limit)] {
		fmt.Fprintln(&out, line(item))
	}
	if len(items) > limit {
		fmt.Fprintf(&out, "\n… and %d more; `rosfarm diff` lists them all.\n", len(items)-limit)
	}
	return out.String()
}

func (g *Group) markdown(namesShown int) string {
	var names []string
	for _, name := range g.Names {
		names = append(names, "`"+name+"`")
	}
	return "- **" + phrase.Markdown(g.sentence()) + ":** " + phrase.List(names, namesShown)
}

func (v Version) markdown() string {
	return fmt.Sprintf("| `%s` | %s | %s | %s | %d%s |",
		v.Repository, phrase.Markdown(v.Distro), phrase.Markdown(v.Old), phrase.Markdown(v.New), v.Builds, v.caveat())
}

// caveat follows the number of a version's builds.
func (v Version) caveat() string {
	if v.Uncounted == 0 {
		return ""
	}
	return ", and more for " + phrase.Count(v.Uncounted, "package") + " that the cache lacks"
}
