// Package diff reviews a change to a farm or to a bare rosdistro index.
//
// [Farms] says what the change newly breaks. It finds the entries that differ, has their
// repositories read, and plans both versions. Some findings take both to see, such as a
// downgrade. The others are those of the package lint that only the new version has.
//
// [Plans] says how the jobs differ, and groups the differences by cause.
// Whether a job changed is judged by a fingerprint of its rendered XML, which
// the caller supplies. Why it changed is read from the two plans' decisions and
// settings.
package diff

import (
	"cmp"
	"context"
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

// changes gives the order in which they are reported.
var changes = []Change{Added, Removed, Enabled, Disabled, Changed, Held}

// Diff is the difference between an old plan and a new one.
type Diff struct {
	SchemaVersion int `json:"schema_version"`
	// Findings, Skipped and Dependencies are filled in by [Farms].
	Findings []Finding `json:"findings"`
	// Skipped names the checks that nobody asked for.
	Skipped      []string       `json:"skipped"`
	Dependencies []Dependencies `json:"dependencies"`
	// Totals counts jobs.
	Totals   map[Change]int `json:"totals"`
	Groups   []*Group       `json:"groups"`
	Versions []Version      `json:"versions"`
	// Builds counts those that the new versions cause if they are released together.
	Builds int `json:"builds"`
	// Notes are differences that change no job: views and sync criteria, or a bare index's entries.
	Notes []string `json:"notes"`

	// bare says that the versions have no jobs to compare.
	bare bool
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
	// Builds counts the source and binary builds that the new version causes on its own.
	Builds int `json:"builds"`
	// Uncounted is the number of its packages that have no jobs yet, because the cache lacks a manifest.
	Uncounted int `json:"uncounted,omitempty"`
}

// Empty reports whether the plans are alike.
func (d *Diff) Empty() bool {
	return len(d.Groups) == 0 && len(d.Versions) == 0 && len(d.Notes) == 0
}

// Fingerprinter returns a text for each job that changes whenever the job does.
type Fingerprinter func(context.Context, []*planner.Job) ([]string, error)

// Plans compares two plans of a farm that were made under one filter. The filter
// may name what only one of them has. Where the two are kept is no difference:
// to that end, Plans changes the old farm's settings to name the new one's location.
func Plans(ctx context.Context, before, after *planner.Plan, fingerprint Fingerprinter) (*Diff, error) {
	if err := after.CheckFilter(); err != nil && before.CheckFilter() != nil {
		return nil, err
	}
	before.Farm.Settings = before.Farm.Settings.MovedTo(&after.Farm.Settings)

	oldPrints, err := fingerprint(ctx, before.Jobs)
	if err != nil {
		return nil, err
	}
	newPrints, err := fingerprint(ctx, after.Jobs)
	if err != nil {
		return nil, err
	}
	return Compare(Side{Plan: before, Fingerprints: oldPrints}, Side{Plan: after, Fingerprints: newPrints}), nil
}

// Compare returns what changes from before to after.
func Compare(before, after Side) *Diff {
	d := newDiffer(before, after)
	d.compareNewJobs()
	d.findVanishedJobs()
	d.sortGroups()
	d.compareVersions()
	d.countBuilds()
	d.noteViews(d.after, d.before, Added)
	d.noteViews(d.before, d.after, Removed)
	d.noteSyncCriteria()
	return d.Diff
}

// differ is a Diff in the making.
type differ struct {
	*Diff
	before, after *side
	groups        map[groupKey]*Group
	// recipes remembers how two recipes differ, since thousands of jobs share them.
	recipes map[recipePair]recipeChanges
}

type groupKey struct {
	change Change
	cause  string
	where  string
	noun   string
}

func newDiffer(before, after Side) *differ {
	totals := map[Change]int{}
	for _, change := range changes {
		totals[change] = 0
	}

	return &differ{
		Diff: &Diff{
			SchemaVersion: planner.SchemaVersion,
			Findings:      []Finding{},
			Skipped:       []string{},
			Dependencies:  []Dependencies{},
			Totals:        totals,
			Groups:        []*Group{},
			Versions:      []Version{},
			Notes:         []string{},
			bare:          after.Farm.Bare,
		},
		before:  newSide(before),
		after:   newSide(after),
		groups:  map[groupKey]*Group{},
		recipes: map[recipePair]recipeChanges{},
	}
}

func (d *differ) compareNewJobs() {
	for _, job := range d.after.Jobs {
		was := d.before.Job(job.Name)
		switch {
		case was == nil:
			d.recordGainOrLoss(Added, job)
		case was.Disabled && !job.Disabled:
			d.recordGainOrLoss(Enabled, job)
		case !was.Disabled && job.Disabled:
			d.recordGainOrLoss(Disabled, job)
		case d.before.fingerprints[was] != d.after.fingerprints[job]:
			d.record(Changed, job, finding{cause: d.changeCause(was, job), target: job.Target})
		}
	}
}

func (d *differ) findVanishedJobs() {
	for _, job := range d.before.Jobs {
		standing, _ := d.after.JobStanding("", job.Name, job.Owner())
		switch standing {
		case planner.Wanted:
			// compareNewJobs has seen it.
		case planner.Unknown:
			d.recordGainOrLoss(Held, job)
		default:
			d.recordGainOrLoss(Removed, job)
		}
	}
}

// record adds a job to its group.
func (d *differ) record(change Change, job *planner.Job, f finding) {
	noun, name := subjectOf(job)
	where := job.Distro
	if target := f.target.String(); target != "" && noun != "job" {
		where += " " + target
	}

	key := groupKey{change: change, cause: f.cause, where: where, noun: noun}
	group := d.groups[key]
	if group == nil {
		group = &Group{Change: change, Cause: f.cause, Where: where, Noun: noun}
		d.groups[key] = group
		d.Groups = append(d.Groups, group)
	}

	group.Names = append(group.Names, name)
	group.Jobs = append(group.Jobs, job.Name)
	d.Totals[change]++
}

// subjectOf returns what a reader knows a job by.
func subjectOf(job *planner.Job) (noun, name string) {
	switch {
	case job.Package != "":
		return "package", job.Package
	case job.Repository != "":
		return "repository", job.Repository
	default:
		return "job", job.Name
	}
}

// sortGroups orders the groups by their change, and then the largest first.
func (d *differ) sortGroups() {
	for _, group := range d.Groups {
		slices.Sort(group.Jobs)
		slices.Sort(group.Names)
		group.Names = slices.Compact(group.Names)
	}
	slices.SortStableFunc(d.Groups, func(a, b *Group) int {
		return cmp.Or(
			cmp.Compare(slices.Index(changes, a.Change), slices.Index(changes, b.Change)),
			cmp.Compare(len(b.Jobs), len(a.Jobs)),
		)
	})
}

func (d *differ) compareVersions() {
	old := d.before.versions()
	now := d.after.versions()
	for key := range keysOfEither(old, now) {
		if old[key] == now[key] {
			continue
		}
		d.Versions = append(d.Versions, Version{
			Distro:     key.distro,
			Repository: key.repository,
			Old:        old[key],
			New:        now[key],
		})
	}
	slices.SortFunc(d.Versions, func(a, b Version) int {
		return cmp.Or(cmp.Compare(a.Distro, b.Distro), cmp.Compare(a.Repository, b.Repository))
	})
}

// keysOfEither returns a map whose keys are those of a and b together.
func keysOfEither[K comparable, V any](a, b map[K]V) map[K]V {
	both := maps.Clone(a)
	maps.Copy(both, b)
	return both
}

// noteViews notes the views that one side has and the other lacks.
func (d *differ) noteViews(has, lacks *side, change Change) {
	for _, view := range has.Views {
		if !lacks.hasView(view.Name) {
			d.Notes = append(d.Notes, "view "+view.Name+" is "+string(change))
		}
	}
}

func (d *differ) noteSyncCriteria() {
	for _, s := range d.after.Selections {
		was := d.before.selections[s.Ref()]
		if was == nil || s.Build.Release == nil {
			continue
		}
		edits := compareFields(syncSettingsOf(was), syncSettingsOf(s))
		if len(edits) > 0 {
			d.Notes = append(d.Notes, "sync criteria of "+s.Ref().String()+": "+join(inFull(edits)))
		}
	}
}
