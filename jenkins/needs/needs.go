// Package needs works out what a farm's jobs need of a controller: plugins,
// approved scripts, agents, priorities, credentials and upload servers.
//
// It reads all of that from the rendered XML, so a template override or a new
// type of job counts by itself. Package setup writes the result down, and package
// doctor holds a controller against it.
package needs

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
	"github.com/rosfarm/rosfarm/templates"
)

// Needs is what one controller must offer. Each list is sorted. A disabled job
// needs its plugins and scripts, but no agent, credential or server.
type Needs struct {
	Plugins     []Plugin
	Scripts     []Script
	Labels      []Label
	Credentials []Credential
	Servers     []Server
	// HighestPriority is the greatest number that a job has as its priority, or 0.
	HighestPriority int
}

// Plugin is a Jenkins plugin.
type Plugin struct {
	ID string
	// MinVersion is the lowest version that fits, or "" if none is known.
	MinVersion string
}

// Label is a label expression that some agent must satisfy.
type Label struct {
	Expression string
	// Executors is the most that one job takes.
	Executors int
	// RepositoryHost says that its jobs write to the package repositories, which they must do one at a time.
	RepositoryHost bool
	// WaitsForCall says that a job keeps its executor while it waits for another job, such as the import.
	WaitsForCall bool
	Users
}

// Credential is an entry in the controller's credentials.
type Credential struct {
	ID string
	// Kind says what the entry must hold, such as "an SSH user name with a private key".
	Kind string
	// URLs are those that the setting credentials has it open.
	URLs []string
	Users
}

// Server is a server that the Publish over SSH plugin must know by name.
type Server struct {
	Name string
	Users
}

// Users are the jobs that need something.
type Users struct {
	Jobs int
	// Example is the first of them in the plan.
	Example string
	Kinds   []config.Kind
}

// UsedBy returns the one job's name, or words such as "12 jobs, such as NAME".
func (u Users) UsedBy() string {
	if u.Jobs == 1 {
		return u.Example
	}
	return phrase.Count(u.Jobs, "job") + ", such as " + u.Example
}

func (u *Users) add(job *planner.Job) {
	u.Jobs++
	u.Example = cmp.Or(u.Example, job.Name)
	if !slices.Contains(u.Kinds, job.Kind) {
		u.Kinds = append(u.Kinds, job.Kind)
	}
}

// Of returns the needs of the jobs and views that belong on a controller, which
// is one of the farm's jenkins_url values. "" stands for one that takes them all.
func (f *Farm) Of(ctx context.Context, controller string) (*Needs, error) {
	var jobs []*planner.Job
	for _, job := range f.Plan.Jobs {
		if job.BelongsOn(controller) {
			jobs = append(jobs, job)
		}
	}

	var scanned scanner
	demands := make([]*demand, len(jobs))
	err := f.Renderer.Each(ctx, jobs, func(i int, doc templates.Document) (err error) {
		demands[i], err = scanned.scan(doc)
		return err
	})
	if err != nil {
		return nil, err
	}

	all := newTally()
	for i, job := range jobs {
		all.addJob(job, demands[i])
	}
	for _, view := range f.Plan.Views {
		if !view.BelongsOn(controller) {
			continue
		}
		doc, err := f.Renderer.View(f.Plan.Farm, view)
		if err != nil {
			return nil, err
		}
		all.addPlugins(doc.Plugins())
	}
	for _, named := range f.Plan.Farm.Settings.Credentials {
		if credential := all.credentials[named.ID]; credential != nil {
			credential.URLs = append(credential.URLs, named.URL)
		}
	}
	return all.needs(), nil
}

// tally sums up the demands of many jobs.
type tally struct {
	plugins     map[string]bool
	scripts     map[string]*Script // by text
	labels      map[string]*Label
	credentials map[string]*Credential
	servers     map[string]*Server
	priority    int
}

func newTally() *tally {
	return &tally{
		plugins:     map[string]bool{},
		scripts:     map[string]*Script{},
		labels:      map[string]*Label{},
		credentials: map[string]*Credential{},
		servers:     map[string]*Server{},
	}
}

func (t *tally) addPlugins(ids []string) {
	for _, id := range ids {
		t.plugins[id] = true
	}
}

func (t *tally) addJob(job *planner.Job, d *demand) {
	t.addPlugins(d.plugins)
	t.priority = max(t.priority, d.priority)
	for text := range d.scripts {
		entry(t.scripts, text, Script{Text: text}).add(job)
	}
	if job.Disabled {
		return
	}

	if d.label != "" {
		label := entry(t.labels, d.label, Label{Expression: d.label})
		label.Executors = max(label.Executors, d.weight)
		label.RepositoryHost = label.RepositoryHost || writesRepositories(job)
		label.WaitsForCall = label.WaitsForCall || d.waitsForCall
		label.add(job)
	}
	for id, kind := range d.credentials {
		credential := entry(t.credentials, id, Credential{ID: id})
		credential.Kind = narrower(credential.Kind, kind)
		credential.add(job)
	}
	for name := range d.servers {
		entry(t.servers, name, Server{Name: name}).add(job)
	}
}

func writesRepositories(job *planner.Job) bool {
	role := job.Type.Traits().Role
	return role == planner.ImportRole || role == planner.SyncRole
}

func (t *tally) needs() *Needs {
	scripts := sortedValues(t.scripts)
	identify(scripts)

	return &Needs{
		Plugins:         withVersions(slices.Sorted(maps.Keys(t.plugins))),
		Scripts:         scripts,
		Labels:          sortedValues(t.labels),
		Credentials:     sortedValues(t.credentials),
		Servers:         sortedValues(t.servers),
		HighestPriority: t.priority,
	}
}

func withVersions(ids []string) []Plugin {
	lowest := map[string]string{}
	for _, known := range templates.KnownPlugins() {
		lowest[known.ID] = known.MinVersion
	}
	if !AtLeast(lowest[scriptSecurity], firstWithSHA512) {
		lowest[scriptSecurity] = firstWithSHA512
	}

	var plugins []Plugin
	for _, id := range ids {
		plugins = append(plugins, Plugin{ID: id, MinVersion: lowest[id]})
	}
	return plugins
}

// entry returns the value for a key, after adding the initial one if there is none.
func entry[T any](values map[string]*T, key string, initial T) *T {
	if values[key] == nil {
		values[key] = new(initial)
	}
	return values[key]
}

func sortedValues[T any](values map[string]*T) []T {
	var sorted []T
	for _, key := range slices.Sorted(maps.Keys(values)) {
		sorted = append(sorted, *values[key])
	}
	return sorted
}
