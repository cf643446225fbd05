package impact

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/rosfarm/rosfarm/planner/phrase"
)

// How many packages the lists of a target show, unless all are asked for.
const (
	packagesShown = 5
	reasonsShown  = 5
)

// printer writes a report for a terminal.
type printer struct {
	*Report
	out     strings.Builder
	verbose bool
	jobs    map[string]Job
}

// Text returns the report for a terminal. With verbose it lists every package, and each job of the critical paths.
func (r *Report) Text(verbose bool) string {
	p := &printer{Report: r, verbose: verbose, jobs: map[string]Job{}}
	for _, job := range r.Jobs {
		p.jobs[job.Name] = job
	}

	for _, target := range r.Targets {
		p.target(target)
	}
	p.total()
	for _, note := range r.Notes {
		fmt.Fprintln(&p.out, note)
	}
	p.assumptions()
	return p.out.String()
}

func (p *printer) line(label, format string, args ...any) {
	fmt.Fprintf(&p.out, "  %-15s%s\n", label, fmt.Sprintf(format, args...))
}

// shown returns how many items of a list are printed.
func (p *printer) shown(items, limit int) int {
	if p.verbose {
		return items
	}
	return min(items, limit)
}

func (p *printer) target(t Target) {
	fmt.Fprintln(&p.out, t.Ref)
	reasons := p.shown(len(t.NotBuilt), reasonsShown)
	for _, left := range t.NotBuilt[:reasons] {
		p.line("not built", "%s: %s", left.Package, left.Reason)
	}
	if rest := len(t.NotBuilt) - reasons; rest > 0 {
		p.line("not built", "and %d more", rest)
	}

	if len(t.Packages) > 0 {
		names := phrase.List(t.Packages, p.shown(len(t.Packages), packagesShown))
		p.line("rebuilds", "%s: %s", phrase.Count(len(t.Packages), "package"), names)
	}
	p.cost(t.Cost)
	switch {
	case p.verbose:
		p.steps(t.CriticalPath)
	case t.Builds > 0:
		p.line("", "%s", strings.Join(p.packagesOn(t.CriticalPath), " -> "))
	}
}

func (p *printer) total() {
	title := "Total"
	if p.Executors > 0 {
		title += ", on " + phrase.Count(p.Executors, "executor")
	}
	fmt.Fprintln(&p.out, title)
	p.cost(p.Total)
}

func (p *printer) cost(c Cost) {
	if c.Builds == 0 {
		p.line("builds", "none")
		return
	}

	p.line("builds", "%d (%d source, %d binary)", c.Builds, c.SourceBuilds, c.Builds-c.SourceBuilds)
	if p.Unit == Seconds {
		p.line("agent hours", "%.2f", c.AgentHours)
	}
	if c.Finish != nil {
		p.line("done after", "%s", p.finish(c.Finish))
	}

	length := phrase.Count(len(c.CriticalPath), "build")
	if p.Unit == Seconds {
		length = p.time(c.CriticalTime) + " in " + length
	}
	p.line("critical path", "%s", length)
}

func (p *printer) finish(f *Finish) string {
	text := fmt.Sprintf("%s in Jenkins' order, %s with the critical path first",
		p.time(f.FirstCome), p.time(f.CriticalFirst))
	if f.LowerBound > 0 {
		text += "; no order beats " + p.time(f.LowerBound)
	}
	return text
}

// packagesOn names a package once for its source job and its binary job.
func (p *printer) packagesOn(path []string) []string {
	packages := make([]string, len(path))
	for i, name := range path {
		packages[i] = p.jobs[name].Package
	}
	return slices.Compact(packages)
}

// steps lists the jobs of a path.
func (p *printer) steps(path []string) {
	for _, name := range path {
		job := p.jobs[name]
		switch {
		case p.Unit == Rounds:
			p.line("", "%s", name)
		case job.Assumed:
			p.line("", "%s, %s (assumed)", name, p.time(job.Seconds))
		default:
			p.line("", "%s, %s", name, p.time(job.Seconds))
		}
	}
}

// time returns, for instance, "3 rounds", "45 s", "12 min 5 s" or "31 h 7 min".
func (p *printer) time(amount float64) string {
	if p.Unit == Rounds {
		return phrase.Count(int(amount), "round")
	}

	seconds := int(math.Round(amount))
	switch {
	case seconds < 60:
		return fmt.Sprintf("%d s", seconds)
	case seconds < 60*60:
		return fmt.Sprintf("%d min %d s", seconds/60, seconds%60)
	}
	minutes := int(math.Round(amount / time.Minute.Seconds()))
	return fmt.Sprintf("%d h %d min", minutes/60, minutes%60)
}

// assumptions says what the times rest on.
func (p *printer) assumptions() {
	if p.Unit == Rounds {
		fmt.Fprintln(&p.out, "No durations are known, so this counts builds, and takes each as one round; "+
			"--durations gives times.")
		return
	}

	assumed := 0
	for _, job := range p.Jobs {
		if job.Assumed {
			assumed++
		}
	}
	if assumed > 0 {
		fmt.Fprintf(&p.out, "No duration is known for %d of %s. "+
			"Each is assumed to take the median of its package's jobs on other targets, "+
			"else of all jobs of its type, else of all jobs.\n", assumed, phrase.Count(len(p.Jobs), "build"))
	}
}
