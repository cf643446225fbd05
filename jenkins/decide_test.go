package jenkins

import (
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// summary puts a decision in a few words: what is sent, and how it is reported.
func (d decision) summary() string {
	var words []string
	if change := d.change; change != nil && change.Action != "" {
		words = append(words, string(change.Action))
		if change.rewrite {
			words = append(words, "whole")
		}
		if change.keptDisabled {
			words = append(words, "disabled")
		}
	}
	if d.left != nil {
		words = append(words, "leave")
		if d.left.Trouble != "" {
			words = append(words, string(d.left.Trouble))
		}
	}
	return strings.Join(words, " ")
}

func (d decision) reasons() string {
	reasons := ""
	if d.change != nil {
		reasons += d.change.Reason + "\n"
	}
	if d.left != nil {
		reasons += d.left.Reason + "\n"
	}
	return reasons
}

// wantedJob returns a job of the type, changed by some edits, with its marker.
func wantedJob(typ planner.Type, edits ...func(*wanted)) wanted {
	recipe := &planner.Recipe{Type: typ, Origin: planner.Origin{Kind: typ.Traits().Kind}}
	owner := planner.Owner{Farm: config.DefaultFarmName, Distro: "test", Kind: recipe.Kind}
	w := wanted{
		job:    &planner.Job{Name: "job", Recipe: recipe},
		marker: templates.Marker{Version: 1, Owner: owner, Name: "job", Hash: "now"},
	}
	for _, edit := range edits {
		edit(&w)
	}
	return w
}

// presentAs returns what the controller has after w was written, and some edits.
func presentAs(w wanted, edits []func(*present)) *present {
	p := &present{object: w.object(), name: w.marker.Name, marker: w.marker, marked: true}
	if w.marker.Disabled {
		p.disabledBy = rosfarm
	}
	for _, edit := range edits {
		edit(p)
	}
	return p
}

func TestDecide(t *testing.T) {
	// What the plan may say of a job.
	paused := func(w *wanted) {
		w.job.Disabled = true
		w.job.Paused = "a freeze"
		w.job.Reason = "paused: a freeze"
		w.marker.Disabled = true
	}
	unsure := func(w *wanted) { w.job.Unsure = "may be blacklisted" }
	released := func(w *wanted) { w.released = true }
	uploads := func(w *wanted) { w.job.Uploads = []string{"main"} }
	shared := func(w *wanted) { w.marker.Distro = "" }

	// What may have happened on the controller.
	type edits = []func(*present)
	outdated := func(p *present) { p.marker.Hash = "before" }
	olderRelease := func(p *present) { p.marker.Release = "0.9" }
	byHand := func(p *present) {
		p.marker.Disabled = false
		p.disabledBy = someoneElse
	}
	byRosfarm := func(p *present) {
		p.marker.Disabled = true
		p.disabledBy = rosfarm
	}
	enabledByHand := func(p *present) { p.disabledBy = nobody }
	neverDisabled := func(p *present) {
		p.marker.Disabled = false
		p.disabledBy = nobody
	}
	is := func(w whose) func(*present) {
		return func(p *present) { *p = present{object: p.object, name: p.name, whose: w} }
	}
	ofFarm := func(name string) func(*present) {
		return func(p *present) {
			p.whose = anotherFarms
			p.marker.Farm = name
		}
	}

	var (
		person   = run{}
		keeping  = run{keep: KeepAll}
		nightly  = run{keep: KeepAllButBuilds}
		onChange = run{keep: KeepAllButReleases}
		outlived = run{keep: KeepAllButReleases, outlived: "an old job"}
		adopting = run{adopt: true}
		claiming = run{reclaim: []string{"JOB"}}

		build = wantedJob(planner.BinaryJob)
		sync  = wantedJob(planner.SyncToMainJob)
		view  = wanted{view: &planner.View{Name: "job"}, marker: build.marker}
	)

	tests := map[string]struct {
		run     run
		wanted  wanted
		absent  bool
		present edits
		want    string
		reason  string
	}{
		"up to date":     {run: person, wanted: build},
		"absent":         {run: person, wanted: build, absent: true, want: "create whole"},
		"an absent view": {run: person, wanted: view, absent: true, want: "create whole"},
		"outdated": {
			run: person, wanted: build, present: edits{outdated}, want: "update whole", reason: "definition",
		},
		"an outdated view": {
			run: nightly, wanted: view, present: edits{outdated}, want: "update whole",
		},

		"a new pause": {
			run: onChange, wanted: wantedJob(planner.SyncToMainJob, paused), present: edits{neverDisabled},
			want: "disable whole", reason: "paused: a freeze",
		},
		"a paused job that someone enabled": {
			run: keeping, wanted: wantedJob(planner.SyncToMainJob, paused), present: edits{enabledByHand},
			want: "disable",
		},
		"the end of a pause": {
			run: keeping, wanted: sync, present: edits{byRosfarm}, want: "enable whole",
		},

		"a person ends a freeze": {
			run: person, wanted: sync, present: edits{byHand}, want: "enable",
		},
		"unless asked to keep it": {
			run: keeping, wanted: build, present: edits{byHand}, want: "leave", reason: "by hand",
		},
		"a nightly job keeps a freeze": {
			run: nightly, wanted: sync, present: edits{byHand}, want: "leave", reason: "by hand",
		},
		"a nightly job retries a build": {
			run: nightly, wanted: build, present: edits{byHand}, want: "enable",
		},
		"another job does not": {
			run: onChange, wanted: build, present: edits{byHand}, want: "leave", reason: "tonight",
		},
		"but for a new release": {
			run: onChange, wanted: wantedJob(planner.BinaryJob, released), present: edits{byHand}, want: "enable",
		},
		"a frozen job is kept up to date": {
			run: nightly, wanted: sync, present: edits{byHand, outdated}, want: "update whole disabled leave",
		},
		"a pause is not written over a freeze": {
			run: nightly, wanted: wantedJob(planner.SyncToMainJob, paused), present: edits{byHand, outdated},
			want: "leave",
		},
		"a pull request job is enabled by writing it": {
			run: person, wanted: wantedJob(planner.PullRequestJob), present: edits{byHand}, want: "enable whole",
		},

		"a person notes no release": {run: person, wanted: build, present: edits{olderRelease}},
		"a job does": {
			run: onChange, wanted: build, present: edits{olderRelease}, want: "update whole", reason: "release",
		},

		"an unsure job is not created": {
			run: person, wanted: wantedJob(planner.BinaryJob, unsure), absent: true, want: "leave",
		},
		"nor enabled": {
			run: person, wanted: wantedJob(planner.BinaryJob, unsure), present: edits{byRosfarm}, want: "leave",
		},
		"but kept up to date": {
			run: person, wanted: wantedJob(planner.BinaryJob, unsure), present: edits{outdated}, want: "update whole",
		},

		"an outlived job creates": {
			run: outlived, wanted: build, absent: true, want: "create whole",
		},
		"it updates nothing": {
			run: outlived, wanted: build, present: edits{outdated}, want: "leave", reason: "an old job",
		},
		"it enables nothing": {
			run: outlived, wanted: sync, present: edits{byRosfarm}, want: "leave", reason: "an old job",
		},
		"it disables nothing": {
			run: outlived, wanted: wantedJob(planner.SyncToMainJob, paused), present: edits{neverDisabled},
			want: "leave",
		},
		"it is silent on the rest": {run: outlived, wanted: build},

		"unmarked": {
			run: adopting, wanted: build, present: edits{is(unmarked)}, want: "leave unmanaged", reason: "--reclaim",
		},
		"an unmarked view": {
			run: person, wanted: view, present: edits{is(unmarked)}, want: "leave",
		},
		"reclaimed": {
			run: claiming, wanted: build, present: edits{is(unmarked)}, want: "update whole", reason: "reclaimed",
		},
		"ros_buildfarm's": {
			run: person, wanted: build, present: edits{is(rosBuildfarms)}, want: "leave unmanaged", reason: "--adopt",
		},
		"adopted": {
			run: adopting, wanted: build, present: edits{is(rosBuildfarms)}, want: "update whole", reason: "adopted",
		},
		"a pipeline": {
			run: claiming, wanted: build, present: edits{is(notFreestyle)}, want: "leave unmanaged",
		},
		"a named farm's": {
			run: adopting, wanted: build, present: edits{ofFarm("other")}, want: "leave unmanaged", reason: "other",
		},
		"that is not reclaimed": {
			run: claiming, wanted: build, present: edits{ofFarm("other")}, want: "leave unmanaged",
		},
		"one that all farms plan": {
			run: person, wanted: wantedJob(planner.DashboardJob, shared), present: edits{ofFarm("other")},
			want: "leave",
		},
		"a leftover": {
			run: person, wanted: wantedJob(planner.UploadJob, uploads), present: edits{is(leftover)}, want: "leave",
		},
		"a leftover defies a pause": {
			run: person, wanted: wantedJob(planner.UploadJob, uploads, paused), present: edits{is(leftover)},
			want: "leave unmanaged",
		},
		"adopting keeps a freeze": {
			run: run{adopt: true, keep: KeepAll}, wanted: sync, present: edits{is(rosBuildfarms), byHand},
			want: "update whole disabled leave",
		},
		"but not what the plan disables too": {
			run: run{adopt: true, keep: KeepAll}, wanted: wantedJob(planner.BinaryJob, paused),
			present: edits{is(rosBuildfarms), byHand}, want: "update whole",
		},
	}

	plan := ft.Small("a", "").Plan(t)
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			test.run.plan = plan
			var p *present
			if !test.absent {
				p = presentAs(test.wanted, test.present)
			}

			d := decide(&test.run, test.wanted, p)

			if got := d.summary(); got != test.want {
				t.Errorf("got %q, want %q", got, test.want)
			}
			ft.Contains(t, d.reasons(), test.reason)
		})
	}
}

func TestDecideUnplanned(t *testing.T) {
	tests := []struct {
		standing planner.Standing
		object   Object
		distro   string
		disabled disabler
		prune    bool
		want     string
	}{
		{standing: planner.Wanted, object: Job, distro: "test", prune: true},
		{standing: planner.OutOfScope, object: Job, distro: "test", prune: true},
		{standing: planner.Unknown, object: Job, distro: "test", prune: true, want: "leave"},

		{standing: planner.Obsolete, object: Job, distro: "test", want: "disable"},
		{standing: planner.Obsolete, object: Job, distro: "test", disabled: someoneElse, want: "leave"},
		{standing: planner.Obsolete, object: Job, distro: "test", disabled: rosfarm, prune: true, want: "delete"},
		{standing: planner.Obsolete, object: View, distro: "test", want: "leave"},
		{standing: planner.Obsolete, object: View, distro: "test", prune: true, want: "delete"},

		{standing: planner.OutOfScope, object: Job, distro: "old", prune: true, want: "leave dropped"},
		{standing: planner.OutOfScope, object: Job, distro: "old", disabled: rosfarm},
		{standing: planner.Stranger, object: Job, distro: "old", prune: true, want: "leave dropped"},
		{standing: planner.Stranger, object: View, distro: "old", prune: true, want: "leave"},
		{standing: planner.Stranger, object: Job, prune: true},
	}

	plan := ft.Small("a", "").Plan(t)
	for _, test := range tests {
		p := &present{object: test.object, name: "job", marked: true, disabledBy: test.disabled}
		p.marker.Owner = planner.Owner{Farm: config.DefaultFarmName, Distro: test.distro, Kind: config.Manage}

		d := decideUnplanned(&run{plan: plan, prune: test.prune}, p, test.standing, "gone")

		if got := d.summary(); got != test.want {
			t.Errorf("%+v: got %q", test, got)
		}
	}
}
