package planner

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/graph"
)

// release plans all release build files of a distribution together, since they
// share the source, import and sync jobs.
func (p *planner) release(d *config.Distribution, builds []*config.Build) {
	users := usersOf(builds...)

	// Without selections, the views and the import and sync jobs are still planned.
	selections := map[user]*Selection{}
	if d.Cache != nil && p.Filter.wantsKind(config.Release) {
		for _, u := range users {
			selections[u] = p.selectPackages(d, u.build, u.on)
		}
	}

	p.publishingJobs(d, users)
	for _, sharing := range groupBy(users, byPlatform) {
		p.sourceJobs(d, sharing, selections)
	}
	for _, u := range users {
		p.binaryJobs(d, u, selections[u])
	}
}

// sourceSettings are the keys on which the users of a source job should agree.
var sourceSettings = []sharedSetting{
	{key: "jenkins_source_job_label", value: func(u user) any { return u.build.Release.SourceJob.Label }},
	{key: "jenkins_source_job_priority", value: func(u user) any { return u.build.Release.SourceJob.Priority }},
	{key: "jenkins_source_job_timeout", value: func(u user) any { return u.build.Release.SourceJob.Timeout }},
	{key: "upload_credential_id", value: func(u user) any { return u.build.Release.UploadCredentialID }},
	{key: "upload_host", value: func(u user) any { return u.build.Release.UploadHost }},
	{key: "repositories", value: func(u user) any { return u.on.Repositories }},
}

// sourceJobs plans one job per package for all the users of an OS release.
func (p *planner) sourceJobs(d *config.Distribution, users []user, selections map[user]*Selection) {
	platform := users[0].platform()
	view := prefix(d.Name, "src", "") + "_" + shortTarget(platform)
	suffix := "__" + longTarget(platform) + "__source"

	origin := p.origin(config.Release, d, users...)
	origin.Target = platform
	p.addDashboard(view, suffix, origin)
	p.checkAgreement("the source jobs of "+platform.String(), users, sourceSettings)

	var recipes []*Recipe
	for _, u := range users {
		s := selections[u]
		if s == nil {
			continue
		}
		for _, decision := range s.Decisions {
			alreadyPlanned := len(decision.Jobs) > 0
			if alreadyPlanned || !s.hasJob(decision) {
				continue
			}

			// Packages that have the same users share a recipe.
			sharing := usersWithJob(decision.Name, users, selections)
			i := slices.IndexFunc(recipes, func(r *Recipe) bool { return slices.Equal(r.users, sharing) })
			if i < 0 {
				i = len(recipes)
				recipes = append(recipes, p.packageRecipe(SourceJob, d, platform, sharing...))
			}

			job := p.addJob(view+"__"+decision.Name+suffix, recipes[i])
			job.Package = decision.Name
			job.serveUsers(selections)
			p.overrideSourceTimeout(job)
		}
	}
}

// usersWithJob returns those of the users that give a package a job, enabled or not.
func usersWithJob(pkg string, users []user, selections map[user]*Selection) []user {
	var found []user
	for _, u := range users {
		decision := selections[u].Decision(pkg)
		if decision != nil && selections[u].hasJob(decision) {
			found = append(found, u)
		}
	}
	return found
}

// serveUsers ties a source job to the decisions of all its users. It is enabled
// when any of their binary jobs is, and mails the maintainers if any of them does.
func (j *Job) serveUsers(selections map[user]*Selection) {
	enabled := false
	var decisions []*Decision
	for _, u := range j.users {
		decision := selections[u].Decision(j.Package)
		decision.Jobs = append(decision.Jobs, j.Name)
		decisions = append(decisions, decision)
		if decision.Enabled {
			enabled = true
		}
		if u.build.Notify.Maintainers && j.Maintainers == nil {
			j.Maintainers = maintainers(j.Distribution, j.Package)
		}
	}

	repository := j.Config.Contents.Packages[j.Package]
	j.Repository = repository.Name
	j.ProjectURL = config.GitHubPage(repository.Release.URL)
	j.Unsure = doubtOf(decisions...)
	if !enabled {
		j.Disabled = true
		j.Reason = sharedReason(j.Package, j.users, selections)
	}
}

// sharedReason says why none of the users builds a package: each distinct reason, with its targets.
func sharedReason(pkg string, users []user, selections map[user]*Selection) string {
	reasonOf := func(u user) string { return selections[u].Decision(pkg).Reason }

	var reasons []string
	for _, agreeing := range groupBy(users, reasonOf) {
		var targets []string
		for _, u := range agreeing {
			targets = append(targets, u.on.Target.String())
		}
		reasons = append(reasons, reasonOn(reasonOf(agreeing[0]), sortedSet(targets)...))
	}
	return strings.Join(reasons, ", and ")
}

// packageRecipe starts a recipe whose jobs make packages for a target.
func (p *planner) packageRecipe(typ Type, d *config.Distribution, target config.Target, users ...user) *Recipe {
	r := p.recipe(typ, d, users...)
	r.Target = target
	r.Format = target.Format()
	if r.Format == "deb" {
		r.Calls = importJobName(d.Name)
	}
	return r
}

// binaryJobs plans a target's view and, if its packages were selected, their jobs.
func (p *planner) binaryJobs(d *config.Distribution, u user, s *Selection) {
	target := u.on.Target
	view := prefix(d.Name, "bin", u.build.Name) + "_" + shortTarget(target)
	suffix := "__" + longTarget(target) + "__binary"

	r := p.packageRecipe(BinaryJob, d, target, u)
	r.Downstream = syncToTestingName(d.Name, target)
	p.addDashboard(view, suffix, r.Origin)
	if s == nil {
		return
	}

	// A name is needed again for each dependant, so each is made once.
	jobNames := make([]string, s.Graph.Len())
	for id := range graph.ID(s.Graph.Len()) {
		jobNames[id] = view + "__" + s.Graph.Name(id) + suffix
	}
	ignored := byEntryName(u.on.IgnoreList)

	for _, decision := range s.Decisions {
		if !s.hasJob(decision) {
			continue
		}
		id, _ := s.Graph.ID(decision.Name)
		sourceJob := decision.Jobs[0]
		job := p.binaryJob(jobNames[id], r, decision)

		var dependencies []graph.Edge
		if u.build.Release.RebuildDependants {
			dependencies = s.Graph.Edges(id, graph.Upstream)
		}
		upstream := make([]string, 0, len(dependencies)+1)
		for _, e := range dependencies {
			dependency := s.Graph.Name(e.To)
			if ignored[dependency] == nil {
				upstream = append(upstream, jobNames[e.To])
			} else if r.Format == "rpm" {
				job.Skip = append(job.Skip, dependency)
			}
		}
		job.Upstream = sortedSet(append(upstream, sourceJob))
	}
}

// binaryJob adds a package's job, as yet without what it waits for.
func (p *planner) binaryJob(name string, r *Recipe, decision *Decision) *Job {
	pkg := decision.Name
	job := p.addJob(name, r)
	job.follow(decision)
	job.Package = pkg
	job.Weight = r.Config.Release.Weights[pkg].Executors
	job.overrideTimeout(r.Config.Release.BinaryTimeouts, pkg)
	job.ProjectURL = config.GitHubPage(r.Config.Contents.Packages[pkg].Release.URL)
	if r.Config.Notify.Maintainers {
		job.Maintainers = maintainers(r.Distribution, pkg)
	}
	return job
}
