package diff

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// namesInText is how many names a list has on a terminal.
const namesInText = 50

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
	if d.Empty() && len(d.Dependencies) == 0 && len(d.Findings) == 0 {
		return "No differences."
	}
	text := fmt.Sprintf("Versions: %d changed.", len(d.Versions))
	if d.Builds > 0 {
		text += fmt.Sprintf(" Builds: %d.", d.Builds)
	}
	if d.bare {
		return text
	}

	var parts []string
	for _, change := range changes {
		if change == Held && d.Totals[Held] == 0 {
			continue
		}
		parts = append(parts, fmt.Sprintf("%d %s", d.Totals[change], change))
	}
	return "Jobs: " + strings.Join(parts, ", ") + ". " + text
}

// Verdict counts the findings, as in "Findings: 1 error, 2 notices, 1 accepted.".
func (d *Diff) Verdict() string {
	counts := map[diag.Severity]int{}
	accepted := 0
	for _, f := range d.Findings {
		if f.Accepted {
			accepted++
		} else {
			counts[f.Severity]++
		}
	}

	var parts []string
	for _, severity := range severities {
		if counts[severity] > 0 {
			parts = append(parts, phrase.Count(counts[severity], string(severity)))
		}
	}
	if accepted > 0 {
		parts = append(parts, fmt.Sprintf("%d accepted", accepted))
	}
	return "Findings: " + cmp.Or(strings.Join(parts, ", "), "none") + "."
}

// label returns a finding's severity, as in "warning" or "accepted warning".
func (f Finding) label() string {
	if f.Accepted {
		return "accepted " + string(f.Severity)
	}
	return string(f.Severity)
}

// Text returns the difference for a terminal. With verbose it names every job.
func (d *Diff) Text(verbose bool) string {
	var out strings.Builder
	line := func(indent, format string, args ...any) {
		fmt.Fprintln(&out, indent+phrase.Line(fmt.Sprintf(format, args...)))
	}

	for _, f := range d.Findings {
		line("", "%s: %s: %s [%s]", f.Pos, f.label(), f.Message, f.Code)
		if len(f.Stops) > namesInMessage {
			line("  ", "needed by: %s", phrase.List(f.NeededBy, -1))
			line("  ", "stop building: %s", phrase.List(f.Stops, -1))
		}
	}
	for _, change := range d.Dependencies {
		line("", "%s in %s %s", change.Package, change.Distro, change.describe(phrase.Line, namesInText))
	}
	for _, group := range d.Groups {
		line("", "%s:", group.sentence())
		members := []string{phrase.List(group.Names, namesInText)}
		if verbose {
			members = group.Jobs
		}
		for _, member := range members {
			line("  ", "%s", member)
		}
	}
	for _, v := range d.Versions {
		builds := phrase.Count(v.Builds, "build") + v.caveat()
		line("", "version of %s in %s: %s -> %s (%s)",
			v.Repository, v.Distro, cmp.Or(v.Old, "none"), cmp.Or(v.New, "none"), builds)
	}
	for _, note := range d.Notes {
		line("", "%s", note)
	}
	line("", "%s", d.summary())
	if len(d.Findings) > 0 {
		line("", "%s", d.Verdict())
	}
	return out.String()
}

// describe returns, for instance, "now depends on a, b", with at most limit names in each list.
func (c Dependencies) describe(format func(name string) string, limit int) string {
	var parts []string
	add := func(verb string, names []string) {
		if len(names) > 0 {
			parts = append(parts, verb+" "+formatList(names, format, limit))
		}
	}

	if c.New {
		parts = append(parts, "is new")
		add("depends on", c.Added)
	} else {
		add("now depends on", c.Added)
	}
	add("no longer depends on", c.Dropped)
	add("joins the group", c.Joins)
	add("leaves the group", c.Leaves)
	return strings.Join(parts, "; ")
}

func formatList(names []string, format func(string) string, limit int) string {
	formatted := make([]string, len(names))
	for i, name := range names[:min(len(names), limit)] {
		formatted[i] = format(name)
	}
	return phrase.List(formatted, limit)
}

// caveat follows the number of a version's builds.
func (v Version) caveat() string {
	if v.Uncounted == 0 {
		return ""
	}
	return ", and more for " + phrase.Count(v.Uncounted, "package") + " that the cache lacks"
}
