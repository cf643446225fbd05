package sync

import (
	"context"
	"fmt"
	"slices"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// CheckUnattended is [Check] for a sync to main that nobody looks at. It adds the
// criteria that main loses nothing, gets no older version, and is not frozen.
// Testing and main must both have every index, those of the source packages too,
// since one that is absent cannot be told from a wrong URL.
//
// job names the automatic job that is asking, or is empty. Jobs follow the farm's
// files only after a while, so the files must still want what that job would do.
func CheckUnattended(ctx context.Context, plan *planner.Plan, opts Options, job string) ([]*Verdict, error) {
	opts.ToMain = true
	opts.Sources = true
	if err := checkStagesAreCertain(plan, opts); err != nil {
		return nil, err
	}
	routes, err := routesOf(plan, nil, opts)
	if err != nil {
		return nil, err
	}
	for _, r := range routes {
		r.required = len(r.places())
	}
	targets, err := survey(ctx, routes)
	if err != nil {
		return nil, err
	}

	gained := 0
	var verdicts []*Verdict
	for _, t := range targets {
		replaced := t.replacement()
		gained += replaced.Gained

		v := t.verdict()
		v.Changes = t.changes()
		v.demand(noneOf("lost_from_main", replaced.Lost))
		v.demand(noneOf("downgraded_in_main", replaced.Downgraded))
		v.demand(noneOf("paused_syncs", pausedSyncs(plan, t.Distro)))
		verdicts = append(verdicts, v)
	}

	if objection := objectionTo(job, plan, targets, gained); objection != "" {
		for _, v := range verdicts {
			v.demand(Criterion{Name: "auto_trigger_main", Need: 1, Detail: objection})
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
		if s.Build.Release != nil && len(plan.Farm.Stages(s.On.TargetRepository, opts.List)) != len(usualStages) {
			return fmt.Errorf("%s: an unattended sync needs a list in status_page_repositories "+
				"that has just testing and main after its repository", s.Ref())
		}
	}
	return nil
}

// replacement compares all that has the distribution's prefix, planned or not, as the sync goes by that.
func (t *Target) replacement() index.Replacement {
	prefix := planner.OSPackageName(t.Distro, "")
	testing := t.stages[0]
	main := t.stages[1]

	all := main.binaries.ReplacedBy(testing.binaries, prefix)
	sources := main.sources.ReplacedBy(testing.sources, prefix)
	for _, name := range sources.Lost {
		all.Lost = append(all.Lost, name+" (source)")
	}
	for _, name := range sources.Downgraded {
		all.Downgraded = append(all.Downgraded, name+" (source)")
	}
	all.Gained += sources.Gained
	return all
}

// demand adds a criterion to the verdict.
func (v *Verdict) demand(c Criterion) {
	v.Criteria = append(v.Criteria, c)
	v.Met = v.Met && c.Met
}

// noneOf returns a criterion that each of the names breaks.
func noneOf(criterion string, names []string) Criterion {
	if len(names) == 0 {
		return Criterion{Name: criterion, Met: true, Detail: "none"}
	}
	return Criterion{Name: criterion, Have: len(names), Detail: phrase.List(names, namesShown)}
}

// pausedSyncs describes a distribution's paused sync jobs. Any of them is taken for a freeze.
func pausedSyncs(plan *planner.Plan, distro string) []string {
	var paused []string
	for _, job := range plan.Jobs {
		if job.Paused != "" && job.Distro == distro && job.Type.Traits().Role == planner.SyncRole {
			paused = append(paused, job.Name+" ("+job.Paused+")")
		}
	}
	return paused
}

// objectionTo says why the named job should not go on, or returns "".
func objectionTo(name string, plan *planner.Plan, targets []*Target, gained int) string {
	if name == "" {
		return ""
	}
	job := plan.Job(name)
	if job == nil || !job.Automatic {
		return "no build file sets it for " + name
	}

	// The job copies the targets that it names.
	for _, named := range plan.Filter.Targets {
		if !slices.ContainsFunc(targets, func(t *Target) bool { return t.Target == named }) {
			return fmt.Sprintf("%s would sync %s, which is no longer a target", name, named)
		}
	}

	// A sync empties main before it fills it, so none is started in vain. One that
	// has been started goes on, since the next format may be the one with news.
	if job.Type == planner.AutoSyncJob && gained == 0 {
		return "testing has nothing that main lacks"
	}
	return ""
}
