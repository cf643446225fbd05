package diff

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rosfarm/rosfarm/planner/phrase"
)

// commentLimit is the most that GitHub takes in one comment, less some room for the poster's own text.
const commentLimit = 65536 - 1536

var verbs = map[Change]string{Added: "adds", Removed: "removes", Enabled: "enables", Disabled: "disables", Changed: "changes", Held: "holds"}

// sentence returns, for instance, "blacklisting x disables 41 packages on jazzy rhel:9:x86_64 (82 jobs)".
func (g *Group) sentence() string {
	s := g.Cause + " " + verbs[g.Change] + " " + phrase.Count(len(g.Names), g.Noun)
	if g.Where != "" {
		s += " on " + g.Where
	}
	if g.Noun != "job" {
		s += " (" + phrase.Count(len(g.Jobs), "job") + ")"
	}
	return s
}

func (d *Diff) summary() string {
	if d.Empty() {
		return "No differences."
	}
	var parts []string
	for _, change := range changes {
		if d.Totals[change] > 0 || change != Held {
			parts = append(parts, fmt.Sprintf("%d %s", d.Totals[change], change))
		}
	}
	return fmt.Sprintf("Jobs: %s. Versions: %d changed.", strings.Join(parts, ", "), len(d.Versions))
}

// Text returns the difference for a terminal. With verbose it names every job.
func (d *Diff) Text(verbose bool) string {
	var out strings.Builder
	for _, g := range d.Groups {
		if fmt.Fprintf(&out, "%s:\n", g.sentence()); verbose {
			fmt.Fprintf(&out, "  %s\n", strings.Join(g.Jobs, "\n  "))
		} else {
			fmt.Fprintf(&out, "  %s\n", phrase.List(g.Names, 50))
		}
	}
	for _, v := range d.Versions {
		fmt.Fprintf(&out, "version of %s in %s: %s -> %s\n", v.Repository, v.Distro, cmp.Or(v.Old, "none"), cmp.Or(v.New, "none"))
	}
	for _, note := range d.Notes {
		fmt.Fprintln(&out, note)
	}
	return out.String() + d.summary() + "\n"
}

// Markdown returns the difference as a pull request's comment. Where that would
// be too long for GitHub, its lists get shorter, and then fewer.
func (d *Diff) Markdown() string {
	for names, items := 200, 1000; ; {
		if text := d.markdown(names, items); len(text) <= commentLimit || items == 0 {
			return text
		} else if names > 5 {
			names /= 2
		} else {
			items /= 2
		}
	}
}

func (d *Diff) markdown(names, items int) string {
	var out strings.Builder
	fmt.Fprintf(&out, "### Build farm changes\n\n%s\n", d.summary())
	section := func(header string, n int, item func(int) string) {
		if n > 0 {
			out.WriteString("\n" + header)
		}
		for i := range min(n, items) {
			out.WriteString(item(i) + "\n")
		}
		if n > items {
			fmt.Fprintf(&out, "\n… and %d more; `rosfarm diff` lists them all.\n", n-items)
		}
	}
	section("", len(d.Groups), func(i int) string {
		g := d.Groups[i]
		quoted := make([]string, len(g.Names))
		for i, name := range g.Names {
			quoted[i] = "`" + name + "`"
		}
		return "- **" + phrase.Markdown(g.sentence()) + ":** " + phrase.List(quoted, names)
	})
	section("| Repository | Distribution | Old | New |\n|---|---|---|---|\n", len(d.Versions), func(i int) string {
		v := d.Versions[i]
		return fmt.Sprintf("| `%s` | %s | %s | %s |", v.Repository, phrase.Markdown(v.Distro), phrase.Markdown(v.Old), phrase.Markdown(v.New))
	})
	section("", len(d.Notes), func(i int) string { return "- " + phrase.Markdown(d.Notes[i]) })
	return out.String()
}
