package jenkins

import (
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestWhoIsRunning(t *testing.T) {
	markedFor := func(distro string) *present {
		return &present{name: "Tdoc_x", marked: true, marker: templates.Marker{Owner: planner.Owner{Distro: distro}}}
	}
	tests := map[string]struct {
		// job is the name of the management job, if one is running.
		job      string
		present  *present
		asked    Keep
		keep     Keep
		nightly  bool
		outlived string
	}{
		"a person":                    {keep: KeepNone},
		"a person with keep-disabled": {asked: KeepAll, keep: KeepAll},
		"the distribution's job": {
			job: "test_reconfigure-jobs", present: markedFor("test"), keep: KeepAllButReleases,
		},
		"a release build file's job": {
			job: "Trel_reconfigure-jobs", keep: KeepAllButBuilds, nightly: true,
		},
		"a source build file's job": {
			job: "Tdev_reconfigure-jobs", keep: KeepAllButBuilds, nightly: true,
		},
		"the same with keep-disabled": {
			job: "Tdev_reconfigure-jobs", asked: KeepAll, keep: KeepAll, nightly: true,
		},
		"someone's job with the flag": {
			job: "lab_reconfigure-jobs", present: &present{}, keep: KeepAllButReleases,
		},
		"a job's step, run by hand": {job: "-", keep: KeepAllButReleases},
		"a dropped distribution's job": {
			job: "old_reconfigure-jobs", present: markedFor("old"), keep: KeepAllButReleases,
			outlived: "a job of the dropped distribution old",
		},
		"a dropped build file's job": {
			job: "Tdoc_x", present: markedFor("test"), keep: KeepAllButReleases,
			outlived: "Tdoc_x, which the farm no longer plans",
		},
	}

	// The answers are the same under any filter.
	index := ft.Small("a", "").Write(t)
	filters := []planner.Filter{
		{},
		{Kinds: []config.Kind{config.Manage}},
		{Kinds: []config.Kind{config.CI, config.Release}},
		{Distros: []string{"old"}},
		{Distros: []string{"test"}, Builds: []string{"default"}, Packages: []string{"a"}},
	}
	for _, filter := range filters {
		plan := ft.Must(ft.TryPlan(t, index, filter))(t)
		for name, test := range tests {
			var by *caller
			if test.job != "" {
				by = &caller{planned: plan.Job(test.job), present: test.present}
			}

			r := runOf(plan, by, Options{Keep: test.asked})
			if r.keep != test.keep || r.nightly != test.nightly || r.outlived != test.outlived {
				t.Errorf("%s, under %+v: keep %d, nightly %t, outlived %q", name, filter, r.keep, r.nightly, r.outlived)
			}
		}
	}
}

func TestEveryJobThatCallsJenkinsIsWorthALook(t *testing.T) {
	checked := 0
	for _, job := range ft.Plan(t, ft.Path("testdata/farms/full/index.yaml")).Jobs {
		if !job.Type.Traits().CallsJenkins {
			continue
		}
		checked++

		var filter planner.Filter
		for i, arg := range job.Args {
			switch arg {
			case "--distro":
				filter.Distros = append(filter.Distros, job.Args[i+1])
			case "--kind":
				filter.Kinds = append(filter.Kinds, config.Kind(job.Args[i+1]))
			}
		}
		if !worthALook(job.Name, filter) {
			t.Errorf("%s is overlooked with %v", job.Name, job.Args)
		}
		if worthALook(job.Name, planner.Filter{}) || worthALook("nightly", filter) {
			t.Errorf("a call that %s never makes is worth a look", job.Name)
		}
	}
	if checked == 0 {
		t.Error("the farm has no job that calls Jenkins")
	}
}
