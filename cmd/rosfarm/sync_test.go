package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// runJob runs the shell steps of a job on the controller, in a new workspace
// that it returns, until one fails. git and python3 only leave a file of their name there.
func runJob(t *testing.T, server *jenkinstest.Server, name string, parameters ...string) (workspace string, err error) {
	const standIn = "#!/bin/sh\ntouch \"$WORKSPACE/${0##*/}\"\n"
	workspace = filepath.Dir(ft.Files{"bin/git": standIn, "bin/python3": standIn}.Write(t))
	steps := ft.Texts(t, []byte(server.Jobs()[name].Config), "command")
	if len(steps) == 0 {
		t.Fatalf("%s has no shell step", name)
	}
	for _, step := range steps {
		cmd := exec.Command("sh", "-xe", "-c", step)
		cmd.Dir, cmd.Env = workspace, slices.Concat(os.Environ(), parameters, []string{"WORKSPACE=" + workspace, "PATH=" + workspace + "/bin:" + os.Getenv("PATH")})
		out, err := cmd.CombinedOutput()
		if t.Logf("%s", out); err != nil {
			return workspace, err
		}
	}
	return workspace, nil
}

// finishBuilds lets every queued job succeed, and returns their sorted names.
func finishBuilds(t *testing.T, server *jenkinstest.Server) []string {
	var names []string
	for name, job := range server.Jobs() {
		if job.Queued {
			names = append(names, name)
			ft.OK(t, server.Edit(name, func(j *jenkinstest.Job) { j.Queued, j.Builds, j.Result = false, j.Builds+1, "SUCCESS" }))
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
	return files.Edit("index.yaml", "http://127.0.0.1:1", server.URL).Edit("index.yaml", "rosfarm:", "#").Edit("release.yaml", "http://127.0.0.1:1", repositories)
}

func TestFromApplyToSync(t *testing.T) {
	server, repositories := newServer(t), t.TempDir()
	building, url := repositories+"/building", serveFolder(t, repositories)
	ft.Reprepro(t, building)
	ft.Reprepro(t, repositories+"/testing")
	files := runnable(ft.Small("a; b: a", "sync: {packages: [b], package_percent: 100, max_regressions: 0}"), server, url)
	files["index.yaml"] += "status_page_repositories: {default: [" + url + "/building, " + url + "/testing]}\n"
	index := files.Write(t)
	const syncJob = "Trel_sync-packages-to-testing_noble_amd64"

	rosfarm(t, 0, "apply", index)
	ft.Contains(t, rosfarm(t, 0, "trigger", index, "--missing-only", "--dry-run", "-v"), "start "+ft.Source("a"), "skip "+ft.Binary("b")+": waits for")
	expectBuilds(t, server)
	ft.Must(runJob(t, server, "Trel_trigger-jobs", "args=--missing-only --source-only"))(t)
	expectBuilds(t, server, ft.Source("a"), ft.Source("b"))
	rosfarm(t, 0, "trigger", index, "--last-result", "not_built")
	expectBuilds(t, server, ft.Binary("a"))

	ft.Contains(t, rosfarm(t, 2, "sync", "check", index), "NOT MET  packages: 0 of 1 present; lacking b (blocked)", "a (blocks 1)")
	ft.Contains(t, rosfarm(t, 0, "why", index, "b", "--stages"), "stuck before building", "blocked by a")
	workspace, err := runJob(t, server, syncJob)
	if _, synced := os.Stat(workspace + "/python3"); err == nil || synced == nil {
		t.Errorf("with unmet criteria the sync job gives %v", err)
	}

	ft.IncludeDeb(t, building, "ros-test-a", "1.0.0-1noble.20260101.101010")
	rosfarm(t, 2, "sync", "check", index)
	ft.IncludeDeb(t, building, "ros-test-b", "0.9.0-1noble.20260101.101010")
	ft.Contains(t, rosfarm(t, 0, "sync", "check", index), "ready to sync", "1 outdated: b")
	ft.Must(os.Stat(ft.Must(runJob(t, server, syncJob))(t) + "/python3"))(t)

	ft.Contains(t, rosfarm(t, 0, "status", index), "1 current, 1 outdated", "b        1.0.0-1  0.9.0-1   -        outdated")
	workspace = ft.Must(runJob(t, server, "Trel_repos-status-page"))(t)
	ft.Contains(t, string(ft.Must(os.ReadFile(workspace+"/status_page/test_default.json"))(t)), `"state": "outdated"`)
	ft.Contains(t, rosfarm(t, 1, "sync", "check", index, "--repository-url", url+"/nowhere"), "no such index")
}
