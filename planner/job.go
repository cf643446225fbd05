package planner

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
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
	// Calls is the job that a step starts: the import job, a reconfigure job or a sync to main.
	Calls string `json:"calls,omitempty"`
	// Underlays names the ci jobs whose archives a ci job builds on.
	Underlays []string `json:"underlays,omitempty"`
	// Overlays names the ci jobs that build on a ci job's archive, and so may copy it.
	Overlays []string `json:"overlays,omitempty"`
	// Format is deb or rpm, for jobs that handle packages.
	Format string `json:"format,omitempty"`
	// Automatic marks the jobs that take part in sync.auto_trigger_main.
	Automatic bool `json:"automatic,omitempty"`
	// Uploads names the repositories that an upload job pushes.
	Uploads []string `json:"uploads,omitempty"`
	// Waits is [Traits.WaitsForUpstream] for a type whose jobs differ in that.
	Waits bool `json:"waits_for_upstream,omitempty"`
	// Platforms lists what an rpm sync or import covers, or an automatic sync.
	Platforms []Platform `json:"-"`
	// Args are the arguments that follow the index in the job's call of rosfarm.
	Args []string `json:"args,omitempty"`
	// Choice is a trigger job's parameter.
	Choice *Choice `json:"choice,omitempty"`
	// Pages are what a status or comparison page job publishes.
	Pages []Page `json:"pages,omitempty"`
	// Scope is the kind of job that a management job looks after, if just one.
	Scope config.Kind `json:"scope,omitempty"`
	// Nightly marks a reconfigure job that only its timer starts, and no change of the cache.
	Nightly bool `json:"-"`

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

// Page is a published page: its file name without extension, and the arguments that select it.
type Page struct {
	Name string   `json:"name"`
	Args []string `json:"args"`
	// Command is the rosfarm command that writes the page, if that is not "status".
	Command string `json:"command,omitempty"`
	// YAML says that the page's facts are also published as yaml/NAME.yaml, for other tools.
	YAML bool `json:"yaml,omitempty"`
}

// Job is one Jenkins job.
type Job struct {
	Name string `json:"name"`
	*Recipe
	Package    string `json:"package,omitempty"`
	Repository string `json:"repository,omitempty"`
	Disabled   bool   `json:"disabled"`
	// Reason says why the job is disabled, and on which target.
	Reason string `json:"reason,omitempty"`
	// Paused is the reason that the setting paused gives for the job, which is then disabled.
	Paused string `json:"paused,omitempty"`
	// Unsure says why it is unknown whether the job should run. Such a job is kept
	// up to date where it is enabled, but is neither created nor enabled.
	Unsure string `json:"unsure,omitempty"`
	// Weight is the number of executors that it takes; 0 means 1.
	Weight int `json:"weight,omitempty"`
	// TimeoutOverride is the entry that gave this one job its Timeout, or nil.
	TimeoutOverride *config.Timeout `json:"-"`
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
// d is nil for what belongs to no distribution.
func (p *planner) origin(kind config.Kind, d *config.Distribution, users ...user) Origin {
	o := Origin{Kind: kind, users: users}
	if d != nil {
		o.Distro = d.Name
	}
	if len(users) == 0 {
		o.Controllers = []string{p.Farm.JenkinsURL}
		return o
	}

	o.Build = governing(users).build.Name
	for _, u := range users {
		o.Controllers = append(o.Controllers, u.build.JenkinsURL)
	}
	o.Controllers = sortedSet(o.Controllers)
	return o
}

// recipe starts a recipe from its type's traits and the governing user's
// settings. It mails the lists of all its users.
func (p *planner) recipe(typ Type, d *config.Distribution, users ...user) *Recipe {
	traits := typ.Traits()
	if traits.label == nil {
		panic("planner: the type " + string(typ) + " needs traits with a label in types.go")
	}

	r := &Recipe{
		Type:         typ,
		Origin:       p.origin(traits.Kind, d, users...),
		Schedule:     traits.schedule,
		Poll:         traits.poll,
		Farm:         p.Farm,
		Distribution: d,
	}
	if len(users) > 0 {
		r.Config = governing(users).build
		r.On = governing(users).on
	}

	for _, u := range users {
		r.Emails = append(r.Emails, u.build.Notify.Emails...)
	}
	r.Emails = sortedSet(r.Emails)

	if traits.limits != nil {
		r.JobLimits = traits.limits(r.Config)
	}
	if traits.priority != 0 {
		r.Priority = new(traits.priority)
	}
	if r.Label == "" {
		r.Label = traits.label(r)
	}
	return r
}

func (p *planner) addJob(name string, r *Recipe) *Job {
	job := &Job{Name: name, Recipe: r}
	p.Jobs = append(p.Jobs, job)
	return job
}

// follow ties a job to the decision that gave it.
func (j *Job) follow(d *Decision) {
	d.Jobs = append(d.Jobs, j.Name)
	j.Repository = d.Repository
	j.Unsure = doubtOf(d)
	if !d.Enabled {
		j.Disabled = true
		j.Reason = reasonOn(d.Reason, j.Target.String())
	}
}

// reasonOn adds to a decision's reason the targets that it holds for. A job is
// often listed away from its selection, and the lists differ between targets.
func reasonOn(reason string, targets ...string) string {
	return reason + " (on " + strings.Join(targets, ", ") + ")"
}

// addDashboard adds a view of the jobs that are named after it and end in jobSuffix.
func (p *planner) addDashboard(name, jobSuffix string, o Origin) {
	p.Views = append(p.Views, &View{
		Name:      name,
		Origin:    o,
		Pattern:   viewPattern(name, jobSuffix),
		Dashboard: true,
		Tests:     o.Kind == config.Source || o.Kind == config.CI,
	})
}

// maintainers returns the addresses in the cached manifests of some packages.
func maintainers(d *config.Distribution, packages ...string) []string {
	if d.Cache == nil {
		return nil
	}
	var addresses []string
	for _, name := range packages {
		if m := d.Cache.Manifests[name]; m != nil {
			addresses = append(addresses, m.Maintainers...)
		}
	}
	return sortedSet(addresses)
}

// sortedSet sorts a list in place, and drops what is repeated.
func sortedSet(list []string) []string {
	slices.Sort(list)
	return slices.Compact(list)
}
