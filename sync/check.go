package sync

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/lint"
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
	// Changes is what the sync would do to the next stage, if that was read.
	Changes *Changes `json:"changes,omitempty"`
	// Warnings are about criteria that ask for less than they seem to, and faults of the repositories.
	Warnings []diag.Diagnostic `json:"warnings,omitempty"`

	target *Target
	moves  moves
	// toMain says that the sync replaces main.
	toMain bool
}

// Criterion is one test. Have must reach Need, or not exceed it if the test is of a limit.
type Criterion struct {
	Name   string `json:"name"`
	Met    bool   `json:"met"`
	Have   int    `json:"have"`
	Need   int    `json:"need"`
	Detail string `json:"detail"`
	// Advice says what to do about a criterion that is not met, where Detail does not.
	Advice string `json:"advice,omitempty"`
}

// Check tests the sync criteria of the plan's release targets, and that their sync is not paused.
// The next stage must have the target if max_regressions needs it or opts names it.
// Otherwise it is compared as far as it is known and can be read.
func Check(ctx context.Context, plan *planner.Plan, opts Options) ([]*Verdict, error) {
	routes, err := routesOf(plan, nil, opts)
	if err != nil {
		return nil, err
	}
	for _, r := range routes {
		if err := r.narrowToSync(opts); err != nil {
			return nil, err
		}
	}

	targets, err := survey(ctx, routes)
	if err != nil {
		return nil, err
	}
	var verdicts []*Verdict
	for _, t := range targets {
		v := t.verdict()
		v.compareStages(opts.ToMain)

		isOwnSync := t.isSyncedToTestingBy
		if opts.ToMain {
			isOwnSync = t.isSyncedToMainBy
		}
		if pauses := t.pausesOf(isOwnSync); !pauses.Met {
			v.demand(pauses)
		}
		verdicts = append(verdicts, v)
	}
	return verdicts, nil
}

// narrowToSync leaves the stages that a check reads.
func (r *route) narrowToSync(opts Options) error {
	needsNext := opts.Against != "" || criteriaOf(r.selection).MaxRegressions != nil
	knowsNext := len(r.stages) >= stagesOfASync && (!r.guessed || opts.ToMain)
	if needsNext && !knowsNext {
		return fmt.Errorf("%s: max_regressions needs the testing repository; "+
			"pass --against, or list it in status_page_repositories", r.selection.Ref())
	}

	next := unread
	switch {
	case needsNext:
		next = required
	case opts.ToMain || opts.Review:
		next = ifThere
	case knowsNext && opts.RepositoryURL == "":
		next = ifReadable
	}

	r.stages[firstStage].binaries = required
	if next == unread || len(r.stages) < stagesOfASync {
		r.stages = r.stages[:nextStage]
	} else {
		r.stages = r.stages[:stagesOfASync]
		r.stages[nextStage].binaries = next
	}
	if next != unread { // no criterion counts source packages
		r.readSources(ifReadable)
	}
	return nil
}

// compareStages adds what the sync would do, if the next stage is known.
func (v *Verdict) compareStages(toMain bool) {
	v.toMain = toMain
	if len(v.target.stages) == stagesOfASync {
		v.moves = v.target.movesFrom(firstStage)
		v.Changes = v.moves.changes()
	}
}

// demand adds a criterion to the verdict.
func (v *Verdict) demand(c Criterion) {
	v.Criteria = append(v.Criteria, c)
	v.Met = v.Met && c.Met
}

func (v *Verdict) unmet() []Criterion { return unmetOf(v.Criteria) }

func unmetOf(criteria []Criterion) []Criterion {
	return slices.DeleteFunc(slices.Clone(criteria), func(c Criterion) bool { return c.Met })
}

// pausesOf returns the criterion that none of some of the distribution's sync jobs is paused.
func (t *Target) pausesOf(counts func(*planner.Job) bool) Criterion {
	var o objections
	for _, job := range t.route.syncJobs {
		if job.Paused != "" && counts(job) {
			o.add(job.Name+" ("+job.Paused+")", "to end the freeze, remove its entry from paused in the index")
		}
	}
	return o.criterion("paused_syncs")
}

func (t *Target) isSyncedToTestingBy(job *planner.Job) bool {
	return job.Type == planner.SyncToTestingJob && job.Target == t.Target
}

func (t *Target) isSyncedToMainBy(job *planner.Job) bool {
	return job.Type == planner.SyncToMainJob && job.Format == t.Target.Format()
}

// AllMet reports whether every target may be synced.
func AllMet(verdicts []*Verdict) bool {
	return !slices.ContainsFunc(verdicts, func(v *Verdict) bool { return !v.Met })
}

func criteriaOf(s *planner.Selection) config.SyncCriteria { return s.Build.Release.Sync }

func (t *Target) verdict() *Verdict {
	v := &Verdict{
		Ref:         t.Ref,
		Repository:  t.stages[firstStage].url,
		Outdated:    []string{},
		RootCauses:  t.RootCauses,
		Blocked:     []string{},
		Regressions: []string{},
		Warnings:    slices.Concat(lint.SyncRounding(t.selection), t.warnings),
		target:      t,
	}
	if t.hasNext() {
		v.Against = t.stages[nextStage].url
	}
	for _, p := range t.Packages {
		if p.planned() {
			v.count(p)
		}
	}

	v.Criteria = t.testCriteria(v)
	v.Met = len(v.unmet()) == 0
	return v
}

// count adds a planned package to the verdict's figures and lists.
func (v *Verdict) count(p *Package) {
	v.Planned++
	if !p.absent() {
		v.Present++
	}
	if p.BlockedBy != "" {
		v.Blocked = append(v.Blocked, p.Name)
	}
	if p.State == Outdated {
		v.Outdated = append(v.Outdated, p.Name)
	}
	// This sync replaces the next stage, and does not touch those after it.
	if p.State == Regression && p.binaries[nextStage].present() {
		v.Regressions = append(v.Regressions, p.Name)
	}
}

func (t *Target) testCriteria(v *Verdict) []Criterion {
	criteria := criteriaOf(t.selection)
	counted := v.Present
	if criteria.RequireCurrentVersion {
		counted -= len(v.Outdated)
	}

	results := []Criterion{}
	if len(criteria.Packages) > 0 {
		results = append(results, t.testPackages(criteria))
	}
	if need := criteria.PackageCount; need > 0 {
		detail := fmt.Sprintf("%d %s, %d needed", counted, countedAs(criteria), need)
		results = append(results, atLeast("package_count", counted, need, detail))
	}
	if percent := criteria.Percent(); percent > 0 {
		need := criteria.NeededForPercent(v.Planned)
		detail := fmt.Sprintf("%d of %d %s, %d needed for %v%%", counted, v.Planned, countedAs(criteria), need, percent)
		results = append(results, atLeast("package_percent", counted, need, detail))
	}
	if criteria.MaxRegressions != nil {
		results = append(results, t.testRegressions(len(v.Regressions), *criteria.MaxRegressions))
	}
	return results
}

// countedAs returns the word for the packages that count towards the criteria.
func countedAs(criteria config.SyncCriteria) string {
	if criteria.RequireCurrentVersion {
		return "current"
	}
	return "present"
}

func atLeast(name string, have, need int, detail string) Criterion {
	return Criterion{Name: name, Met: have >= need, Have: have, Need: need, Detail: detail}
}

func (t *Target) testPackages(criteria config.SyncCriteria) Criterion {
	var lacking []string
	for _, entry := range criteria.Packages {
		p := t.byName[entry.Name]
		if p == nil {
			lacking = append(lacking, entry.Name+" (not released)")
			continue
		}
		counts := p.State == Current || (p.State == Outdated && !criteria.RequireCurrentVersion)
		if !counts {
			lacking = append(lacking, fmt.Sprintf("%s (%s)", entry.Name, p.State))
		}
	}

	need := len(criteria.Packages)
	have := need - len(lacking)
	detail := fmt.Sprintf("%d of %d %s", have, need, countedAs(criteria))
	if len(lacking) > 0 {
		detail += "; lacking " + strings.Join(lacking, ", ")
	}
	return atLeast("packages", have, need, detail)
}

func (t *Target) testRegressions(lost, allowed int) Criterion {
	result := Criterion{Name: "max_regressions", Have: lost, Need: allowed}
	if !t.hasNext() { // an error for Check, but the status page goes on
		result.Detail = "cannot be checked without the testing repository's index"
		return result
	}
	result.Met = lost <= allowed
	result.Detail = fmt.Sprintf("%d would be lost, %d allowed", lost, allowed)
	return result
}
