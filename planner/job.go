package planner

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
)

// Type says what a job does. It names the job's template.
type Type string

// The types of job.
const (
	SourceJob         Type = "source"
	BinaryJob         Type = "binary"
	ImportJob         Type = "import"
	SyncToTestingJob  Type = "sync-to-testing"
	SyncToMainJob     Type = "sync-to-main"
	CommitJob         Type = "commit"
	PullRequestJob    Type = "pull-request"
	DocJob            Type = "doc"
	CIJob             Type = "ci"
	ManifestDocJob    Type = "doc-manifests"
	IndependentDocJob Type = "doc-independent"
	CacheJob          Type = "cache"
	ReconfigureJob    Type = "reconfigure"
	TriggerJob        Type = "trigger"
	StatusPageJob     Type = "status-page"
	ImportUpstreamJob Type = "import-upstream"
	CheckAgentsJob    Type = "check-agents"
	FailingJobsJob    Type = "failing-jobs"
)

// Origin says which part of the farm a job or view comes from.
type Origin struct {
	Kind   config.Kind `json:"kind"`
	Distro string      `json:"distro,omitempty"`
	// Build is, for a shared job, the build file whose settings it has.
	Build  string        `json:"build,omitempty"`
	Target config.Target `json:"target,omitzero"`
	// Controllers lists the Jenkins URLs of the build files that use it.
	Controllers []string `json:"controllers"`

	// users are the build files and targets that need it.
	users []user
}

// user is a build file, on one of its targets or as a whole.
type user struct {
	build *config.Build
	on    *config.BuildTarget
}

// Recipe is what the jobs of one type on one target have in common.
type Recipe struct {
	Type Type `json:"type"`
	Origin
	config.JobLimits
	Emails []string `json:"emails,omitempty"`
	// Committers also mails the authors of changes.
	Committers bool `json:"mail_committers,omitempty"`
	// Schedule is the timer, and Poll the schedule for looking at the checkout.
	Schedule string `json:"schedule,omitempty"`
	Poll     string `json:"poll,omitempty"`
	// Downstream is the job that is started afterwards.
	Downstream string `json:"downstream,omitempty"`
	// Calls is the job that a step starts: the import job, or a reconfigure job.
	Calls string `json:"calls,omitempty"`
	// Underlays names the ci jobs whose archives a ci job builds on.
	Underlays []string `json:"underlays,omitempty"`
	// Format is deb or rpm, for jobs that handle packages.
	Format string `json:"format,omitempty"`
	// Platforms lists what an rpm sync or import covers.
	Platforms []Platform `json:"-"`
	// Args are the arguments that follow the index in the job's call of rosfarm.
	Args []string `json:"args,omitempty"`
	// Choice is a trigger job's parameter.
	Choice *Choice `json:"choice,omitempty"`
	// Pages are what a status page job publishes.
	Pages []Page `json:"pages,omitempty"`
	// Scope is the kind of job that a management job looks after, if just one.
	Scope config.Kind `json:"scope,omitempty"`

	// These lead to the rest of the settings. All but Farm may be nil.
	Farm         *config.Farm         `json:"-"`
	Distribution *config.Distribution `json:"-"`
	Config       *config.Build        `json:"-"`
	On           *config.BuildTarget  `json:"-"`
}

// Platform is an OS release and its architectures.
type Platform struct {
	OS, Code string
	Arches   []string
}

// Choice is a parameter with fixed values, of which the first is the default.
type Choice struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// Page is a status page: its file name without extension, and the arguments that select it.
type Page struct {
	Name string   `json:"name"`
	Args []string `json:"args"`
}

// Job is one Jenkins job.
type Job struct {
	Name string `json:"name"`
	*Recipe
	Package    string `json:"package,omitempty"`
	Repository string `json:"repository,omitempty"`
	Disabled   bool   `json:"disabled"`
	// Reason says why the job is disabled.
	Reason string `json:"reason,omitempty"`
	// Weight is the number of executors that it takes; 0 means 1.
	Weight int `json:"weight,omitempty"`
	// Upstream is the sorted jobs that start this one.
	Upstream    []string `json:"upstream,omitempty"`
	Maintainers []string `json:"maintainers,omitempty"`
	// ProjectURL is the repository's page on GitHub, if it is there.
	ProjectURL string           `json:"project_url,omitempty"`
	Checkout   *config.Checkout `json:"checkout,omitempty"`
	// Beside is what a doc job checks out next to Checkout.
	Beside []config.NamedCheckout `json:"beside,omitempty"`
	// Skip holds the ignored dependencies of an rpm job, or the packages that a doc job leaves out.
	Skip     []string `json:"skip,omitempty"`
	CheckABI bool     `json:"check_abi,omitempty"`
	GPU      bool     `json:"gpu,omitempty"`
}

// View is one Jenkins view.
type View struct {
	Name string `json:"name"`
	Origin
	// Pattern is the regular expression that selects its jobs, if any.
	Pattern string `json:"pattern,omitempty"`
	// Dashboard adds statistics, and Tests a chart of test results to those.
	Dashboard bool `json:"dashboard"`
	Tests     bool `json:"tests,omitempty"`
}

// origin describes something that the given users need. The last one governs.
func (p *planner) origin(kind config.Kind, d *config.Distribution, users ...user) Origin {
	o := Origin{Kind: kind, users: users}
	if d != nil {
		o.Distro = d.Name
	}
	for _, u := range users {
		o.Build, o.Controllers = u.build.Name, append(o.Controllers, u.build.JenkinsURL)
	}
	if len(users) == 0 {
		o.Controllers = []string{p.Farm.JenkinsURL}
	}
	o.Controllers = sortedSet(o.Controllers)
	return o
}

// recipe starts a recipe that mails the lists of all its users.
func (p *planner) recipe(typ Type, kind config.Kind, d *config.Distribution, users ...user) *Recipe {
	r := &Recipe{Type: typ, Origin: p.origin(kind, d, users...), Farm: p.Farm, Distribution: d}
	for _, u := range users {
		r.Config, r.On, r.Emails = u.build, u.on, append(r.Emails, u.build.Notify.Emails...)
	}
	r.Emails = sortedSet(r.Emails)
	return r
}

// limit sets the job's limits, with the default label for the given suffix.
func (r *Recipe) limit(limits config.JobLimits, labelSuffix string) {
	if r.JobLimits = limits; r.Label == "" {
		r.Label = "buildagent || " + labelSuffix
	}
}

func (p *planner) addJob(name string, r *Recipe) *Job {
	job := &Job{Name: name, Recipe: r}
	p.Jobs = append(p.Jobs, job)
	return job
}

func (p *planner) addDashboard(name, jobSuffix string, o Origin) {
	p.Views = append(p.Views, &View{
		Name: name, Origin: o, Pattern: viewPattern(name, jobSuffix),
		Dashboard: true, Tests: o.Kind == config.Source || o.Kind == config.CI,
	})
}

// usersOf returns each build on each of its targets.
func usersOf(builds ...*config.Build) []user {
	var users []user
	for _, b := range builds {
		for _, t := range b.Targets {
			users = append(users, user{b, t})
		}
	}
	return users
}

func sortedSet(list []string) []string {
	slices.Sort(list)
	return slices.Compact(list)
}

// maintainers returns the addresses in the cached manifests of some packages.
func maintainers(d *config.Distribution, packages ...string) []string {
	var list []string
	for _, name := range packages {
		if d.Cache != nil && d.Cache.Manifests[name] != nil {
			list = append(list, d.Cache.Manifests[name].Maintainers...)
		}
	}
	return sortedSet(list)
}
