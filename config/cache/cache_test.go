package cache_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// world is a rosdistro index beside its cache, with the repositories "solo" and "pair".
type world struct {
	t                 *testing.T
	dir, git, baseURL string
}

func newWorld(t *testing.T) *world {
	w := &world{t: t, dir: t.TempDir(), git: t.TempDir()}
	w.baseURL = "file://" + w.git
	ft.Release(t, w.git+"/solo", "1.0.0-1", "solo")
	ft.Release(t, w.git+"/pair", "1.10.0-1", "left: solo", "right: left")
	return w
}

func (w *world) distribution(solo, pair string) *config.Distribution {
	const release = "release: {url: '%s/%s', version: %s, tags: {release: 'release/test/{package}/{version}'}"
	ft.OK(w.t, ft.Files{
		"index.yaml": "type: index\nversion: 3\ndistributions:\n  test: {distribution: [distribution.yaml], distribution_cache: test-cache.yaml.gz}\n",
		"distribution.yaml": "type: distribution\nversion: 2\nrelease_platforms: {rhel: ['9']}\nrepositories:\n" +
			fmt.Sprintf("  solo: {"+release+"}, source: {type: git, url: u, version: 'on', test_commits: no}}\n", w.baseURL, "solo", solo) +
			fmt.Sprintf("  pair: {"+release+", packages: [left, right]}}\n", w.baseURL, "pair", pair) +
			"  withdrawn: {release: {url: nowhere}}\n",
	}.WriteTo(w.dir))
	return ft.Must(config.Load(w.t.Context(), w.dir+"/index.yaml", config.Options{AnyFile: true, SkipCaches: true, KeepSources: true}))(w.t).Distributions[0]
}

func (w *world) update(d *config.Distribution, opts cache.Options) *cache.Report {
	w.t.Helper()
	return ft.Must(cache.Update(w.t.Context(), d, w.dir, opts))(w.t)
}

func (w *world) bytes() []byte { return ft.Must(os.ReadFile(w.dir + "/test-cache.yaml.gz"))(w.t) }

func (w *world) stale(d *config.Distribution) []string {
	return ft.Must(cache.Check(w.t.Context(), d, ""))(w.t).Reasons
}

func TestIncrementalUpdate(t *testing.T) {
	for _, overHTTP := range []bool{false, true} {
		t.Run(fmt.Sprint("http=", overHTTP), func(t *testing.T) {
			w := newWorld(t)
			ft.Release(t, w.git+"/solo", "2.0.0-1", "solo")
			server := ft.ServeGit(t, w.git, "")
			if overHTTP {
				w.baseURL = server.URL
			}
			t.Setenv("PATH", "") // no git binary

			d := w.distribution("1.0.0-1", "1.10.0-1")
			ft.Contains(t, w.stale(d), "no such file")
			if r := w.update(d, cache.Options{}); len(r.Packages) != 3 || overHTTP && server.Fetches.Load() != 2 {
				t.Errorf("a clean build took %d fetches: %+v", server.Fetches.Load(), r)
			}
			requests := server.Requests.Load()
			if r := w.update(d, cache.Options{}); r.Changed || r.Fetched > 0 || server.Requests.Load() > requests || len(w.stale(d)) > 0 {
				t.Errorf("with nothing changed: %+v, %v", r, w.stale(d))
			}

			d = w.distribution("2.0.0-1", "1.10.0-1")
			ft.Contains(t, w.stale(d), "solo: it has 1.0.0-1, the distribution 2.0.0-1")
			r := w.update(d, cache.Options{})
			if got := fmt.Sprint(r.Fetched, r.Packages, r.Repositories); got != "1 [{solo updated 1.0.0-1 2.0.0-1}] [{solo updated 1.0.0-1 2.0.0-1}]" {
				t.Errorf("after a release: %s", got)
			}
			incremental := w.bytes()
			if w.update(d, cache.Options{Clean: true}); !bytes.Equal(incremental, w.bytes()) {
				t.Error("an update differs from a clean build")
			}
		})
	}
}

func TestFailures(t *testing.T) {
	w := newWorld(t)
	w.update(w.distribution("1.0.0-1", "1.10.0-1"), cache.Options{})
	before := w.bytes()
	ft.Release(t, w.git+"/pair", "2.0.0-1", "left")
	ft.Git(t, w.git+"/pair", "tag", "release/test/right/2.0.0-1")
	ft.Git(t, w.git+"/solo", "tag", "release/test/solo/3.0.0-1")

	_, err := cache.Update(t.Context(), w.distribution("9.0.0-1", "2.0.0-1"), w.dir, cache.Options{})
	ft.Contains(t, err, `solo has no tag, branch or commit "release/test/solo/9.0.0-1"`, `distribution.yaml:6:3: right: package.xml at release/test/right/2.0.0-1: it names the package "left"`)
	if !bytes.Equal(before, w.bytes()) {
		t.Error("a failed update changed the cache")
	}

	d := w.distribution("3.0.0-1", "2.0.0-1")
	for run := range 2 {
		r, err := cache.Update(t.Context(), d, w.dir, cache.Options{KeepGoing: true})
		if ft.Contains(t, err, `it has version "1.0.0", but the distribution has 3.0.0-1`); !r.Written || r.Changed != (run == 0) {
			t.Errorf("run %d: %+v", run, r)
		}
		if got := fmt.Sprint(w.stale(d)); got != "[right: its manifest is missing solo: it has 1.0.0-1, the distribution 3.0.0-1]" {
			t.Errorf("stale: %s", got)
		}
	}

	ft.OK(t, os.WriteFile(w.dir+"/test-cache.yaml.gz", before[:50], 0o644))
	ft.Contains(t, w.update(w.distribution("1.0.0-1", "1.10.0-1"), cache.Options{}).Warnings, "cut off")
}

// Python builds a cache, with source manifests added; we update it; Python reads ours.
const pythonCache = `
import sys, yaml, rosdistro
from rosdistro.distribution_cache_generator import generate_distribution_cache
index = rosdistro.get_index("file://" + sys.argv[1] + "/index.yaml")
if sys.argv[2] == "write":
    data = generate_distribution_cache(index, "test", ignore_local=True, preclean=True).get_data()
    data["source_repo_package_xmls"] = {"solo": {"_ref": "1234", "solo": ["src", "<package/>"]}}
    yaml.safe_dump(data, open(sys.argv[1] + "/python.yaml", "w"))
else:
    cache = rosdistro.get_distribution_cache(index, "test")
    source = cache.distribution_file.repositories["solo"].source_repository
    print(sorted(cache.release_package_xmls), cache.distribution_file.release_platforms, source.version, source.test_commits,
          cache.source_repo_package_xmls["solo"].ref().upper())
    from catkin_pkg.package import parse_package_string
    print(parse_package_string(rosdistro.get_cached_distribution(index, "test").get_release_package_xml("right")).build_depends[0].name)
`

func TestWithPythonRosdistro(t *testing.T) {
	ft.NeedPython(t, "rosdistro, catkin_pkg")
	w := newWorld(t)
	d := w.distribution("1.0.0-1", "1.10.0-1")
	ft.Run(t, w.dir, ft.Python, "-c", pythonCache, w.dir, "write")
	if r := w.update(d, cache.Options{From: filepath.Join(w.dir, "python.yaml")}); r.Fetched > 0 || r.Changed {
		t.Errorf("Python's cache is not taken as it is: %+v", r)
	}
	ft.Contains(t, ft.Run(t, w.dir, ft.Python, "-c", pythonCache, w.dir, "read"), "['left', 'right', 'solo'] {'rhel': ['9']} on False 1234\nleft")
}

// The file is as the first release wrote it. Users keep such files, so every release must find it current.
func TestReleasedCacheStillOpens(t *testing.T) {
	farm := ft.Must(config.Load(t.Context(), ft.Path("config/example/farm/index.yaml"), config.Options{KeepSources: true}))(t)
	if s := ft.Must(cache.Check(t.Context(), farm.Distributions[0], ft.Path("testdata/released/kinglet-cache.yaml")))(t); s.Stale {
		t.Errorf("%+v", s)
	}
}
