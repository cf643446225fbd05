package jenkins

import (
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// These put a job of the double in a state.

func building(job *jenkinstest.Job)   { job.Building = true }
func queued(job *jenkinstest.Job)     { job.Queued = true }
func disabled(job *jenkinstest.Job)   { job.Disabled = true }
func neverBuilt(job *jenkinstest.Job) { job.Builds = 0 }

func endedWith(result string) func(*jenkinstest.Job) {
	return func(job *jenkinstest.Job) {
		job.Builds = 1
		job.Result = result
	}
}

// started names the job of each write since the requests were last forgotten.
func (c controller) started() []string {
	var names []string
	for _, write := range c.writes() {
		name, _, _ := strings.Cut(strings.TrimPrefix(write, "POST /job/"), "/")
		names = append(names, name)
	}
	return names
}

func TestTrigger(t *testing.T) {
	farm := ft.Small("a; b: a; c: b; off", "package_blacklist: [off]")
	a := ft.Binary("a")
	b := ft.Binary("b")
	c := ft.Binary("c")

	type states map[string]func(*jenkinstest.Job)
	tests := map[string]struct {
		candidates []string
		// states sets some jobs apart. All others are idle after one good build.
		states states
		opts   TriggerOptions
		// want names the jobs that are started.
		want []string
	}{
		"only the top candidate is started": {
			candidates: []string{a, c, ft.Binary("off")},
			want:       []string{a},
		},
		"an unstable upstream job will do": {
			candidates: []string{c},
			states:     states{a: endedWith("UNSTABLE")},
			want:       []string{c},
		},
		"a failure far upstream holds back": {
			candidates: []string{c},
			states:     states{a: endedWith("FAILURE")},
		},
		"a source job that was never built holds back": {
			candidates: []string{a},
			states:     states{ft.Source("a"): neverBuilt},
		},
		"a queued upstream job holds back": {
			candidates: []string{c},
			states:     states{a: queued},
		},
		"a disabled upstream job will do": {
			candidates: []string{b},
			states:     states{a: disabled},
			want:       []string{b},
		},
		"but not if the repository lacks its package": {
			candidates: []string{c},
			states:     states{a: disabled},
			opts:       TriggerOptions{IsBuilt: func(*planner.Job) bool { return false }},
		},
		"nor if that is the source package": {
			candidates: []string{a},
			states:     states{ft.Source("a"): disabled},
			opts:       TriggerOptions{IsBuilt: func(*planner.Job) bool { return false }},
		},
		"a disabled import holds back": {
			candidates: []string{a, ft.Source("b")},
			states:     states{"Trel_import-package": disabled},
		},
		"so does an obstacle in the repository": {
			candidates: []string{a, ft.Source("c")},
			opts:       TriggerOptions{Obstacles: map[string]string{a: "waits for the cache"}},
			want:       []string{ft.Source("c")},
		},
		"a job disabled on the controller is not started": {
			candidates: []string{a},
			states:     states{a: disabled},
		},
		"a building job is not started": {
			candidates: []string{a},
			states:     states{a: building},
		},
		"a failed job is retried": {
			candidates: []string{a},
			states:     states{a: endedWith("FAILURE")},
			want:       []string{a},
		},
		"NotFailed leaves out a failed job": {
			candidates: []string{a},
			states:     states{a: endedWith("FAILURE")},
			opts:       TriggerOptions{NotFailed: true},
		},
		"LastResult narrows the candidates": {
			candidates: []string{a, b, c},
			states:     states{b: endedWith("ABORTED")},
			opts:       TriggerOptions{LastResult: "worse_than_unstable"},
			want:       []string{b},
		},
	}

	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			server := newDouble(t, jenkinstest.Options{})
			server.apply(farm, Options{})
			for job := range server.double.Jobs() {
				ft.OK(t, server.double.Edit(job, endedWith("SUCCESS")))
			}
			for job, state := range test.states {
				ft.OK(t, server.double.Edit(job, state))
			}
			server.forgetRequests()

			opts := test.opts
			opts.Candidate = func(job *planner.Job) bool { return slices.Contains(test.candidates, job.Name) }
			trigger, err := PlanTrigger(t.Context(), server.Client, farm.Plan(t), opts)
			ft.OK(t, err)
			if requests := server.double.Requests(); len(requests) != 2 {
				t.Errorf("deciding took %q, want two requests", requests)
			}

			// Each job is asked for once, even if the reply is lost.
			server.failRequests("POST ", jenkinstest.DropReply)
			ft.OK(t, trigger.Run(t.Context()))
			expect(t, server.started(), test.want...)
		})
	}
}
