package jenkins_test

import (
	"maps"
	"strings"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestDurationsComeFromEachJobsOwnController(t *testing.T) {
	first := jenkinstest.New(jenkinstest.Options{})
	defer first.HTTP.Close()
	second := jenkinstest.New(jenkinstest.Options{})
	defer second.HTTP.Close()
	plan := ft.OnTwoControllers("lib", first.URL, second.URL).Plan(t)
	took := map[string]time.Duration{first.URL: 1500 * time.Millisecond, second.URL: time.Hour}

	// Both controllers have every job, and only the binary jobs have ever succeeded.
	want := map[string]time.Duration{}
	for _, job := range plan.Jobs {
		for _, server := range []*jenkinstest.Server{first, second} {
			ft.OK(t, server.Edit(strings.ToUpper(job.Name), func(j *jenkinstest.Job) {
				if job.Type == planner.BinaryJob {
					j.SuccessTook = took[server.URL]
					want[job.Name] = took[job.Controllers[0]]
				}
			}))
		}
	}

	got := ft.Must(jenkins.Durations(t.Context(), plan, jenkins.Connection{}))(t)
	if len(got) != 2 || !maps.Equal(got, want) {
		t.Errorf("the durations are %v, want %v", got, want)
	}
	if requests := append(first.Requests(), second.Requests()...); len(requests) != 2 {
		t.Errorf("want one request to each controller, not %v", requests)
	}
}
