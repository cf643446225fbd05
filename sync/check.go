package sync

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/planner"
)

// Verdict says whether one target may be synced.
type Verdict struct {
	planner.Ref
	Repository string `json:"repository"`
	// Against is the repository that a sync would replace, if it was read.
	Against  string      `json:"against,omitempty"`
	Met      bool        `json:"met"`
	Criteria []Criterion `json:"criteria"`
	// Planned counts the packages that the plan has for the target, and Present
	// those in the repository in any version.
	Planned    int         `json:"planned"`
	Present    int         `json:"present"`
	Outdated   []string    `json:"outdated"`
	RootCauses []RootCause `json:"root_causes"`
	Blocked    []string    `json:"blocked"`
	// Regressions are in Against and planned, but not in the repository.
	Regressions []string `json:"regressions"`
}

// Criterion is one test. Have must reach Need, or for max_regressions not exceed it.
type Criterion struct {
	Name   string `json:"name"`
	Met    bool   `json:"met"`
	Have   int    `json:"have"`
	Need   int    `json:"need"`
	Detail string `json:"detail"`
}

// Check tests the sync criteria of the plan's release targets. It reads the
// next stage only if max_regressions needs it, or opts names it.
func Check(ctx context.Context, plan *planner.Plan, opts Options) ([]*Verdict, error) {
	targets, err := survey(ctx, plan, func(s *planner.Selection) []string {
		urls := opts.stages(plan.Farm, s)
		if s.Build.Release.Sync.MaxRegressions == nil && opts.Against == "" {
			return urls[:min(1, len(urls))]
		}
		return urls[:min(2, len(urls))]
	})
	var verdicts []*Verdict
	for _, t := range targets {
		if t.selection.Build.Release.Sync.MaxRegressions != nil && len(t.Repositories) < 2 {
			return nil, fmt.Errorf("%s: max_regressions needs the testing repository; pass --against, or list it in status_page_repositories", t.Ref)
		}
		verdicts = append(verdicts, t.verdict())
	}
	return verdicts, err
}

func (t *Target) verdict() *Verdict {
	v := &Verdict{
		Ref: t.Ref, Repository: t.Repositories[0], Against: strings.Join(t.Repositories[1:min(2, len(t.Repositories))], ""), RootCauses: t.RootCauses,
		Criteria: []Criterion{}, Outdated: []string{}, Blocked: []string{}, Regressions: []string{},
	}
	for _, p := range t.Packages {
		if !p.planned() {
			continue
		}
		if v.Planned++; !p.absent() {
			v.Present++
		}
		if p.BlockedBy != "" {
			v.Blocked = append(v.Blocked, p.Name)
		}
		if p.State == Outdated {
			v.Outdated = append(v.Outdated, p.Name)
		}
		if p.State == Regression && p.Stages[1].State != Missing { // this sync does not touch later stages
			v.Regressions = append(v.Regressions, p.Name)
		}
	}
	t.test(v)
	v.Met = !slices.ContainsFunc(v.Criteria, func(c Criterion) bool { return !c.Met })
	return v
}

func (t *Target) test(v *Verdict) {
	criteria := t.selection.Build.Release.Sync
	counted, word := v.Present, "present"
	if criteria.RequireCurrentVersion {
		counted, word = v.Present-len(v.Outdated), "current"
	}
	atLeast := func(name string, have, need int, format string, args ...any) {
		v.Criteria = append(v.Criteria, Criterion{name, have >= need, have, need, fmt.Sprintf(format, args...)})
	}
	if need := len(criteria.Packages); need > 0 {
		var lacking []string
		for _, e := range criteria.Packages {
			if p := t.byName[e.Name]; p == nil {
				lacking = append(lacking, e.Name+" (not released)")
			} else if p.State != Current && (p.State != Outdated || criteria.RequireCurrentVersion) {
				lacking = append(lacking, e.Name+" ("+string(p.State)+")")
			}
		}
		atLeast("packages", need-len(lacking), need, "%d of %d %s%s", need-len(lacking), need, word, strings.TrimSuffix("; lacking "+strings.Join(lacking, ", "), "; lacking "))
	}
	if need := criteria.PackageCount; need > 0 {
		atLeast("package_count", counted, need, "%d %s, %d needed", counted, word, need)
	}
	if percent := criteria.Percent(); percent > 0 {
		need := criteria.NeededForPercent(v.Planned)
		atLeast("package_percent", counted, need, "%d of %d %s, %d needed for %g%%", counted, v.Planned, word, need, percent)
	}
	if most := criteria.MaxRegressions; most != nil {
		n := len(v.Regressions)
		v.Criteria = append(v.Criteria, Criterion{"max_regressions", n <= *most, n, *most, fmt.Sprintf("%d would be lost, %d allowed", n, *most)})
	}
}
