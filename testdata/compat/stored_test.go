package compat

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestItsCacheIsCurrent(t *testing.T) {
	f := newFarm(t)
	before := ft.Must(os.ReadFile(f.www + "/test-cache.yaml.gz"))(t)

	current.run(t, "cache", "check", f.index)
	update := current.run(t, "cache", "update", f.index, "--out", f.www)

	ft.Contains(t, update, "unchanged; 0 repositories fetched")
	after := ft.Must(os.ReadFile(f.www + "/test-cache.yaml.gz"))(t)
	if string(after) != string(before) {
		t.Error("the cache was rewritten")
	}
}

// applyReport is the part of apply's JSON that shows what was not taken over.
type applyReport struct {
	Controllers []struct {
		Changes []struct{ Action, Name, Reason string }
		Left    []struct{ Name, Reason string }
	}
}

func TestItsControllerIsTakenOverWhole(t *testing.T) {
	t.Run("example", func(t *testing.T) { checkTakeover(t, releasedExample(t)) })
	t.Run("every type of job", func(t *testing.T) { checkTakeover(t, releasedFullFarm(t)) })
}

func checkTakeover(t *testing.T, index string) {
	const history = 7
	server := newController(t)
	released.run(t, "apply", index, "--jenkins-url", server.URL)
	before := server.Jobs()
	for name := range before {
		ft.OK(t, server.Edit(name, func(job *jenkinstest.Job) { job.Builds = history }))
	}

	out := current.run(t, "apply", index, "--jenkins-url", server.URL, "--prune", "--format", "json")

	var report applyReport
	ft.OK(t, json.Unmarshal([]byte(out), &report))
	for _, left := range report.Controllers[0].Left {
		t.Errorf("%s was left: %s", left.Name, left.Reason)
	}
	for _, change := range report.Controllers[0].Changes {
		if change.Action != "create" && change.Action != "update" {
			t.Errorf("%s %s: %s", change.Action, change.Name, change.Reason)
		}
	}

	after := server.Jobs()
	for name, job := range before {
		if after[name].Builds != history {
			t.Errorf("%s has lost its history", name)
		}
		if after[name].Disabled != job.Disabled {
			t.Errorf("%s: disabled went from %v to %v", name, job.Disabled, after[name].Disabled)
		}
	}

	again := current.try(t, "apply", index, "--jenkins-url", server.URL, "--dry-run", "--verify", "--detailed-exitcode")
	if again.code != 0 || !strings.Contains(again.stdout, "no changes") {
		t.Errorf("the controller is not in step afterwards:\n%s%s", again.stdout, again.stderr)
	}
}
