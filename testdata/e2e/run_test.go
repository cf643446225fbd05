package e2e_test

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/local"
	"github.com/rosfarm/rosfarm/testdata/e2e"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// releaseRun is what one "rosfarm run" of releases reported.
type releaseRun struct {
	// jobs are keyed by title, as in "left binary".
	jobs map[string]local.JobReport
	// progress has a line for each job's start and end.
	progress string
}

// runReleases builds into the folder "work", and expects an exit code.
func runReleases(t testing.TB, farm *e2e.Farm, code int, args ...string) releaseRun {
	t.Helper()
	command := []string{"run", farm.Index, "--work", "work", "--pull", "never", "--format", "json"}
	result := farm.Rosfarm(t, append(command, args...)...)
	if result.Code != code {
		t.Fatalf("exit code %d, want %d:\n%s", result.Code, code, result)
	}

	var report struct {
		Jobs []struct {
			local.JobReport
			Target string `json:"target"`
		} `json:"jobs"`
	}
	farmtest.OK(t, json.Unmarshal([]byte(result.Stdout), &report))

	run := releaseRun{
		jobs:     map[string]local.JobReport{},
		progress: result.Stderr,
	}
	for _, job := range report.Jobs {
		run.jobs[job.Title()] = job.JobReport
	}
	return run
}

// expect checks that exactly these jobs have a status.
func (r releaseRun) expect(t *testing.T, status local.Status, titles ...string) {
	t.Helper()
	var got []string
	for title, job := range r.jobs {
		if job.Status == status {
			got = append(got, title)
		}
	}

	slices.Sort(got)
	slices.Sort(titles)
	if !slices.Equal(got, titles) {
		t.Errorf("%s: got %q, want %q", status, got, titles)
	}
}

// logs returns the logs of all jobs that ran.
func (r releaseRun) logs(t *testing.T) string {
	t.Helper()
	var logs strings.Builder
	for _, job := range r.jobs {
		if job.Seconds > 0 {
			logs.Write(farmtest.Must(os.ReadFile(job.Log))(t))
		}
	}
	return logs.String()
}

// overlapped reports whether both jobs started before either ended.
func (r releaseRun) overlapped(first, second string) bool {
	var statuses []string
	for line := range strings.Lines(r.progress) {
		if strings.Contains(line, " "+first+" ") || strings.Contains(line, " "+second+" ") {
			statuses = append(statuses, strings.Fields(line)[0])
		}
	}
	return slices.Equal(statuses, []string{"running", "running", "succeeded", "succeeded"})
}

// Each step needs what the one before it built.
func TestRunBuildsADiamond(t *testing.T) {
	farm := e2e.New(t)
	farm.Add(t, "ros_workspace", "bottom", "left", "right", "top", "broken", "on_broken")

	steps := []struct {
		name string
		test func(*testing.T, *e2e.Farm)
	}{
		{name: "the first run builds a program that works", test: firstRun},
		{name: "a second run starts no container", test: secondRun},
		{name: "a new release rebuilds its dependants, beside a broken package", test: newReleaseBesideABrokenPackage},
	}
	for _, step := range steps {
		if !t.Run(step.name, func(t *testing.T) { step.test(t, farm) }) {
			break
		}
	}
}

func firstRun(t *testing.T, farm *e2e.Farm) {
	run := runReleases(t, farm, 0, "top", "--with-upstream", "--parallel", "2")
	t.Log(run.progress)

	run.expect(t, local.Succeeded,
		"ros_workspace source", "ros_workspace binary", "ros_workspace install",
		"bottom source", "bottom binary", "bottom install",
		"left source", "left binary", "left install",
		"right source", "right binary", "right install",
		"top source", "top binary", "top install",
	)
	e2e.CheckHosts(t, run.logs(t))

	farmtest.Contains(t, farm.InstallAndRun(t, farm.Path("work/apt"), "top", "diamond"),
		"left: built on one, runs on one\nright: built on one, runs on one\n")
}

func secondRun(t *testing.T, farm *e2e.Farm) {
	if calls := farm.DockerCalls(t); len(calls) == 0 {
		t.Fatal("the first run's calls of Docker were not recorded")
	}

	run := runReleases(t, farm, 0, "top", "--with-upstream")
	run.expect(t, local.Unchanged, slices.Collect(maps.Keys(run.jobs))...)
	if len(run.jobs) != 15 {
		t.Errorf("%d jobs, want 15", len(run.jobs))
	}

	for _, call := range farm.DockerCalls(t) {
		if verb, _, _ := strings.Cut(call, " "); slices.Contains([]string{"build", "create", "run"}, verb) {
			t.Errorf("it called docker %s", call)
		}
	}
}

func newReleaseBesideABrokenPackage(t *testing.T, farm *e2e.Farm) {
	farm.Edit(t, "git/bottom.git/bottom.h", `"one"`, `"two"`)
	farm.Release(t, "bottom", "1.0.1")
	farm.UpdateCache(t)

	run := runReleases(t, farm, 1, "top", "on_broken", "--with-upstream", "--keep-going", "--parallel", "3")
	t.Log(run.progress)

	run.expect(t, local.Unchanged,
		"ros_workspace source", "ros_workspace binary", "ros_workspace install",
		"left source", "right source", "top source",
	)
	run.expect(t, local.Succeeded,
		"bottom source", "bottom binary", "bottom install",
		"left binary", "left install",
		"right binary", "right install",
		"top binary", "top install",
		"broken source", "on_broken source",
	)
	run.expect(t, local.Failed, "broken binary")
	run.expect(t, local.Blocked, "broken install", "on_broken binary", "on_broken install")
	e2e.CheckHosts(t, run.logs(t))

	farmtest.Contains(t, run.jobs["broken binary"].Tail, "this package is broken on purpose")
	if !run.overlapped("left binary", "right binary") {
		t.Error("left and right were built one after the other")
	}

	farmtest.Contains(t, farm.InstallAndRun(t, farm.Path("work/apt"), "top", "diamond"),
		"left: built on two, runs on two\nright: built on two, runs on two\n")
}
