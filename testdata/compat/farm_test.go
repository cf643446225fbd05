package compat

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// farm is a small farm that works: its controller, its git repositories, its
// package repositories and its cache are served on loopback.
type farm struct {
	index      string
	controller *jenkinstest.Server
	// www is the folder that holds the cache and the package repositories.
	www string
}

func newController(t *testing.T) *jenkinstest.Server {
	server := jenkinstest.New(jenkinstest.Options{})
	t.Cleanup(server.HTTP.Close)
	return server
}

// newFarm returns a farm whose cache the release has built.
func newFarm(t *testing.T) farm {
	f := farm{controller: newController(t), www: t.TempDir()}
	web := httptest.NewServer(http.FileServer(http.Dir(f.www)))
	t.Cleanup(web.Close)

	git := t.TempDir()
	ft.Release(t, git+"/a-release.git", "1.0.0-1", "a")
	ft.Release(t, git+"/b-release.git", "1.0.0-1", "b: a")
	ft.Release(t, git+"/c-release.git", "1.0.0-1", "c: b")

	built := ft.AptIndex("a=1.0.0-1noble")
	indexes := ft.Files{"main/source/Sources": built, "main/binary-amd64/Packages": built}
	ft.OK(t, indexes.WriteTo(f.www+"/building/dists/noble"))
	ft.OK(t, indexes.WriteTo(f.www+"/testing/dists/noble"))

	const lists = "package_blacklist: [c, misspelt]\n"
	const criteria = "sync: {packages: [a], package_count: 1, package_percent: 50, max_regressions: 0}"
	files := ft.Small("a; b: a; c: b", lists+criteria)
	files.Edit("distribution.yaml", "https://git.example.org", ft.ServeGit(t, git, "").URL)
	files.Edit("rosdistro.yaml", "cache.yaml", "'"+web.URL+"/test-cache.yaml.gz'")
	files.Edit("release.yaml", "http://127.0.0.1:1", web.URL)
	files.Edit("index.yaml", "http://127.0.0.1:1", f.controller.URL)
	files.Edit("index.yaml", "rosfarm:", "#") // so that the jobs read the files where they are

	const targets = "targets: {ubuntu: {noble: {amd64: }}}\n"
	files["doc.yaml"] = "type: doc-build\nversion: 2\ndocumentation_type: rosdoc2\nupload_credential_id: upload\n" + targets
	files["ci.yaml"] = "type: ci-build\nversion: 1\nrepository_names: [a]\n" + targets
	files["index.yaml"] += "    doc_builds: {default: doc.yaml}\n    ci_builds: {nightly: ci.yaml}\n"
	files["index.yaml"] += "status_page_repositories: {default: [" + web.URL + "/building, " + web.URL + "/testing]}\n"

	f.index = files.Write(t)
	released.run(t, "cache", "update", f.index, "--out", f.www)
	return f
}

// releasedExample returns the index of a farm that the release's init has written.
func releasedExample(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "demo")
	released.run(t, "init", dir)
	return filepath.Join(dir, "index.yaml")
}
