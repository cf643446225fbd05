package cache_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rosfarm/rosfarm/config/cache"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// tarDistribution takes the archive's URL and the list of packages.
const tarDistribution = `type: distribution
version: 2
release_platforms: {ubuntu: [noble]}
repositories:
  pair:
    release:
      type: tar
      url: '%s'
      version: 1.0.0-1
      tags: {release: '{package}-{upstream_version}'}
      packages: [%s]
`

// makeArchive returns the path of a release of the packages left and right.
func makeArchive(t *testing.T) string {
	ft.Need(t, "tar")
	dir := t.TempDir()
	ft.OK(t, ft.Files{
		"left-1.0.0/package.xml":  ft.Manifest("left", "1.0.0"),
		"right-1.0.0/package.xml": ft.Manifest("right", "1.0.0", "left"),
	}.WriteTo(dir))
	ft.Run(t, dir, "tar", "--create", "--gzip", "--file=pair.tar.gz", "left-1.0.0", "right-1.0.0")
	return dir + "/pair.tar.gz"
}

func tarFiles(url, packages string) ft.Files {
	return ft.Files{
		"index.yaml":        worldIndex,
		"distribution.yaml": fmt.Sprintf(tarDistribution, url, packages),
	}
}

func TestTarReleaseGivesWhatPythonReads(t *testing.T) {
	ft.NeedPython(t, "rosdistro, catkin_pkg")
	dir := t.TempDir()
	d := writeAndLoad(t, dir, tarFiles("file://"+makeArchive(t), "left, right"))
	report := ft.Must(cache.Update(t.Context(), d, dir, cache.Options{}))(t)
	ft.Contains(t, report.Text(false), "added package left 1.0.0-1", "added package right 1.0.0-1")
	ours := ft.Must(os.ReadFile(report.File))(t)

	const build = `
import os, yaml, rosdistro
from rosdistro.distribution_cache_generator import generate_distribution_cache
index = rosdistro.get_index("file://" + os.path.abspath("index.yaml"))
yaml.safe_dump(generate_distribution_cache(index, "test", preclean=True).get_data(), open("python.yaml", "w"))
`
	ft.Run(t, dir, ft.Python, "-c", build)
	report = ft.Must(cache.Update(t.Context(), d, dir, cache.Options{From: dir + "/python.yaml"}))(t)
	assertEqual(t, "repositories fetched after Python", report.Fetched, 0)
	assertEqual(t, "the cache made from Python's", ft.Must(os.ReadFile(report.File))(t), ours)
}

func TestTokenInReleaseURLIsUsedButNotShown(t *testing.T) {
	archive := makeArchive(t)
	var requests atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		if r.URL.Query().Get("private_token") != "SECRET" {
			http.NotFound(w, r)
			return
		}
		http.ServeFile(w, r, archive)
	}))
	defer server.Close()

	dir := t.TempDir()
	files := tarFiles(server.URL+"/pair.tar.gz?private_token=SECRET", "left, right, absent")
	d := writeAndLoad(t, dir, files.Edit("index.yaml", ".gz", ""))
	report, err := cache.Update(t.Context(), d, dir, cache.Options{KeepGoing: true})
	ft.Contains(t, err, `"absent-1.0.0/package.xml": file does not exist`)
	assertEqual(t, "downloads", requests.Load(), 1)

	written := string(ft.Must(os.ReadFile(report.IndexFile))(t))
	ft.Contains(t, written, "type: tar", "<name>left</name>", "<name>right</name>")
	if shown := fmt.Sprint(report, err, written); strings.Contains(shown, "SECRET") {
		t.Errorf("the token is in %s", shown)
	}
}
