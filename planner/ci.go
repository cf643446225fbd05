package planner

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
)

// ci plans a job per target for the ci files among builds. d is nil for those
// that belong to no distribution.
func (p *planner) ci(d *config.Distribution, builds []*config.Build) {
	builds = slices.DeleteFunc(slices.Clone(builds), func(b *config.Build) bool { return b.CI == nil })
	users := usersOf(builds...)
	if len(users) == 0 {
		return
	}
	view, label := "ci", "global_ci"
	if d != nil {
		view, label = prefix(d.Name, "ci", ""), d.Name+"_ci"
	}
	origin := p.origin(config.CI, d, users...)
	origin.Build = ""
	p.addDashboard(view, "", origin)

	for _, u := range users {
		name := func(build string) string { return view + "__" + build + "_" + longTarget(u.on.Target) }
		var siblings []string
		for _, other := range users {
			if other.on.Target == u.on.Target {
				siblings = append(siblings, other.build.Name)
			}
		}
		resolve := func(entries []config.Entry) (jobs []string) {
			for _, e := range entries {
				if jobs = append(jobs, name(e.Name)); !slices.Contains(siblings, e.Name) && len(p.Farm.Distributions) > 0 { // not for a file read alone
					p.diags.Warnf("unknown-entry", e.Pos, "there is no ci build %q for %s%s", e.Name, u.on.Target, diag.Suggest(e.Name, siblings))
				}
			}
			return jobs
		}
		c := u.build.CI
		r := p.recipe(CIJob, config.CI, d, u)
		r.Target, r.Emails, r.Schedule, r.Underlays = u.on.Target, nil, c.Schedule, resolve(c.Underlays)
		r.limit(c.Job, label)
		job := p.addJob(name(u.build.Name), r)
		job.Weight, job.Upstream = c.Weight, sortedSet(resolve(c.Triggers))
	}
}
