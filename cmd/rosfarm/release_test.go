package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// TestAReleaseGoesThrough starts from an empty controller and no cache, and lets the generated jobs do the work.
func TestAReleaseGoesThrough(t *testing.T) {
	server, git, www := newServer(t), t.TempDir(), t.TempDir()
	for _, pkg := range []string{"a", "b", "c"} {
		ft.Release(t, git+"/"+pkg+"-release.git", "1.0.0-1", pkg)
	}
	url := serveFolder(t, www)
	files := runnable(ft.Small("a; b; c", ""), server, url).Edit("distribution.yaml", "https://git.example.org", ft.ServeGit(t, git, "").URL).
		Edit("rosdistro.yaml", "cache.yaml", "'"+url+"/test-cache.yaml.gz'")
	index := files.Write(t)
	// runCacheJob also plays the upload step, and reports whether the reconfigure job would be started.
	runCacheJob := func() bool {
		out := ft.Must(runJob(t, server, "test_rosdistro-cache"))(t) + "/cache/"
		if _, err := os.Stat(out + "changed"); err != nil {
			return false
		}
		ft.OK(t, os.Rename(out+"test-cache.yaml.gz", www+"/test-cache.yaml.gz"))
		return true
	}

	rosfarm(t, 0, "apply", index, "--kind", "manage")
	rosfarm(t, 2, "cache", "check", index)
	if !runCacheJob() || runCacheJob() {
		t.Fatal("the cache job must report a change once")
	}
	ft.Must(runJob(t, server, "test_reconfigure-jobs", "dry_run=false"))(t)
	ft.Contains(t, rosfarm(t, 0, "apply", index, "--dry-run", "--detailed-exitcode"), "no changes")

	ft.Release(t, git+"/b-release.git", "1.1.0-1", "b: a")
	ft.OK(t, files.Edit("distribution.yaml", "b-release.git', version: 1.0.0-1", "b-release.git', version: 1.1.0-1").WriteTo(filepath.Dir(index)))
	ft.Contains(t, rosfarm(t, 2, "cache", "check", index), "b: it has 1.0.0-1")
	ft.Contains(t, rosfarm(t, 0, "cache", "update", index, "--out", www), "updated package b 1.0.0-1 -> 1.1.0-1", "1 repository fetched")
	ft.Contains(t, rosfarm(t, 0, "cache", "update", index, "--out", www, "--format", "json"), `"changed": false`)
	rosfarm(t, 0, "cache", "check", index)

	server.Requests()
	rosfarm(t, 0, "apply", index)
	if sent := strings.Join(server.Requests(), "\n"); strings.Count(sent, "POST") != 1 || !strings.Contains(sent, "POST /job/"+ft.Binary("b")) {
		t.Errorf("the release took:\n%s", sent)
	}

	built := ft.AptIndex("a=1.0.0-1noble b=1.0.0-1noble c=1.0.0-1noble")
	ft.OK(t, ft.Files{"main/source/Sources": built, "main/binary-amd64/Packages": built}.WriteTo(www+"/building/dists/noble"))
	rosfarm(t, 0, "trigger", index, "--missing-only")
	expectBuilds(t, server, ft.Source("b"))
}
