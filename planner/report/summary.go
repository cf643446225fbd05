// Package report presents a plan as text, JSON, Markdown or one HTML file.
//
// The three forms for people print the same summary of each target. The HTML
// is a general [Page], a searchable matrix of names by targets, which the status
// report fills in too.
package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// Fact is one labelled line of a target's summary.
type Fact struct{ Label, Text string }

// summarize describes a selection in a few lines.
func summarize(p *planner.Plan, s *planner.Selection) []Fact {
	noun := "repositories"
	if s.Build.Kind == config.Release {
		noun = "packages"
	}
	counts := fmt.Sprintf("%d built, %d excluded", s.Count(planner.Built), s.Count(planner.Excluded))
	if held := s.Count(planner.Held); held > 0 {
		counts += fmt.Sprintf(", %d held", held)
	}
	facts := []Fact{{noun, counts}, {"left out", causes(s)}, {"costliest", costliest(s)}, {"jobs", jobCounts(p, s)}, {"mail", recipients(s.Build)}}
	if s.Build.Release != nil {
		facts = append(facts, Fact{"sync", syncCriteria(s.Build.Release.Sync)})
	}
	if n := len(s.LongestChain); n > 1 {
		facts = append(facts, Fact{"longest chain", fmt.Sprintf("%d packages, from %s to %s", n, s.LongestChain[0], s.LongestChain[n-1])})
	}
	return slices.DeleteFunc(facts, func(f Fact) bool { return f.Text == "" })
}

var causeWords = map[planner.Cause]string{
	planner.NotWhitelisted: "not whitelisted", planner.Blacklisted: "blacklisted", planner.Ignored: "ignored",
	planner.NoVersion: "without a version", planner.TagFiltered: "filtered by tag", planner.TestsOff: "with tests off",
	planner.MissingManifest: "for a missing manifest", planner.StaleManifest: "with a stale manifest", planner.OnCycle: "on a cycle",
}

func causes(s *planner.Selection) string {
	direct, spread := map[planner.Cause]int{}, map[planner.Cause]int{}
	for _, d := range s.Decisions {
		if d.State == planner.Built {
			continue
		}
		if direct[d.Cause]++; d.Root != "" {
			direct[d.Cause]--
			spread[d.Cause]++
		}
	}
	var parts []string
	for _, cause := range slices.Sorted(maps.Keys(direct)) {
		part := fmt.Sprintf("%d %s", direct[cause], causeWords[cause])
		if spread[cause] > 0 {
			part += " and " + phrase.Count(spread[cause], "dependant")
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}

func costliest(s *planner.Selection) string {
	var parts []string
	for _, c := range s.Costs {
		parts = append(parts, fmt.Sprintf("%s (%d)", c.Name, c.Packages))
	}
	return phrase.List(parts, 3)
}

func jobCounts(p *planner.Plan, s *planner.Selection) string {
	type tally struct{ all, disabled, timeout int }
	tallies := map[planner.Type]tally{}
	for _, d := range s.Decisions {
		for _, name := range d.Jobs {
			job := p.Job(name)
			t := tallies[job.Type]
			if t.all, t.timeout = t.all+1, job.Timeout; job.Disabled {
				t.disabled++
			}
			tallies[job.Type] = t
		}
	}
	var parts []string
	for _, typ := range []planner.Type{planner.SourceJob, planner.BinaryJob, planner.CommitJob, planner.PullRequestJob, planner.DocJob} {
		t, notes := tallies[typ], "no timeout"
		if t.timeout > 0 {
			notes = fmt.Sprintf("timeout %d min", t.timeout)
		}
		if t.disabled > 0 {
			notes += fmt.Sprintf(", %d disabled", t.disabled)
		}
		if t.all > 0 {
			parts = append(parts, fmt.Sprintf("%d %s (%s)", t.all, typ, notes))
		}
	}
	return strings.Join(parts, ", ")
}

func recipients(b *config.Build) string {
	all := slices.Clone(b.Notify.Emails)
	if b.Notify.Maintainers {
		all = append(all, "maintainers")
	}
	if b.Notify.Committers && b.Kind != config.Release {
		all = append(all, "committers")
	}
	if len(all) == 0 {
		return "nobody"
	}
	return strings.Join(all, ", ")
}

func syncCriteria(c config.SyncCriteria) string {
	var parts []string
	if c.PackageCount > 0 {
		parts = append(parts, "at least "+phrase.Count(c.PackageCount, "package"))
	}
	if c.Percent() > 0 {
		parts = append(parts, fmt.Sprintf("at least %g%% of the packages", c.Percent()))
	}
	if len(c.Packages) > 0 {
		names := make([]string, len(c.Packages))
		for i, e := range c.Packages {
			names[i] = e.Name
		}
		parts = append(parts, "needs "+strings.Join(names, ", "))
	}
	if c.RequireCurrentVersion {
		parts = append(parts, "current versions only")
	}
	if c.MaxRegressions != nil {
		parts = append(parts, "at most "+phrase.Count(*c.MaxRegressions, "regression"))
	}
	if len(parts) == 0 {
		return "no criteria"
	}
	return strings.Join(parts, "; ")
}

// totals counts the plan's jobs by kind, and its views.
func totals(p *planner.Plan) string {
	counts, disabled := map[config.Kind]int{}, 0
	for _, j := range p.Jobs {
		if counts[j.Kind]++; j.Disabled {
			disabled++
		}
	}
	var parts []string
	for _, kind := range []config.Kind{config.Release, config.Source, config.Doc, config.CI, config.Manage} {
		if counts[kind] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[kind], kind))
		}
	}
	parts = append(parts, fmt.Sprintf("%d disabled", disabled))
	return fmt.Sprintf("%s (%s) and %s", phrase.Count(len(p.Jobs), "job"), strings.Join(parts, ", "), phrase.Count(len(p.Views), "view"))
}
