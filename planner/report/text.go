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
		for _, fact := range summarize(p, s) {
			writeLine(out, fact.Label, fact.Text)
		}
		if verbose {
			writeDetails(out, s)
		}
	}

	if verbose {
		writeJobsAndViews(out, p)
	}
	for _, sentence := range pauses(p) {
		fmt.Fprintln(out, sentence)
	}
	fmt.Fprintf(out, "Plan: %s.\n", totals(p))
	return out.Flush()
}

func writeLine(out io.Writer, label, text string) {
	fmt.Fprintf(out, "  %-14s %s\n", label, text)
}

func writeDetails(out io.Writer, s *planner.Selection) {
	if len(s.LongestChain) > 1 {
		writeLine(out, "", strings.Join(s.LongestChain, " > ")) // continues the summary's last line
	}
	for _, cost := range s.Costs {
		text := fmt.Sprintf("%s costs %s, %d of them for no other entry",
			cost.Name, phrase.Count(cost.Packages, "package"), cost.Alone)
		writeLine(out, "blacklist", text)
	}
	for _, d := range s.Decisions {
		writeLine(out, string(d.State), d.Name+": "+withPause(d.Reason, d))
	}
}

func writeJobsAndViews(out io.Writer, p *planner.Plan) {
	for _, job := range p.Jobs {
		if job.Disabled {
			fmt.Fprintln(out, "job", job.Name, "(disabled)")
		} else {
			fmt.Fprintln(out, "job", job.Name)
		}
	}
	for _, view := range p.Views {
		fmt.Fprintln(out, "view", view.Name)
	}
}

// Markdown writes the summaries and the blacklists' costs.
func Markdown(w io.Writer, p *planner.Plan) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "# Build farm plan\n\n%s.\n", totals(p))
	for _, sentence := range pauses(p) {
		fmt.Fprintf(out, "\n%s\n", phrase.Markdown(sentence))
	}
	for _, s := range p.Selections {
		fmt.Fprintf(out, "\n## %s\n\n", phrase.Markdown(s.Ref().String()))
		for _, fact := range summarize(p, s) {
			fmt.Fprintf(out, "- **%s:** %s\n", fact.Label, phrase.Markdown(fact.Text))
		}
		if len(s.Costs) > 0 {
			writeCostTable(out, s.Costs)
		}
	}
	return out.Flush()
}

func writeCostTable(out io.Writer, costs []planner.Cost) {
	fmt.Fprintln(out)
	fmt.Fprintln(out, "| Blacklist entry | Packages | For no other entry | Comment |")
	fmt.Fprintln(out, "|---|--:|--:|---|")
	for _, cost := range costs {
		fmt.Fprintf(out, "| `%s` | %d | %d | %s |\n",
			cost.Name, cost.Packages, cost.Alone, phrase.Markdown(cost.Comment))
	}
}
