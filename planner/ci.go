package planner

import (
	"maps"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/graph"
)

// ci plans a job per target of each ci build file. d is nil for the files that
// belong to no distribution.
func (p *planner) ci(d *config.Distribution, builds []*config.Build) {
	users := usersOf(builds...)
	if len(users) == 0 {
		return
	}

	view := "ci"
	if d != nil {
		view = prefix(d.Name, "ci", "")
	}
	origin := p.origin(config.CI, d, users...)
	origin.Build = "" // the view belongs to all the files alike
	p.addDashboard(view, "", origin)

	jobs := map[string]*Job{}
	for _, u := range users {
		settings := u.build.CI
		target := u.on.Target
		p.checkCIReferences(u, users)

		r := p.recipe(CIJob, d, u)
		r.Target = target
		r.Emails = nil
		r.Schedule = settings.Schedule
		r.Underlays = ciJobNames(view, settings.Underlays, target)

		job := p.addJob(ciJobName(view, u.build.Name, target), r)
		job.Weight = settings.Weight
		job.Upstream = sortedSet(ciJobNames(view, settings.Triggers, target))
		jobs[job.Name] = job
	}
	linkOverlays(jobs)
	p.checkCITriggers(jobs)
}

// linkOverlays tells each underlay which jobs build on it.
func linkOverlays(jobs map[string]*Job) {
	for _, overlay := range jobs {
		for _, name := range overlay.Underlays {
			if underlay := jobs[name]; underlay != nil {
				underlay.Overlays = sortedSet(append(underlay.Overlays, overlay.Name))
			}
		}
	}
}

// checkCITriggers warns of ci jobs that start each other. Unlike a dependency cycle,
// such a loop is spelled out in the build files, and ros_buildfarm takes it as meant.
func (p *planner) checkCITriggers(jobs map[string]*Job) {
	nodes := graph.New(slices.Collect(maps.Keys(jobs)))
	var edges []graph.Edge
	for id := range graph.ID(nodes.Len()) {
		for _, upstream := range jobs[nodes.Name(id)].Upstream {
			if to, ok := nodes.ID(upstream); ok {
				edges = append(edges, graph.Edge{From: id, To: to})
			}
		}
	}

	for _, c := range nodes.WithEdges(edges).Cycles() {
		first := jobs[nodes.Name(c.Members[0])]
		builds := []string{first.Build}
		for _, e := range c.Path {
			builds = append(builds, jobs[nodes.Name(e.To)].Build)
		}
		p.diags.Warnf("cycle", first.Config.Pos, "ci jobs would start each other without end on %s: %s",
			first.Target, strings.Join(builds, " after "))
	}
}

// checkCIReferences warns of the underlays and triggers of u that name no ci
// build of the same target.
func (p *planner) checkCIReferences(u user, all []user) {
	readAlone := len(p.Farm.Distributions) == 0
	if readAlone {
		return // the other files are unknown
	}

	var siblings []string
	for _, other := range all {
		if other.on.Target == u.on.Target {
			siblings = append(siblings, other.build.Name)
		}
	}
	for _, e := range slices.Concat(u.build.CI.Underlays, u.build.CI.Triggers) {
		if !slices.Contains(siblings, e.Name) {
			p.diags.Warnf("unknown-entry", e.Pos, "there is no ci build %q for %s%s",
				e.Name, u.on.Target, diag.Suggest(e.Name, siblings))
		}
	}
}

func ciJobName(view, build string, target config.Target) string {
	return view + "__" + build + "_" + longTarget(target)
}

func ciJobNames(view string, builds []config.Entry, target config.Target) []string {
	var names []string
	for _, build := range builds {
		names = append(names, ciJobName(view, build.Name, target))
	}
	return names
}
