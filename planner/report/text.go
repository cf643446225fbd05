package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// Text writes a summary of each target. With verbose it adds every decision, job and view.
func Text(w io.Writer, p *planner.Plan, verbose bool) error {
	out := bufio.NewWriter(w)
	for _, s := range p.Selections {
		fmt.Fprintln(out, s.Ref())
		for _, f := range summarize(p, s) {
			fmt.Fprintf(out, "  %-14s %s\n", f.Label, f.Text)
		}
		if verbose {
			details(out, s)
		}
	}
	if verbose {
		for _, j := range p.Jobs {
			if fmt.Fprint(out, "job ", j.Name); j.Disabled {
				fmt.Fprint(out, " (disabled)")
			}
			fmt.Fprintln(out)
		}
		for _, v := range p.Views {
			fmt.Fprintln(out, "view", v.Name)
		}
	}
	fmt.Fprintf(out, "Plan: %s.\n", totals(p))
	return out.Flush()
}

func details(out *bufio.Writer, s *planner.Selection) {
	if len(s.LongestChain) > 1 {
		fmt.Fprintf(out, "  %-14s %s\n", "", strings.Join(s.LongestChain, " > "))
	}
	for _, c := range s.Costs {
		fmt.Fprintf(out, "  %-14s %s costs %s, %d of them for no other entry\n", "blacklist", c.Name, phrase.Count(c.Packages, "package"), c.Alone)
	}
	for _, d := range s.Decisions {
		fmt.Fprintf(out, "  %-14s %s: %s\n", d.State, d.Name, d.Reason)
	}
}

// Markdown writes the summaries and the blacklists' costs.
func Markdown(w io.Writer, p *planner.Plan) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "# Build farm plan\n\n%s.\n", totals(p))
	for _, s := range p.Selections {
		fmt.Fprintf(out, "\n## %s\n\n", phrase.Markdown(s.Ref().String()))
		for _, f := range summarize(p, s) {
			fmt.Fprintf(out, "- **%s:** %s\n", f.Label, phrase.Markdown(f.Text))
		}
		if len(s.Costs) > 0 {
			fmt.Fprint(out, "\n| Blacklist entry | Packages | For no other entry | Comment |\n|---|--:|--:|---|\n")
		}
		for _, c := range s.Costs {
			fmt.Fprintf(out, "| `%s` | %d | %d | %s |\n", c.Name, c.Packages, c.Alone, phrase.Markdown(c.Comment))
		}
	}
	return out.Flush()
}
