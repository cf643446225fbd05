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

// costliestShown is how many blacklist entries a summary names.
const costliestShown = 3

// Fact is one labelled line of a target's summary.
type Fact struct{ Label, Text string }

// summarize describes a selection in a few lines, leaving out those with nothing to say.
func summarize(p *planner.Plan, s *planner.Selection) []Fact {
	facts := []Fact{
		{Label: nounOf(s), Text: stateCounts(s)},
		{Label: "left out", Text: causes(s)},
		{Label: "costliest", Text: costliest(s)},
		{Label: "jobs", Text: jobCounts(p, s)},
		{Label: "mail", Text: recipients(s.Build)},
		{Label: "sync", Text: syncCriteria(s.Build)},
		{Label: "longest chain", Text: longestChain(s)},
	}
	return slices.DeleteFunc(facts, func(f Fact) bool { return f.Text == "" })
}

// nounOf says what a selection decides on.
func nounOf(s *planner.Selection) string {
	if s.Build.Kind == config.Release {
		return "packages"
	}
	return "repositories"
}

func stateCounts(s *planner.Selection) string {
	text := fmt.Sprintf("%d built, %d excluded", s.Count(planner.Built), s.Count(planner.Excluded))
	if held := s.Count(planner.Held); held > 0 {
		text += fmt.Sprintf(", %d held", held)
	}
	return text
}

var causeWords = map[planner.Cause]string{
	planner.NotWhitelisted:  "not whitelisted",
	planner.Blacklisted:     "blacklisted",
	planner.Ignored:         "ignored",
	planner.NoVersion:       "without a version",
	planner.TagFiltered:     "filtered by tag",
	planner.TestsOff:        "with tests off",
	planner.MissingManifest: "for a missing manifest",
	planner.StaleManifest:   "with a stale manifest",
	planner.OnCycle:         "on a cycle",
}

// causes returns, for instance, "3 blacklisted and 41 dependants, 2 ignored".
func causes(s *planner.Selection) string {
	all := map[planner.Cause]int{}
	dependants := map[planner.Cause]int{}
	for _, d := range s.Decisions {
		if d.State == planner.Built {
			continue
		}
		all[d.Cause]++
		if d.Root != "" {
			dependants[d.Cause]++
		}
	}

	var parts []string
	for _, cause := range slices.Sorted(maps.Keys(all)) {
		direct := all[cause] - dependants[cause]
		part := fmt.Sprintf("%d %s", direct, causeWords[cause])
		if dependants[cause] > 0 {
			part += " and " + phrase.Count(dependants[cause], "dependant")
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}

func costliest(s *planner.Selection) string {
	var parts []string
	for _, cost := range s.Costs {
		parts = append(parts, fmt.Sprintf("%s (%d)", cost.Name, cost.Packages))
	}
	return phrase.List(parts, costliestShown)
}

// jobTally counts a selection's jobs of one type.
type jobTally struct {
	jobType planner.Type
	// timeout is that of all but the overridden ones.
	timeout    int
	all        int
	overridden int
	disabled   int
}

func jobCounts(p *planner.Plan, s *planner.Selection) string {
	tallies := map[planner.Type]*jobTally{}
	for _, d := range s.Decisions {
		for _, name := range d.Jobs {
			job := p.Job(name)
			if tallies[job.Type] == nil {
				tallies[job.Type] = &jobTally{jobType: job.Type}
			}
			tallies[job.Type].add(job)
		}
	}

	var parts []string
	for _, jobType := range planner.Types() {
		if tally := tallies[jobType]; tally != nil {
			parts = append(parts, tally.String())
		}
	}
	return strings.Join(parts, ", ")
}

func (t *jobTally) add(job *planner.Job) {
	t.all++
	if job.TimeoutOverride == nil {
		t.timeout = job.Timeout
	} else {
		t.overridden++
	}
	if job.Disabled {
		t.disabled++
	}
}

// String returns, for instance, "2159 binary (timeout 120 min, 12 disabled)".
func (t *jobTally) String() string {
	notes := phrase.Timeout(t.timeout)
	switch {
	case t.overridden == t.all:
		notes = "each with its own timeout"
	case t.overridden == 1:
		notes += ", 1 with its own"
	case t.overridden > 1:
		notes += fmt.Sprintf(", %d with their own", t.overridden)
	}
	if t.disabled > 0 {
		notes += fmt.Sprintf(", %d disabled", t.disabled)
	}
	return fmt.Sprintf("%d %s (%s)", t.all, t.jobType, notes)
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

func syncCriteria(b *config.Build) string {
	if b.Release == nil {
		return ""
	}
	criteria := b.Release.Sync

	var parts []string
	if criteria.PackageCount > 0 {
		parts = append(parts, "at least "+phrase.Count(criteria.PackageCount, "package"))
	}
	if criteria.Percent() > 0 {
		parts = append(parts, fmt.Sprintf("at least %v%% of the packages", criteria.Percent()))
	}
	if len(criteria.Packages) > 0 {
		var names []string
		for _, entry := range criteria.Packages {
			names = append(names, entry.Name)
		}
		parts = append(parts, "needs "+strings.Join(names, ", "))
	}
	if criteria.RequireCurrentVersion {
		parts = append(parts, "current versions only")
	}
	if criteria.MaxRegressions != nil {
		parts = append(parts, "at most "+phrase.Count(*criteria.MaxRegressions, "regression"))
	}
	if criteria.AutoTriggerMain {
		parts = append(parts, "then to main, if that loses nothing")
	}

	if len(parts) == 0 {
		return "no criteria"
	}
	return strings.Join(parts, "; ")
}

func longestChain(s *planner.Selection) string {
	chain := s.LongestChain
	if len(chain) < 2 {
		return ""
	}
	return fmt.Sprintf("%d packages, from %s to %s", len(chain), chain[0], chain[len(chain)-1])
}

// totals counts the plan's jobs by kind, and its views.
func totals(p *planner.Plan) string {
	counts := map[config.Kind]int{}
	disabled := 0
	for _, job := range p.Jobs {
		counts[job.Kind]++
		if job.Disabled {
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

	jobs := phrase.Count(len(p.Jobs), "job")
	views := phrase.Count(len(p.Views), "view")
	return fmt.Sprintf("%s (%s) and %s", jobs, strings.Join(parts, ", "), views)
}
