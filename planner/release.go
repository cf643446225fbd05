package planner

import (
	"cmp"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/graph"
)

// release plans all release build files of a distribution together, since they
// share the source, import and sync jobs.
func (p *planner) release(d *config.Distribution, builds []*config.Build) {
	users := usersOf(builds...)
	selections := map[user]*Selection{}
	if d.Cache != nil && p.Filter.wantsKind(config.Release) {
		for _, u := range users {
			selections[u] = p.selectPackages(d, u.build, u.on)
		}
	}
	p.repositoryJobs(d, users)
	for _, sharing := range groupBy(users, func(u user) string { return platformOf(u).String() }) {
		p.sourceJobs(d, sharing, selections)
	}
	for _, u := range users {
		p.binaryJobs(d, u, selections[u])
	}
}

func platformOf(u user) config.Target {
	return config.Target{OS: u.on.Target.OS, Code: u.on.Target.Code}
}

// sourceJobs plans one job per package for all the users of an OS release. It
// is enabled when any of their binary jobs is, and mails everyone they name.
func (p *planner) sourceJobs(d *config.Distribution, users []user, selections map[user]*Selection) {
	platform := platformOf(users[0])
	view, suffix := prefix(d.Name, "src", "")+"_"+shortTarget(platform), "__"+longTarget(platform)+"__source"
	origin := p.origin(config.Release, d, users...)
	origin.Target = platform
	p.addDashboard(view, suffix, origin)
	p.agree("the source jobs of "+platform.String(), users, sourceSettings)

	// A package's recipe depends on who uses its job: one letter per user.
	recipes, key := map[string]*Recipe{}, make([]byte, len(users))
	var using []user
	for _, first := range users {
		if selections[first] == nil {
			continue
		}
		for _, lead := range selections[first].Decisions {
			if len(lead.Jobs) > 0 || !selections[first].hasJob(lead) {
				continue
			}
			job := p.addJob(view+"__"+lead.Name+suffix, nil)
			job.Package, job.Disabled, using = lead.Name, true, using[:0]
			for i, u := range users {
				key[i] = 'n'
				if decision := selections[u].Decision(lead.Name); decision != nil && selections[u].hasJob(decision) {
					key[i], using = 'y', append(using, u)
					job.share(decision, u.build, d)
				}
			}
			if job.Recipe = recipes[string(key)]; job.Recipe == nil {
				job.Recipe = p.sourceRecipe(d, slices.Clone(using))
				recipes[string(key)] = job.Recipe
			}
		}
	}
}

// share makes a source job serve one more binary job.
func (j *Job) share(decision *Decision, b *config.Build, d *config.Distribution) {
	decision.Jobs = append(make([]string, 0, 2), j.Name)
	j.Repository, j.ProjectURL = decision.Repository, projectURL(b.Contents.Packages[j.Package].Release.URL)
	if j.Disabled, j.Reason = j.Disabled && !decision.Enabled, ""; j.Disabled {
		j.Reason = decision.Reason
	}
	if b.Notify.Maintainers && j.Maintainers == nil {
		j.Maintainers = maintainers(d, j.Package)
	}
}

func (p *planner) sourceRecipe(d *config.Distribution, users []user) *Recipe {
	r := p.recipe(SourceJob, config.Release, d, users...)
	r.Target = platformOf(users[0])
	r.packages()
	r.limit(r.Config.Release.SourceJob, d.Name+"_source"+r.Format)
	return r
}

// packages prepares a recipe whose jobs make packages for its target.
func (r *Recipe) packages() {
	if r.Format = r.Target.Format(); r.Format == "deb" {
		r.Calls = importJobName(r.Distro)
	}
}

// binaryJobs plans a target's view and, if its packages were selected, their jobs.
func (p *planner) binaryJobs(d *config.Distribution, u user, s *Selection) {
	r := p.recipe(BinaryJob, config.Release, d, u)
	r.Target, r.Downstream = u.on.Target, syncToTestingName(d.Name, u.on.Target)
	r.packages()
	release := u.build.Release
	r.limit(release.BinaryJob, d.Name+"_binary"+r.Format+"_"+u.build.Name)
	view, suffix := prefix(d.Name, "bin", u.build.Name)+"_"+shortTarget(r.Target), "__"+longTarget(r.Target)+"__binary"
	p.addDashboard(view, suffix, r.Origin)
	if s == nil {
		return
	}
	names := make([]string, s.Graph.Len())
	for id := range names {
		names[id] = view + "__" + s.Graph.Name(graph.ID(id)) + suffix
	}
	ignored := byEntryName(u.on.IgnoreList)
	for _, decision := range s.Decisions {
		if !s.hasJob(decision) {
			continue
		}
		id, _ := s.Graph.ID(decision.Name)
		job := p.addJob(names[id], r)
		job.follow(decision)
		job.Package, job.Weight = decision.Name, release.Weights[decision.Name].Executors
		job.ProjectURL = projectURL(u.build.Contents.Packages[decision.Name].Release.URL)
		if u.build.Notify.Maintainers {
			job.Maintainers = maintainers(d, decision.Name)
		}
		var dependencies []graph.Edge
		if release.RebuildDependants {
			dependencies = s.Graph.Edges(id, graph.Upstream)
		}
		job.Upstream = make([]string, 0, len(dependencies)+1)
		for _, e := range dependencies {
			if name := s.Graph.Name(e.To); ignored[name] == nil {
				job.Upstream = append(job.Upstream, names[e.To])
			} else if r.Format == "rpm" {
				job.Skip = append(job.Skip, name)
			}
		}
		job.Upstream = sortedSet(append(job.Upstream, decision.Jobs[0]))
	}
}

// follow ties a job to the decision that gave it.
func (j *Job) follow(d *Decision) {
	d.Jobs, j.Repository = append(d.Jobs, j.Name), d.Repository
	if j.Disabled = !d.Enabled; j.Disabled {
		j.Reason = d.Reason
	}
}

// groupBy splits users by key. The groups are ordered by key, and keep the users' order.
func groupBy(users []user, key func(user) string) [][]user {
	sorted := slices.Clone(users)
	slices.SortStableFunc(sorted, func(a, b user) int { return cmp.Compare(key(a), key(b)) })
	var groups [][]user
	for i, u := range sorted {
		if i == 0 || key(u) != key(sorted[i-1]) {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], u)
	}
	return groups
}
