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
	git := t.TempDir()
	for _, pkg := range []string{"a", "b", "c"} {
		ft.Release(t, git+"/"+pkg+"-release.git", "1.0.0-1", pkg)
	}

	server := newServer(t)
	www := t.TempDir()
	url := serveFolder(t, www)
	files := runnable(ft.Small("a; b; c", ""), server, url)
	files.Edit("distribution.yaml", "https://git.example.org", ft.ServeGit(t, git, "").URL)
	files.Edit("rosdistro.yaml", "cache.yaml", "'"+url+"/test-cache.yaml.gz'")
	index := files.Write(t)

	// runCacheJob also plays the upload step, and reports whether the reconfigure job would be started.
	runCacheJob := func() bool {
		workspace := ft.Must(runJob(t, server, "test_rosdistro-cache"))(t)
		if _, err := os.Stat(workspace + "/cache/changed"); err != nil {
			return false
		}
		ft.OK(t, os.Rename(workspace+"/cache/test-cache.yaml.gz", www+"/test-cache.yaml.gz"))
		return true
	}

	// The management jobs fill the controller.
	rosfarm(t, 0, "apply", index, "--kind", "manage")
	rosfarm(t, 2, "cache", "check", index)
	if !runCacheJob() {
		t.Fatal("the cache job did not report the new cache")
	}
	if runCacheJob() {
		t.Fatal("the cache job reported the same change twice")
	}
	ft.Must(runJob(t, server, "test_reconfigure-jobs", "dry_run=false"))(t)
	ft.Contains(t, rosfarm(t, 0, "apply", index, "--dry-run", "--detailed-exitcode"), "no changes")

	// A release of b, which now needs a, reaches the cache.
	ft.Release(t, git+"/b-release.git", "1.1.0-1", "b: a")
	files.Edit("distribution.yaml", "b-release.git', version: 1.0.0-1", "b-release.git', version: 1.1.0-1")
	ft.OK(t, files.WriteTo(filepath.Dir(index)))
	ft.Contains(t, rosfarm(t, 2, "cache", "check", index), "b: it has 1.0.0-1")

	update := rosfarm(t, 0, "cache", "update", index, "--out", www)
	ft.Contains(t, update, "updated package b 1.0.0-1 -> 1.1.0-1", "1 repository fetched")
	again := rosfarm(t, 0, "cache", "update", index, "--out", www, "--format", "json")
	ft.Contains(t, again, `"changed": false`)
	rosfarm(t, 0, "cache", "check", index)

	// It changes one job.
	server.Requests() // forgets the earlier ones
	rosfarm(t, 0, "apply", index)
	sent := strings.Join(server.Requests(), "\n")
	if strings.Count(sent, "POST") != 1 || !strings.Contains(sent, "POST /job/"+ft.Binary("b")) {
		t.Errorf("the release took:\n%s", sent)
	}

	// It starts one build.
	built := ft.AptIndex("a=1.0.0-1noble b=1.0.0-1noble c=1.0.0-1noble")
	indexes := ft.Files{"main/source/Sources": built, "main/binary-amd64/Packages": built}
	ft.OK(t, indexes.WriteTo(www+"/building/dists/noble"))
	rosfarm(t, 0, "trigger", index, "--missing-only")
	expectBuilds(t, server, ft.Source("b"))
}
