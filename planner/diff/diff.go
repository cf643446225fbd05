// Package diff says how two plans differ, and groups the differences by cause.
//
// Whether a job changed is judged by a fingerprint of its rendered XML, which
// the caller supplies. Why it changed is read from the two plans' decisions and
// settings.
package diff

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/planner"
)

// Change is what happens to a job.
type Change string

// The changes. A held job is missing from the new plan only because its state is unknown.
const (
	Added    Change = "added"
	Removed  Change = "removed"
	Enabled  Change = "enabled"
	Disabled Change = "disabled"
	Changed  Change = "changed"
	Held     Change = "held"
)

var changes = []Change{Added, Removed, Enabled, Disabled, Changed, Held}

// Side is a plan, with a fingerprint for each of its jobs.
type Side struct {
	*planner.Plan
	Fingerprints []string
}

// Diff is the difference between an old plan and a new one.
type Diff struct {
	SchemaVersion int `json:"schema_version"`
	// Totals counts jobs.
	Totals   map[Change]int `json:"totals"`
	Groups   []*Group       `json:"groups"`
	Versions []Version      `json:"versions"`
	// Notes are differences that change no job: views and sync criteria.
	Notes []string `json:"notes"`
}

// Group is the jobs that change in one way, for one cause, in one place.
type Group struct {
	Change Change `json:"change"`
	Cause  string `json:"cause"`
	// Where is a distribution and a target, as far as the jobs have them.
	Where string `json:"where,omitempty"`
	// Noun is what Names holds: "package", "repository" or "job".
	Noun  string   `json:"noun"`
	Names []string `json:"names"`
	Jobs  []string `json:"jobs"`
}

// Version is a repository whose release version changed. An empty one is none.
type Version struct {
	Distro     string `json:"distro"`
	Repository string `json:"repository"`
	Old        string `json:"old"`
	New        string `json:"new"`
}

// Empty reports whether the plans are alike.
func (d *Diff) Empty() bool { return len(d.Groups)+len(d.Versions)+len(d.Notes) == 0 }

type differ struct {
	*Diff
	before, after *side
	groups        map[[4]string]*Group
	// settings and deeper remember what changeCause and deeperCause found for a pair of recipes.
	settings, deeper map[[2]*planner.Recipe]string
}

// Compare returns what changes from before to after.
func Compare(before, after Side) *Diff {
	d := differ{
		Diff:   &Diff{SchemaVersion: planner.SchemaVersion, Totals: map[Change]int{}, Groups: []*Group{}, Versions: []Version{}, Notes: []string{}},
		before: index(before), after: index(after),
		groups: map[[4]string]*Group{}, settings: map[[2]*planner.Recipe]string{}, deeper: map[[2]*planner.Recipe]string{},
	}
	for _, change := range changes {
		d.Totals[change] = 0
	}
	for i, job := range after.Jobs {
		switch was := before.Job(job.Name); {
		case was == nil:
			d.add(Added, job)
		case was.Disabled != job.Disabled:
			d.add(map[bool]Change{true: Disabled, false: Enabled}[job.Disabled], job)
		case d.before.fingerprints[was] != after.Fingerprints[i]:
			d.record(Changed, d.changeCause(was, job), job.Target.String(), job)
		}
	}
	for _, job := range before.Jobs {
		if standing, _ := after.JobStanding("", job.Name, job.Owner()); standing == planner.Unknown {
			d.add(Held, job)
		} else if standing != planner.Wanted {
			d.add(Removed, job)
		}
	}
	for _, g := range d.Groups {
		slices.Sort(g.Jobs)
		slices.Sort(g.Names)
		g.Names = slices.Compact(g.Names)
	}
	slices.SortStableFunc(d.Groups, func(a, b *Group) int {
		return cmp.Or(slices.Index(changes, a.Change)-slices.Index(changes, b.Change), len(b.Jobs)-len(a.Jobs))
	})
	d.compareVersions()
	d.compareRest()
	return d.Diff
}

func (d *differ) record(change Change, cause, target string, job *planner.Job) {
	noun, name := "job", job.Name
	if job.Package != "" {
		noun, name = "package", job.Package
	} else if job.Repository != "" {
		noun, name = "repository", job.Repository
	} else {
		target = ""
	}
	where := job.Distro
	if target != "" {
		where += " " + target
	}
	key := [4]string{string(change), cause, where, noun}
	g := d.groups[key]
	if g == nil {
		g = &Group{Change: change, Cause: cause, Where: where, Noun: noun}
		d.groups[key], d.Groups = g, append(d.Groups, g)
	}
	g.Names, g.Jobs = append(g.Names, name), append(g.Jobs, job.Name)
	d.Totals[change]++
}

func (d *differ) compareVersions() {
	old, now := d.before.versions(), d.after.versions()
	both := maps.Clone(old)
	maps.Copy(both, now)
	for _, key := range slices.SortedFunc(maps.Keys(both), func(a, b [2]string) int { return slices.Compare(a[:], b[:]) }) {
		if old[key] != now[key] {
			d.Versions = append(d.Versions, Version{key[0], key[1], old[key], now[key]})
		}
	}
}

func (d *differ) compareRest() {
	for _, pair := range []struct {
		from, other *side
		change      Change
	}{{d.after, d.before, Added}, {d.before, d.after, Removed}} {
		for _, v := range pair.from.Views {
			if !slices.ContainsFunc(pair.other.Views, func(o *planner.View) bool { return o.Name == v.Name }) {
				d.Notes = append(d.Notes, "view "+v.Name+" is "+string(pair.change))
			}
		}
	}
	for _, s := range d.after.Selections {
		if was := d.before.selections[s.Ref()]; was != nil && s.Build.Release != nil {
			if what := describe(was.Build.Release.Sync, s.Build.Release.Sync, true); what != "" {
				d.Notes = append(d.Notes, "sync criteria of "+s.Ref().String()+": "+what)
			}
		}
	}
}
