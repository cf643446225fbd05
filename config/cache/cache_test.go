package cache_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const worldIndex = `type: index
version: 3
distributions:
  test:
    distribution: [distribution.yaml]
    distribution_cache: test-cache.yaml.gz
`

// worldDistribution takes the repositories' base URL, and the versions of solo and pair.
const worldDistribution = `type: distribution
version: 2
release_platforms: {rhel: ['9']}
repositories:
  pair:
    release:
      url: '%[1]s/pair'
      version: %[3]s
      tags: {release: 'release/test/{package}/{version}'}
      packages: [left, right]
  solo:
    release:
      url: '%[1]s/solo'
      version: %[2]s
      tags: {release: 'release/test/{package}/{version}'}
    source: {type: git, url: u, version: 'on', test_commits: no}
  withdrawn:
    release: {url: nowhere}
`

// world is a rosdistro index beside its cache, with the repositories "solo" and "pair".
type world struct {
	t *testing.T
	// dir holds the index and the cache, and git the repositories.
	dir string
	git string
	// baseURL is where the distribution finds the repositories.
	baseURL string
}

// newWorld releases solo as 1.0.0-1 and pair as 1.10.0-1.
func newWorld(t *testing.T) *world {
	w := &world{t: t, dir: t.TempDir(), git: t.TempDir()}
	w.baseURL = "file://" + w.git
	ft.Release(t, w.git+"/solo", "1.0.0-1", "solo")
	ft.Release(t, w.git+"/pair", "1.10.0-1", "left: solo", "right: left")
	return w
}

// writeAndLoad writes an index.yaml and its files to dir, and returns its only distribution.
func writeAndLoad(t *testing.T, dir string, files ft.Files) *config.Distribution {
	t.Helper()
	ft.OK(t, files.WriteTo(dir))
	options := config.Options{AnyFile: true, SkipCaches: true, KeepSources: true}
	farm := ft.Must(config.Load(t.Context(), dir+"/index.yaml", options))(t)
	return farm.Distributions[0]
}

func (w *world) files(soloVersion, pairVersion string) ft.Files {
	return ft.Files{
		"index.yaml":        worldIndex,
		"distribution.yaml": fmt.Sprintf(worldDistribution, w.baseURL, soloVersion, pairVersion),
	}
}

func (w *world) distribution(soloVersion, pairVersion string) *config.Distribution {
	return writeAndLoad(w.t, w.dir, w.files(soloVersion, pairVersion))
}

func (w *world) update(d *config.Distribution, opts cache.Options) *cache.Report {
	w.t.Helper()
	return ft.Must(cache.Update(w.t.Context(), d, w.dir, opts))(w.t)
}

func (w *world) cacheFile() []byte {
	return ft.Must(os.ReadFile(w.dir + "/test-cache.yaml.gz"))(w.t)
}

func (w *world) staleReasons(d *config.Distribution) []string {
	return ft.Must(cache.Check(w.t.Context(), d, ""))(w.t).Reasons
}

func assertEqual[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestIncrementalUpdate(t *testing.T) {
	w := newWorld(t)
	ft.Release(t, w.git+"/solo", "2.0.0-1", "solo")
	t.Setenv("PATH", "") // no git binary

	d := w.distribution("1.0.0-1", "1.10.0-1")
	assertEqual(t, "before the first build", w.staleReasons(d), []string{"there is no such file"})
	assertEqual(t, "packages of a clean build", len(w.update(d, cache.Options{}).Packages), 3)
	assertEqual(t, "after the first build", w.staleReasons(d), []string{})

	report := w.update(d, cache.Options{})
	assertEqual(t, "with nothing changed", report.Text(false),
		report.File+": unchanged; 0 repositories fetched, 0 packages failed.\n")

	d = w.distribution("2.0.0-1", "1.10.0-1")
	ft.Contains(t, w.staleReasons(d), "solo: it has 1.0.0-1, the distribution 2.0.0-1")
	report = w.update(d, cache.Options{})
	assertEqual(t, "after a release", report.Text(false),
		"updated repository solo 1.0.0-1 -> 2.0.0-1\n"+
			"updated package solo 1.0.0-1 -> 2.0.0-1\n"+
			report.File+": changed; 1 repository fetched, 0 packages failed.\n")

	incremental := w.cacheFile()
	w.update(d, cache.Options{Clean: true})
	if !bytes.Equal(incremental, w.cacheFile()) {
		t.Error("an update differs from a clean build")
	}
}

func TestOneFetchPerChangedRepository(t *testing.T) {
	w := newWorld(t)
	ft.Release(t, w.git+"/solo", "2.0.0-1", "solo")
	server := ft.ServeGit(t, w.git, "")
	w.baseURL = server.URL
	t.Setenv("PATH", "") // no git binary

	d := w.distribution("1.0.0-1", "1.10.0-1")
	w.update(d, cache.Options{})
	assertEqual(t, "fetches of a clean build", server.Fetches.Swap(0), 2)

	server.Requests.Store(0)
	w.update(d, cache.Options{})
	assertEqual(t, "requests with nothing changed", server.Requests.Load(), 0)

	w.update(w.distribution("2.0.0-1", "1.10.0-1"), cache.Options{})
	assertEqual(t, "fetches after a release", server.Fetches.Load(), 1)
}

// spoilReleases tags right 2.0.0-1 on the manifest of left, and solo 3.0.0-1 on that of 1.0.0.
func (w *world) spoilReleases() {
	ft.Release(w.t, w.git+"/pair", "2.0.0-1", "left")
	ft.Git(w.t, w.git+"/pair", "tag", "release/test/right/2.0.0-1")
	ft.Git(w.t, w.git+"/solo", "tag", "release/test/solo/3.0.0-1")
}

func TestFailuresLeaveTheCacheAlone(t *testing.T) {
	w := newWorld(t)
	w.update(w.distribution("1.0.0-1", "1.10.0-1"), cache.Options{})
	before := w.cacheFile()
	w.spoilReleases()

	_, err := cache.Update(t.Context(), w.distribution("9.0.0-1", "2.0.0-1"), w.dir, cache.Options{})
	ft.Contains(t, err,
		`solo has no tag, branch or commit "release/test/solo/9.0.0-1"`,
		`distribution.yaml:5:3: `,
		`right: package.xml at release/test/right/2.0.0-1: it names the package "left"`)
	if !bytes.Equal(before, w.cacheFile()) {
		t.Error("a failed update changed the cache")
	}
}

func TestKeepGoing(t *testing.T) {
	w := newWorld(t)
	w.update(w.distribution("1.0.0-1", "1.10.0-1"), cache.Options{})
	w.spoilReleases()
	d := w.distribution("3.0.0-1", "2.0.0-1")

	for _, isFirstRun := range []bool{true, false} {
		report, err := cache.Update(t.Context(), d, w.dir, cache.Options{KeepGoing: true})
		ft.Contains(t, err, `it has version "1.0.0", but the distribution has 3.0.0-1`)
		assertEqual(t, "written", report.Written, true)
		assertEqual(t, "changed", report.Changed, isFirstRun)
		assertEqual(t, "stale", w.staleReasons(d), []string{
			"right: its manifest is missing",
			"solo: it has 1.0.0-1, the distribution 3.0.0-1",
		})
	}
}

func TestDamagedCacheIsRebuilt(t *testing.T) {
	w := newWorld(t)
	d := w.distribution("1.0.0-1", "1.10.0-1")
	report := w.update(d, cache.Options{})
	whole := w.cacheFile()
	ft.OK(t, os.WriteFile(report.File, whole[:50], 0o644))

	ft.Contains(t, w.update(d, cache.Options{}).Warnings, "cut off")
	assertEqual(t, "the new cache", w.cacheFile(), whole)
}

func TestTheFileThatTheIndexReads(t *testing.T) {
	w := newWorld(t)
	for name, wantStart := range map[string]string{"other.yaml": "distribution_file:", "other.yaml.gz": "\x1f\x8b"} {
		files := w.files("1.0.0-1", "1.10.0-1").Edit("index.yaml", "test-cache.yaml.gz", name)
		d := writeAndLoad(t, w.dir, files)
		named := filepath.Join(w.dir, name)

		elsewhere := ft.Must(cache.Update(t.Context(), d, t.TempDir(), cache.Options{}))(t)
		ft.Contains(t, elsewhere.Warnings, "the index reads "+named, "--out "+w.dir)
		ft.Contains(t, w.staleReasons(d), "no such file")

		report := w.update(d, cache.Options{})
		assertEqual(t, "warnings", report.Warnings, nil)
		assertEqual(t, "the index's file", report.IndexFile, named)
		assertEqual(t, "stale", w.staleReasons(d), []string{})
		ft.Contains(t, string(ft.Must(os.ReadFile(named))(t)), wantStart)
	}
}

// pythonWrites builds python.yaml with rosdistro, and adds source manifests.
const pythonWrites = `
import os, yaml, rosdistro
from rosdistro.distribution_cache_generator import generate_distribution_cache

index = rosdistro.get_index("file://" + os.path.abspath("index.yaml"))
data = generate_distribution_cache(index, "test", ignore_local=True, preclean=True).get_data()
data["source_repo_package_xmls"] = {"solo": {"_ref": "1234", "solo": ["src", "<package/>"]}}
yaml.safe_dump(data, open("python.yaml", "w"))
`

// pythonReads prints what rosdistro finds in the published cache.
const pythonReads = `
import os, rosdistro
from catkin_pkg.package import parse_package_string

index = rosdistro.get_index("file://" + os.path.abspath("index.yaml"))
cache = rosdistro.get_distribution_cache(index, "test")
source = cache.distribution_file.repositories["solo"].source_repository
right = rosdistro.get_cached_distribution(index, "test").get_release_package_xml("right")

print("packages:", sorted(cache.release_package_xmls))
print("platforms:", cache.distribution_file.release_platforms)
print("source:", source.version, source.test_commits)
print("source ref:", cache.source_repo_package_xmls["solo"].ref().upper())
print("right needs:", parse_package_string(right).build_depends[0].name)
`

func TestWithPythonRosdistro(t *testing.T) {
	ft.NeedPython(t, "rosdistro, catkin_pkg")
	w := newWorld(t)
	d := w.distribution("1.0.0-1", "1.10.0-1")
	ft.Run(t, w.dir, ft.Python, "-c", pythonWrites)

	report := w.update(d, cache.Options{From: filepath.Join(w.dir, "python.yaml")})
	if report.Fetched > 0 || report.Changed {
		t.Errorf("Python's cache is not taken as it is: %+v", report)
	}
	ft.Contains(t, ft.Run(t, w.dir, ft.Python, "-c", pythonReads),
		"packages: ['left', 'right', 'solo']",
		"platforms: {'rhel': ['9']}",
		"source: on False",
		"source ref: 1234",
		"right needs: left")
}

// The file is as the first release wrote it. Users keep such files, so every release must find it current.
func TestReleasedCacheStillOpens(t *testing.T) {
	// It is the cache of the example farm, in which rover then had another address.
	const distribution = "rosdistro/kinglet/distribution.yaml"
	dir := t.TempDir()
	ft.OK(t, os.CopyFS(dir, os.DirFS(ft.Path("config/example/farm"))))
	files := ft.Files{distribution: string(ft.Must(os.ReadFile(filepath.Join(dir, distribution)))(t))}
	ft.OK(t, files.Edit(distribution, "github.com/example", "git.example.org").WriteTo(dir))
	farm := ft.Must(config.Load(t.Context(), filepath.Join(dir, "index.yaml"), config.Options{KeepSources: true}))(t)

	released := ft.Path("testdata/released/kinglet-cache.yaml")
	status := ft.Must(cache.Check(t.Context(), farm.Distributions[0], released))(t)
	assertEqual(t, "the status", status.Text(false), released+": current\n")
}
