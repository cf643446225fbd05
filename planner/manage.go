package planner

import (
	"cmp"
	"slices"

	"github.com/rosfarm/rosfarm/config"
)

// manage adds a management job for some build files, for a distribution if there
// are none, or for the farm if d is nil too. It mails the list of that scope.
func (p *planner) manage(name string, typ Type, d *config.Distribution, builds ...*config.Build) *Job {
	users := make([]user, len(builds))
	for i, b := range builds {
		users[i] = user{build: b}
	}

	r := p.recipe(typ, d, users...)
	if d != nil {
		r.Args = []string{"--distro", d.Name}
	}
	switch {
	case len(builds) > 0:
		r.Scope = builds[0].Kind
	case d != nil:
		r.Emails = d.Emails
	default:
		r.Emails = p.Farm.Emails
	}
	return p.addJob(name, r)
}

// manageBuild is manage for a job that calls rosfarm on just one build file.
func (p *planner) manageBuild(name string, typ Type, d *config.Distribution, b *config.Build) *Job {
	job := p.manage(name, typ, d, b)
	job.Args = append(job.Args, "--kind", string(b.Kind), "--build", b.Name)
	return job
}

// reconfigureBuild plans the reconfigure job of one build file.
func (p *planner) reconfigureBuild(group string, d *config.Distribution, b *config.Build) {
	job := p.manageBuild(group+"_reconfigure-jobs", ReconfigureJob, d, b)
	job.Nightly = true
}

// manageDistribution plans the jobs that look after a distribution and its build files.
func (p *planner) manageDistribution(d *config.Distribution, builds buildsByKind) {
	if len(d.Builds) == 0 {
		return
	}

	reconfigure := p.manage(d.Name+"_reconfigure-jobs", ReconfigureJob, d)
	cache := p.manage(d.Name+"_rosdistro-cache", CacheJob, d)
	cache.Calls = reconfigure.Name
	if p.Farm.Settings.SourceManifests {
		cache.Args = append(cache.Args, "--include-source")
	}
	failing := p.manage(d.Name+"_failing-jobs", FailingJobsJob, d)
	failing.Emails = nil

	for _, b := range builds[config.Release] {
		p.manageRelease(d, b)
	}
	p.repositoryPages(d, builds[config.Release])
	p.comparisonPages(d)

	for _, b := range builds[config.Source] {
		p.manageRepositoryJobs(prefix(d.Name, "dev", b.Name), d, b)
	}
	for _, b := range builds[config.Doc] {
		group := prefix(d.Name, "doc", b.Name)
		if b.Doc.Type.PerRepository() {
			p.manageRepositoryJobs(group, d, b)
		} else {
			p.manage(group, ManifestDocJob, d, b)
		}
	}

	if len(builds[config.CI]) > 0 {
		name := prefix(d.Name, "ci", "") + "_reconfigure-jobs"
		job := p.manage(name, ReconfigureJob, d, builds[config.CI]...)
		job.Build = "" // the job belongs to all the files alike
		job.Args = append(job.Args, "--kind", "ci")
		job.Nightly = true
	}
}

// resultFilters are the choices of a source or doc build file's trigger job.
var resultFilters = []string{
	"not_stable", "worse_than_unstable", "all", "stable", "unstable", "failure", "aborted", "not_built",
}

// manageRepositoryJobs plans the management jobs of a build file that has jobs per repository.
func (p *planner) manageRepositoryJobs(group string, d *config.Distribution, b *config.Build) {
	p.reconfigureBuild(group, d, b)

	trigger := p.manageBuild(group+"_trigger-jobs", TriggerJob, d, b)
	trigger.Choice = &Choice{Name: "filter", Values: resultFilters}
}

// The arguments with which the timers start two of the release triggers.
const (
	missingSources   = "--missing-only --source-only"
	missingNotFailed = "--missing-only --not-failed-only"
)

// releaseTriggers are the trigger jobs of each release build file.
var releaseTriggers = []struct {
	name     string
	label    string
	schedule string
	choice   *Choice
	args     []string
}{
	{
		name:     "trigger-jobs",
		label:    managerLabel,
		schedule: "H/15 * * * *",
		choice:   releaseChoice(missingSources, missingNotFailed),
	},
	{
		name:     "trigger-missed-jobs",
		label:    managerLabel,
		schedule: "0 1 * * *",
		choice:   releaseChoice(missingNotFailed, missingSources),
	},
	{
		name:     "trigger-broken-with-non-broken-upstream",
		label:    controllerLabel,
		schedule: "1 23 * * *",
		args:     []string{"--last-result", "worse_than_unstable"},
	},
}

// releaseChoice returns a release trigger's parameter, with the given values on top.
func releaseChoice(byDefault, second string) *Choice {
	return &Choice{
		Name:   "args",
		Values: []string{byDefault, second, "--missing-only", "--source-only", "--not-failed-only", ""},
	}
}

// manageRelease plans the management jobs of a release build file.
func (p *planner) manageRelease(d *config.Distribution, b *config.Build) {
	group := prefix(d.Name, "rel", b.Name)
	p.reconfigureBuild(group, d, b)

	for _, trigger := range releaseTriggers {
		job := p.manageBuild(group+"_"+trigger.name, TriggerJob, d, b)
		job.Label = trigger.label
		job.Schedule = trigger.schedule
		job.Choice = trigger.choice
		job.Args = append(job.Args, trigger.args...)
	}

	status := p.manage(group+"_release-status-page", StatusPageJob, d, b)
	status.Schedule = "H/20 * * * *"
	status.Emails = d.Emails
	status.Pages = []Page{{
		Name: "ros_" + d.Name + "_" + b.Name,
		Args: []string{"--build", b.Name},
		YAML: true,
	}}
}

// repositoryPages plans a page for each set of repositories that some of the
// builds put their packages in.
func (p *planner) repositoryPages(d *config.Distribution, builds []*config.Build) {
	var pages []Page
	for _, list := range p.Farm.StatusPages {
		fillsList := func(u user) bool { return p.Farm.Stages(u.on.TargetRepository, list.Name) != nil }
		if slices.ContainsFunc(usersOf(builds...), fillsList) {
			pages = append(pages, Page{
				Name: d.Name + "_" + list.Name,
				Args: []string{"--all-packages", "--repositories", list.Name},
			})
		}
	}
	if len(pages) == 0 {
		return
	}

	slices.SortFunc(pages, func(a, b Page) int { return cmp.Compare(a.Name, b.Name) })
	job := p.manage(prefix(d.Name, "rel", "")+"_repos-status-page", StatusPageJob, d)
	job.Pages = pages
}

// manageFarm plans what belongs to no distribution.
func (p *planner) manageFarm() {
	builds := p.Farm.AllBuilds()
	if len(builds) == 0 {
		return
	}

	p.manage("check_agents", CheckAgentsJob, nil)
	p.manage("dashboard", DashboardJob, nil)
	if p.Farm.Settings.UploadJobs {
		p.uploadJobs()
	}

	releases := ofKind(config.Release, builds)
	for _, sharing := range groupBy(usersOf(releases...), byFormat) {
		p.importUpstreamJob(sharing)
	}

	for _, b := range ofKind(config.Doc, p.Farm.Builds) {
		if !b.Doc.Type.PerRepository() {
			job := p.manage("doc_"+b.Name, IndependentDocJob, nil, b)
			job.Weight = b.Doc.Weight
		}
	}

	p.manageGlobalCI(ofKind(config.CI, p.Farm.Builds))

	// Only the names of package, repository and ci jobs hold "__".
	origin := p.origin(config.Manage, nil)
	p.Views = append(p.Views,
		&View{Name: "Manage", Origin: origin, Pattern: "^((?!__).)*$"},
		&View{Name: "Queue", Origin: origin},
	)
}

// manageGlobalCI plans the reconfigure job of the ci build files that belong to no
// distribution. It names none of them, so that it also sees one that is added or dropped.
func (p *planner) manageGlobalCI(builds []*config.Build) {
	if len(builds) == 0 {
		return
	}

	job := p.manage("ci_reconfigure-jobs", ReconfigureJob, nil, builds...)
	job.Args = []string{"--kind", "ci"}
	job.Nightly = true
	job.Emails = sortedSet(slices.Concat(job.Emails, p.Farm.Emails))
	// It applies the management jobs too, as the farm may have no distribution whose job would.
	job.Scope = ""
}

// importUpstreamJob plans the one job of all the users of a package format.
func (p *planner) importUpstreamJob(users []user) {
	format := users[0].on.Target.Format()
	job := p.manage(importUpstreamName(format), ImportUpstreamJob, nil)
	job.Format = format
	job.Platforms = platformsOf(users)
}

func importUpstreamName(format string) string {
	if format == "deb" {
		return "import_upstream"
	}
	return "import_upstream_" + format
}
