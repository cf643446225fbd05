package main

import (
	"cmp"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// runJob runs the shell steps of a job on the controller, in a new workspace
// that it returns, until one fails. git and python3 only leave a file of their name there.
func runJob(t *testing.T, server *jenkinstest.Server, name string, parameters ...string) (workspace string, err error) {
	steps := ft.Texts(t, []byte(server.Jobs()[name].Config), "command")
	if len(steps) == 0 {
		t.Fatalf("%s has no shell step", name)
	}

	const standIn = "#!/bin/sh\ntouch \"$WORKSPACE/${0##*/}\"\n"
	workspace = t.TempDir()
	ft.OK(t, ft.Files{"bin/git": standIn, "bin/python3": standIn}.WriteTo(workspace))
	env := slices.Concat(os.Environ(), parameters, []string{
		"WORKSPACE=" + workspace,
		"PATH=" + workspace + "/bin:" + os.Getenv("PATH"),
	})

	for _, step := range steps {
		cmd := exec.Command("sh", "-xe", "-c", step)
		cmd.Dir = workspace
		cmd.Env = env
		out, err := cmd.CombinedOutput()
		t.Logf("%s", out)
		if err != nil {
			return workspace, err
		}
	}
	return workspace, nil
}

// ranAgentScript reports whether a job that runJob ran came as far as ros_buildfarm's script.
func ranAgentScript(workspace string) bool {
	_, err := os.Stat(filepath.Join(workspace, "python3"))
	return err == nil
}

// finishBuilds lets every queued job succeed, and returns their sorted names.
func finishBuilds(t *testing.T, server *jenkinstest.Server) []string {
	succeed := func(job *jenkinstest.Job) {
		job.Queued = false
		job.Builds++
		job.Result = "SUCCESS"
	}

	var names []string
	for name, job := range server.Jobs() {
		if job.Queued {
			names = append(names, name)
			ft.OK(t, server.Edit(name, succeed))
		}
	}
	slices.Sort(names)
	return names
}

func expectBuilds(t *testing.T, server *jenkinstest.Server, want ...string) {
	t.Helper()
	if got := finishBuilds(t, server); !slices.Equal(got, want) {
		t.Errorf("started %q, want %q", got, want)
	}
}

func serveFolder(t *testing.T, dir string) string {
	server := httptest.NewServer(http.FileServer(http.Dir(dir)))
	t.Cleanup(server.Close)
	return server.URL
}

// runnable points a Small farm at a controller and a repository host, and lets its jobs read it where it is.
func runnable(files ft.Files, server *jenkinstest.Server, repositories string) ft.Files {
	const placeholder = "http://127.0.0.1:1"
	return files.
		Edit("index.yaml", placeholder, server.URL).
		Edit("index.yaml", "rosfarm:", "#").
		Edit("release.yaml", placeholder, repositories)
}

// stagedFarm is the packages a and b, where b depends on a, on a controller and
// with two stages. Building is empty, and testing has not been made yet.
type stagedFarm struct {
	index  string
	server *jenkinstest.Server
	// building and testing are the stages' folders, and url is where both are served.
	building, testing, url string
}

func newStagedFarm(t *testing.T, criteria string) stagedFarm {
	dir := t.TempDir()
	farm := stagedFarm{
		server:   newServer(t),
		building: dir + "/building",
		testing:  dir + "/testing",
		url:      serveFolder(t, dir),
	}
	ft.Reprepro(t, farm.building)

	files := runnable(ft.Small("a; b: a", "sync: "+criteria), farm.server, farm.url)
	stages := farm.url + "/building, " + farm.url + "/testing"
	files["index.yaml"] += "status_page_repositories: {default: [" + stages + "]}\n"
	farm.index = files.Write(t)
	rosfarm(t, 0, "apply", farm.index)
	return farm
}

func TestTriggerStartsSourcesThenBinaries(t *testing.T) {
	farm := newStagedFarm(t, "{}")

	dryRun := rosfarm(t, 0, "trigger", farm.index, "--missing-only", "--dry-run", "-v")
	ft.Contains(t, dryRun, "start "+ft.Source("a"), "skip "+ft.Binary("b")+": waits for")
	expectBuilds(t, farm.server)

	_, err := runJob(t, farm.server, "Trel_trigger-jobs", "args=--missing-only --source-only")
	ft.OK(t, err)
	expectBuilds(t, farm.server, ft.Source("a"), ft.Source("b"))

	rosfarm(t, 0, "trigger", farm.index, "--last-result", "not_built")
	expectBuilds(t, farm.server, ft.Binary("a"))
}

func TestTriggerStartsOnlyWhatCanSucceed(t *testing.T) {
	const (
		current = "a=1.0.0-1noble.20260101.101010 b=1.0.0-1noble.20260102.101010"
		onlyA   = "a=1.0.0-1noble"
	)
	for name, c := range map[string]struct {
		paused, binaries, sources string
		// failed names the jobs whose last build failed.
		failed []string
		// args follow the index, and are --missing-only by default.
		args     string
		exit     int
		started  []string
		mentions string
	}{
		"a paused dependency":          {paused: ft.Binary("a"), sources: current, mentions: "is paused: frozen"},
		"a paused dependency is built": {paused: ft.Binary("a"), sources: current, binaries: onlyA, started: []string{ft.Binary("b")}},
		"a paused source job":          {paused: ft.Source("b"), sources: onlyA, binaries: onlyA, mentions: "is paused: frozen"},
		"a paused source job is built": {paused: ft.Source("b"), sources: current, binaries: onlyA, started: []string{ft.Binary("b")}},
		"a paused import":              {paused: "*import-package", mentions: "import-package, which is paused"},
		"a pause without missing-only": {paused: "*a__ubuntu*", args: "--last-result=stable", started: []string{ft.Source("b")}},
		"a rebuild of a dependency": {
			sources: current, binaries: "a=1.0.0-1noble.20260103.101010 b=1.0.0-1noble.20260102.101010",
			started: []string{ft.Binary("b")},
		},
		"a new target": {
			args: "--missing-only --target=ubuntu:noble:arm64", sources: current, binaries: onlyA,
			exit: 1, started: []string{ft.Binary("b")}, mentions: "binary-arm64",
		},
		"a retry on a new target": {
			args: "--last-result=failure --target=ubuntu:noble:arm64", sources: current, binaries: onlyA,
			failed:   []string{ft.Binary("a"), "Tbin_uNv8__a__ubuntu_noble_arm64__binary"},
			started:  []string{ft.Binary("a")},
			mentions: "waits for building to have an index for ubuntu:noble:arm64",
		},
	} {
		t.Run(name, func(t *testing.T) {
			server := newServer(t)
			indexes := ft.Files{
				"building/dists/noble/main/binary-amd64/Packages": ft.AptIndex(c.binaries),
				"building/dists/noble/main/source/Sources":        ft.AptIndex(c.sources),
			}
			files := ft.Small("a; b: a", "targets: {ubuntu: {noble: {amd64: , arm64: }}}")
			runnable(files, server, "file://"+filepath.Dir(indexes.Write(t)))
			rosfarm(t, 0, "apply", files.Write(t))
			for job := range server.Jobs() {
				ft.OK(t, server.Edit(job, func(job *jenkinstest.Job) { job.Queued = true }))
			}
			finishBuilds(t, server)
			for _, job := range c.failed {
				ft.OK(t, server.Edit(job, func(job *jenkinstest.Job) { job.Result = "FAILURE" }))
			}

			// The pause holds although it has not been applied.
			files["index.yaml"] += "rosfarm: {paused: {'" + cmp.Or(c.paused, "dashboard") + "': frozen}}\n"
			args := []string{"trigger", files.Write(t), "-v", "--target=ubuntu:noble:amd64"}
			args = append(args, strings.Fields(cmp.Or(c.args, "--missing-only"))...)
			ft.Contains(t, rosfarm(t, c.exit, args...), c.mentions)
			expectBuilds(t, server, c.started...)
		})
	}
}

func TestSyncWaitsForItsCriteria(t *testing.T) {
	const syncJob = "Trel_sync-packages-to-testing_noble_amd64"
	farm := newStagedFarm(t, "{packages: [b], package_percent: 100, max_regressions: 0}")
	ft.Reprepro(t, farm.testing)

	// With nothing built, the sync job stops before it syncs.
	verdict := rosfarm(t, 2, "sync", "check", farm.index)
	ft.Contains(t, verdict, "NOT MET  packages: 0 of 1 present; lacking b (blocked)", "a (blocks 1)")
	ft.Contains(t, rosfarm(t, 0, "why", farm.index, "b", "--stages"), "stuck before building", "blocked by a")
	workspace, err := runJob(t, farm.server, syncJob)
	if err == nil || ranAgentScript(workspace) {
		t.Errorf("the sync job went on with unmet criteria, and ended with %v", err)
	}

	ft.IncludeDeb(t, farm.building, "ros-test-a", "1.0.0-1noble.20260101.101010")
	rosfarm(t, 2, "sync", "check", farm.index)

	// An old version of b is enough.
	ft.IncludeDeb(t, farm.building, "ros-test-b", "0.9.0-1noble.20260101.101010")
	ft.Contains(t, rosfarm(t, 0, "sync", "check", farm.index), "ready to sync", "1 outdated: b")
	workspace, err = runJob(t, farm.server, syncJob)
	if err != nil || !ranAgentScript(workspace) {
		t.Errorf("the sync job did not sync, and ended with %v", err)
	}

	unreadable := rosfarm(t, 1, "sync", "check", farm.index, "--repository-url", farm.url+"/nowhere")
	ft.Contains(t, unreadable, "no such index")
}

func TestStatusOfStages(t *testing.T) {
	farm := newStagedFarm(t, "{max_regressions: 0}")
	ft.IncludeDeb(t, farm.building, "ros-test-a", "1.0.0-1noble.20260101.101010")
	ft.IncludeDeb(t, farm.building, "ros-test-b", "0.9.0-1noble.20260101.101010")

	// Before testing exists, only max_regressions cannot do without it.
	status := rosfarm(t, 0, "status", farm.index)
	ft.Contains(t, status, "testing has no index for ubuntu:noble:amd64", "b        1.0.0-1  0.9.0-1   outdated")
	ft.Contains(t, rosfarm(t, 0, "why", farm.index, ft.Binary("a"), "--stages"), "stuck before testing")
	ft.Contains(t, rosfarm(t, 1, "sync", "check", farm.index), "no such index")

	ft.Reprepro(t, farm.testing)
	problems := rosfarm(t, 0, "status", farm.index, "--problems")
	ft.Contains(t, problems, "1 current, 1 outdated", "b        1.0.0-1  0.9.0-1   -        outdated")
	if strings.Contains(problems, "\n  a ") {
		t.Errorf("a current package is among the problems:\n%s", problems)
	}

	workspace, err := runJob(t, farm.server, "Trel_repos-status-page")
	ft.OK(t, err)
	published, err := os.ReadFile(workspace + "/status_page/test_default.json")
	ft.OK(t, err)
	ft.Contains(t, string(published), `"state": "outdated"`)

	workspace, err = runJob(t, farm.server, "Trel_release-status-page")
	ft.OK(t, err)
	published, err = os.ReadFile(workspace + "/status_page/yaml/ros_test_default.yaml")
	ft.OK(t, err)
	ft.Contains(t, string(published), "amd64:\n          build: \"0.9.0-1noble.20260101.101010\"\n")
}
