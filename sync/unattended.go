package sync

import (
	"context"
	"fmt"
	"slices"

	"github.com/rosfarm/rosfarm/planner"
)

// CheckUnattended is [Check] for a sync to main that nobody looks at. It adds the criteria
// that main loses nothing, gets only what the plan wants and can be installed, and is not frozen.
// Testing and main must both have every index, those of the source packages too,
// since one that is absent cannot be told from a wrong URL.
//
// job names the automatic job that is asking, or is empty. Jobs follow the farm's
// files only after a while, so the files must still want what that job would do.
func CheckUnattended(ctx context.Context, plan *planner.Plan, opts Options, job string) ([]*Verdict, error) {
	opts.ToMain = true
	if err := checkStagesAreCertain(plan, opts); err != nil {
		return nil, err
	}
	routes, err := routesOf(plan, nil, opts)
	if err != nil {
		return nil, err
	}
	for _, r := range routes {
		for i := range r.stages {
			r.stages[i].binaries = required
			r.stages[i].sources = required
		}
	}
	targets, err := survey(ctx, routes)
	if err != nil {
		return nil, err
	}

	var verdicts []*Verdict
	for _, t := range targets {
		verdicts = append(verdicts, t.unattendedVerdict())
	}
	if objection := objectionTo(job, plan, verdicts); objection.Detail != "" {
		objection.Name = "auto_trigger_main"
		objection.Need = 1
		for _, v := range verdicts {
			v.demand(objection)
		}
	}
	return verdicts, nil
}

// checkStagesAreCertain refuses to guess which repositories the sync copies and replaces.
func checkStagesAreCertain(plan *planner.Plan, opts Options) error {
	if opts.RepositoryURL != "" && opts.Against != "" {
		return nil
	}
	for _, s := range plan.Selections {
		if s.Build.Release == nil {
			continue
		}
		if err := s.CheckAutoSyncStages(plan.Farm, opts.List); err != nil {
			return fmt.Errorf("%s: %w", s.Ref(), err)
		}
	}
	return nil
}

// unattendedVerdict judges a target whose stages are testing and main.
// A pause of any of the distribution's syncs is taken for a freeze.
func (t *Target) unattendedVerdict() *Verdict {
	v := t.verdict()
	v.compareStages(true)
	for _, c := range v.safeguards() {
		v.demand(c)
	}
	v.demand(t.pausesOf(func(*planner.Job) bool { return true }))
	return v
}

// objectionTo says why the named job should not go on. Its Detail is empty if it should.
func objectionTo(name string, plan *planner.Plan, verdicts []*Verdict) Criterion {
	const apply = "run rosfarm apply, or wait for the reconfigure job"
	if name == "" {
		return Criterion{}
	}
	job := plan.Job(name)
	if job == nil || !job.Automatic {
		return Criterion{Detail: "no build file sets it for " + name, Advice: apply}
	}

	// The job copies the targets that it names.
	for _, named := range plan.Filter.Targets {
		if !slices.ContainsFunc(verdicts, func(v *Verdict) bool { return v.Target == named }) {
			return Criterion{Detail: fmt.Sprintf("%s would sync %s, which is no longer a target", name, named), Advice: apply}
		}
	}

	// A sync empties main before it fills it, so none is started in vain. One that
	// has been started goes on, since the next format may be the one with news.
	hasNews := slices.ContainsFunc(verdicts, func(v *Verdict) bool { return v.moves.gainAnything() })
	if job.Type == planner.AutoSyncJob && !hasNews {
		return Criterion{Detail: "testing has nothing that main lacks"}
	}
	return Criterion{}
}

// syncsAutomatically reports whether an automatic sync to main takes along a selection of the route's distribution.
func (r *route) syncsAutomatically(s *planner.Selection) bool {
	return s.Build.Release != nil && slices.ContainsFunc(r.syncJobs, func(job *planner.Job) bool {
		return job.Automatic && job.Type == planner.SyncToMainJob && job.Format == s.On.Target.Format()
	})
}

// autoSyncObstacles returns the criteria by which a surveyed target holds back the
// automatic sync to main. There are none if no such sync takes the target along.
func (t *Target) autoSyncObstacles() []Criterion {
	if !t.route.syncsAutomatically(t.selection) {
		return nil
	}
	if err := t.selection.CheckAutoSyncStages(t.plan.Farm, ""); err != nil {
		return []Criterion{{Name: "auto_trigger_main", Detail: err.Error()}}
	}
	if t.route.isForeign || len(t.stages) != len(usualStages) {
		return nil
	}
	for _, stage := range t.stages {
		if stage.binaries == nil || (stage.knowsSources && stage.sources == nil) {
			return []Criterion{{
				Name:   "auto_trigger_main",
				Detail: stage.name + " lacks an index for the target",
				Advice: "a new target needs its first sync by hand",
			}}
		}
	}

	unmet := t.verdict().unmet()
	for i := range unmet {
		unmet[i].Detail = "in " + t.stages[firstStage].name + ", " + unmet[i].Detail
	}
	toMain := newTarget(t.route, t.stages[nextStage:])
	return append(unmet, toMain.unattendedVerdict().unmet()...)
}
