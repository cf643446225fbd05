package jenkins

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestTrigger(t *testing.T) {
	farm := ft.Small("a; b: a; c: b; off", "package_blacklist: [off]")
	a, b, c := ft.Binary("a"), ft.Binary("b"), ft.Binary("c")
	result := func(r string) func(*jenkinstest.Job) { return func(j *jenkinstest.Job) { j.Result = r } }
	for name, test := range map[string]struct {
		candidates, want []string
		job              string
		state            func(*jenkinstest.Job)
		opts             TriggerOptions
	}{
		"only the top candidate":     {candidates: []string{a, c, ft.Binary("off")}, want: []string{a}},
		"unstable upstream will do":  {candidates: []string{c}, job: a, state: result("UNSTABLE"), want: []string{c}},
		"failed upstream, far up":    {candidates: []string{c}, job: a, state: result("FAILURE")},
		"source job never built":     {candidates: []string{a}, job: ft.Source("a"), state: func(j *jenkinstest.Job) { j.Builds = 0 }},
		"upstream queued":            {candidates: []string{c}, job: a, state: func(j *jenkinstest.Job) { j.Queued = true }},
		"disabled upstream is fine":  {candidates: []string{b}, job: a, state: func(j *jenkinstest.Job) { j.Disabled = true }, want: []string{b}},
		"disabled on the controller": {candidates: []string{a}, job: a, state: func(j *jenkinstest.Job) { j.Disabled = true }},
		"building":                   {candidates: []string{a}, job: a, state: func(j *jenkinstest.Job) { j.Building = true }},
		"failed is retried":          {candidates: []string{a}, job: a, state: result("FAILURE"), want: []string{a}},
		"unless told not to":         {candidates: []string{a}, job: a, state: result("FAILURE"), opts: TriggerOptions{NotFailed: true}},
		"by last result":             {candidates: []string{a, b, c}, job: b, state: result("ABORTED"), opts: TriggerOptions{LastResult: "worse_than_unstable"}, want: []string{b}},
	} {
		t.Run(name, func(t *testing.T) {
			server := newDouble(t, jenkinstest.Options{})
			server.apply(farm, Options{})
			for name := range server.double.Jobs() {
				ft.OK(t, server.double.Edit(name, func(j *jenkinstest.Job) { j.Builds, j.Result = 1, "SUCCESS" }))
			}
			if test.state != nil {
				ft.OK(t, server.double.Edit(test.job, test.state))
			}
			server.double.Requests()
			test.opts.Candidate = func(j *planner.Job) bool { return slices.Contains(test.candidates, j.Name) }
			trigger := ft.Must(PlanTrigger(t.Context(), server.Client, farm.Plan(t), test.opts))(t)
			if requests := server.double.Requests(); len(requests) != 2 {
				t.Errorf("deciding took %q", requests)
			}
			server.double.SetFaults(func(r *http.Request) jenkinstest.Fault {
				return map[bool]jenkinstest.Fault{true: jenkinstest.DropReply}[r.Method == http.MethodPost]
			})
			ft.OK(t, trigger.Run(t.Context()))
			var started []string
			for _, request := range writes(server.double.Requests()) {
				started = append(started, strings.Split(request, "/")[2])
			}
			expect(t, started, test.want...)
		})
	}
}
