package planner

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
)

// The labels of management jobs.
const (
	controllerLabel = "built-in || master"
	managerLabel    = "agent_on_master"
	anyAgentLabel   = "agent_on_master||buildagent"
)

const nightly = "0 23 * * *"

var (
	releaseTriggerArgs = []string{"--missing-only --source-only", "--missing-only --not-failed-only", "--missing-only", "--source-only", "--not-failed-only", ""}
	resultFilters      = []string{"not_stable", "worse_than_unstable", "all", "stable", "unstable", "failure", "aborted", "not_built"}
)

// chore describes a management job.
type chore struct {
	typ      Type
	label    string
	priority int
	schedule string
}

// manage adds a management job for some build files, for a distribution if there
// are none, or for the farm. It mails the list of that scope.
func (p *planner) manage(name string, c chore, d *config.Distribution, builds ...*config.Build) *Job {
	users := make([]user, len(builds))
	for i, b := range builds {
		users[i] = user{build: b}
	}
	r := p.recipe(c.typ, config.Manage, d, users...)
	r.Label, r.Priority, r.Schedule = c.label, &c.priority, c.schedule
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
func (p *planner) manageBuild(name string, c chore, d *config.Distribution, b *config.Build) *Job {
	job := p.manage(name, c, d, b)
	job.Args = append(job.Args, "--kind", string(b.Kind), "--build", b.Name)
	return job
}

var reconfigureChore = chore{ReconfigureJob, managerLabel, 30, nightly}

func (p *planner) manageDistribution(d *config.Distribution, builds map[config.Kind][]*config.Build) {
	if len(d.Builds) == 0 {
		return
	}
	everything := p.manage(d.Name+"_reconfigure-jobs", reconfigureChore, d)
	p.manage(d.Name+"_rosdistro-cache", chore{CacheJob, controllerLabel, 10, "H/5 * * * *"}, d).Calls = everything.Name
	p.manage(d.Name+"_failing-jobs", chore{FailingJobsJob, controllerLabel, 20, "0 5 * * *"}, d).Emails = nil

	for _, b := range builds[config.Release] {
		p.manageRelease(d, b)
	}
	p.repositoryPages(d, builds[config.Release])
	for _, b := range slices.Concat(builds[config.Source], builds[config.Doc]) {
		group := prefix(d.Name, map[config.Kind]string{config.Source: "dev", config.Doc: "doc"}[b.Kind], b.Name)
		if b.Doc != nil && !b.Doc.Type.PerRepository() {
			job := p.manage(group, chore{typ: ManifestDocJob, schedule: docSchedule}, d, b)
			job.limit(b.Doc.Job, d.Name+"_doc_"+b.Name)
			continue
		}
		p.manageBuild(group+"_reconfigure-jobs", reconfigureChore, d, b)
		p.manageBuild(group+"_trigger-jobs", chore{TriggerJob, controllerLabel, 35, ""}, d, b).Choice = &Choice{"filter", resultFilters}
	}
	if ci := builds[config.CI]; len(ci) > 0 {
		job := p.manage(prefix(d.Name, "ci", "")+"_reconfigure-jobs", reconfigureChore, d, ci...)
		job.Build, job.Args = "", append(job.Args, "--kind", "ci")
	}
}

func (p *planner) manageRelease(d *config.Distribution, b *config.Build) {
	group := prefix(d.Name, "rel", b.Name)
	p.manageBuild(group+"_reconfigure-jobs", reconfigureChore, d, b)

	job := p.manageBuild(group+"_trigger-jobs", chore{TriggerJob, managerLabel, 35, "H/15 * * * *"}, d, b)
	job.Choice = &Choice{"args", releaseTriggerArgs}
	job = p.manageBuild(group+"_trigger-missed-jobs", chore{TriggerJob, managerLabel, 35, "0 1 * * *"}, d, b)
	job.Choice = &Choice{"args", slices.Clone(releaseTriggerArgs)}
	slices.Reverse(job.Choice.Values[:2])
	job = p.manageBuild(group+"_trigger-broken-with-non-broken-upstream", chore{TriggerJob, controllerLabel, 35, "1 23 * * *"}, d, b)
	job.Args = append(job.Args, "--last-result", "worse_than_unstable")

	job = p.manage(group+"_release-status-page", chore{StatusPageJob, anyAgentLabel, 20, "H/20 * * * *"}, d, b)
	job.Emails, job.Pages = d.Emails, []Page{{"ros_" + d.Name + "_" + b.Name, []string{"--build", b.Name}}}
}

// repositoryPages plans a page for each set of repositories that some of the
// builds put their packages in.
func (p *planner) repositoryPages(d *config.Distribution, builds []*config.Build) {
	var pages []Page
	for _, list := range p.Farm.StatusPages {
		if slices.ContainsFunc(usersOf(builds...), func(u user) bool { return p.Farm.Stages(u.on.TargetRepository, list.Name) != nil }) {
			pages = append(pages, Page{d.Name + "_" + list.Name, []string{"--repositories", list.Name}})
		}
	}
	slices.SortFunc(pages, func(a, b Page) int { return cmp.Compare(a.Name, b.Name) })
	if len(pages) > 0 {
		p.manage(prefix(d.Name, "rel", "")+"_repos-status-page", chore{StatusPageJob, anyAgentLabel, 20, "H * * * *"}, d).Pages = pages
	}
}

// manageFarm plans what belongs to no distribution.
func (p *planner) manageFarm() {
	builds := p.Farm.AllBuilds()
	if len(builds) == 0 {
		return
	}
	p.manage("check_agents", chore{CheckAgentsJob, controllerLabel, 20, "H * * * *"}, nil)
	releases := usersOf(slices.DeleteFunc(builds, func(b *config.Build) bool { return b.Release == nil })...)
	for _, sharing := range groupBy(releases, formatOf) {
		format := formatOf(sharing[0])
		job := p.manage(strings.TrimSuffix("import_upstream_"+format, "_deb"), chore{ImportUpstreamJob, repositoryLabel, 20, ""}, nil)
		job.Format, job.Platforms = format, platformsOf(sharing)
	}
	for _, b := range p.Farm.Builds {
		if b.Doc != nil && !b.Doc.Type.PerRepository() {
			job := p.manage("doc_"+b.Name, chore{typ: IndependentDocJob, schedule: "H 3 * * *"}, nil, b)
			job.JobLimits, job.Weight = b.Doc.Job, b.Doc.Weight
			job.Label = cmp.Or(job.Label, "buildagent")
		}
	}
	origin := p.origin(config.Manage, nil)
	p.Views = append(p.Views, &View{Name: "Manage", Origin: origin, Pattern: "^((?!__).)*$"}, &View{Name: "Queue", Origin: origin})
}
