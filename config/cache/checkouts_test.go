package cache_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

var withSource = cache.Options{Source: true}

// sourceDistribution has a source entry for each line, which is "NAME TYPE PATH VERSION".
func (w *world) sourceDistribution(lines ...string) *config.Distribution {
	text := "type: distribution\nversion: 2\nrelease_platforms: {rhel: ['9']}\nrepositories:\n" +
		"  bare: {status: maintained}\n"
	for _, line := range lines {
		f := strings.Fields(line)
		text += fmt.Sprintf("  %s: {source: {type: %s, url: '%s/%s', version: '%s'}}\n", f[0], f[1], w.baseURL, f[2], f[3])
	}
	return writeAndLoad(w.t, w.dir, ft.Files{"index.yaml": worldIndex, "distribution.yaml": text})
}

// commit adds packages to the branch main of a repository, each in a folder of its name.
func (w *world) commit(repository string, packages ...string) string {
	files := ft.Files{}
	for _, pkg := range packages {
		files[pkg+"/package.xml"] = ft.Manifest(pkg, "1.0.0")
	}
	files.Commit(w.t, w.git+"/"+repository)
	return strings.TrimSpace(ft.Git(w.t, w.git+"/"+repository, "rev-parse", "HEAD"))
}

func sourceChanges(report *cache.Report) string {
	var changes []string
	for _, change := range report.Sources {
		changes = append(changes, change.Change+" "+change.Name)
	}
	return strings.Join(changes, ", ")
}

// pythonCompares builds python.yaml with source manifests, and holds the published cache against it.
const pythonCompares = `
import os, yaml, rosdistro
from rosdistro.distribution_cache_generator import generate_distribution_cache, CacheYamlDumper
from xml.etree.ElementTree import canonicalize

def content(cache):
    return {name: (repository.ref(), {pkg: (path, canonicalize(xml)) for pkg, path, xml in repository.items()})
            for name, repository in cache.source_repo_package_xmls.items()}

index = rosdistro.get_index("file://" + os.path.abspath("index.yaml"))
theirs = generate_distribution_cache(index, "test", ignore_local=True, preclean=True, include_source=True)
yaml.dump(theirs.get_data(), open("python.yaml", "w"), Dumper=CacheYamlDumper)
ours = rosdistro.get_distribution_cache(index, "test")
assert content(ours) == content(theirs), (content(ours), content(theirs))
for name, (_, packages) in sorted(content(ours).items()):
    print(name, sorted((pkg, path) for pkg, (path, _) in packages.items()))
`

func TestSourceManifestsAreThoseOfPython(t *testing.T) {
	ft.NeedPython(t, "rosdistro, catkin_pkg")
	ft.Need(t, "tar")
	w := newWorld(t)
	manifest := func(name string) string { return ft.Manifest(name, "1.0.0") }
	many := w.git + "/many"
	ft.Files{
		"a/package.xml":             manifest("a"),
		"a/test/inner/package.xml":  manifest("inner"),
		"deep/er/b/package.xml":     manifest("b"),
		".hidden/package.xml":       manifest("hidden"),
		"ignored/COLCON_IGNORE":     "",
		"ignored/below/package.xml": manifest("ignored"),
	}.Commit(t, many)
	ft.Run(t, w.git, "tar", "--create", "--gzip", "--exclude=.git", "--file=many.tar.gz", "many")
	ft.Git(t, many, "tag", "--annotate", "--message=tag", "v1")
	ft.Git(t, many, "tag", "twin")
	pinned := w.commit("many", "pinned")
	w.commit("many", "late")
	ft.Git(t, many, "branch", "twin")
	ft.Files{"README": ""}.Commit(t, w.git+"/empty")

	d := w.sourceDistribution("branch git many main", "tag git many v1", "twin git many twin", "hash git many "+pinned,
		"top git solo main", "empty git empty main", "archive tar many.tar.gz 1", "lost git many nonesuch")
	w.update(d, withSource)
	ours := w.cacheFile()

	ft.Contains(t, ft.Run(t, w.dir, ft.Python, "-c", pythonCompares),
		"archive [('a', 'many/a'), ('b', 'many/deep/er/b'), ('ignored', 'many/ignored/below')]\n",
		"branch [('a', 'a'), ('b', 'deep/er/b'), ('late', 'late'), ('pinned', 'pinned')]\n",
		"empty []\n",
		"tag [('a', 'a'), ('b', 'deep/er/b')]\n",
		"top [('solo', '')]\n")

	report := w.update(d, cache.Options{Source: true, From: w.dir + "/python.yaml"})
	assertEqual(t, "changes to Python's cache", sourceChanges(report), "")
	assertEqual(t, "the cache made from Python's", w.cacheFile(), ours)
}

func TestOnlyNewCommitsAreFetched(t *testing.T) {
	w := newWorld(t)
	old := w.commit("one", "a")
	pinned := w.commit("two", "b")
	ft.Git(t, w.git+"/two", "tag", "--annotate", "--message=tag", "v1")
	server := ft.ServeGit(t, w.git, "SECRET")
	w.baseURL = strings.Replace(server.URL, "//", "//me:SECRET@", 1)
	d := w.sourceDistribution("one git one main", "tag git two v1", "hash git two "+pinned)

	assertEqual(t, "a clean build", sourceChanges(w.update(d, withSource)), "added hash, added one, added tag")
	server.Fetches.Store(0)
	assertEqual(t, "changed", w.update(d, withSource).Changed, false)
	assertEqual(t, "fetches with nothing changed", server.Fetches.Load(), 0)

	now := w.commit("one", "c")
	assertEqual(t, "a plain check", w.staleReasons(d), []string{})
	assertEqual(t, "a check of the sources", ft.Must(cache.CheckWithSource(t.Context(), d, ""))(t).Reasons,
		[]string{"one: its source manifests would be updated"})

	server.Fetches.Store(0)
	report := w.update(d, withSource)
	ft.Contains(t, report.Text(false), "updated source manifests of one "+old[:10]+" -> "+now[:10], ": changed;")
	assertEqual(t, "fetches after a commit", server.Fetches.Load(), 1)

	incremental := w.cacheFile()
	w.update(d, cache.Options{Source: true, Clean: true})
	assertEqual(t, "a clean build", w.cacheFile(), incremental)
}

func TestSourceManifestsOfEntriesThatMovedOrWentAreDropped(t *testing.T) {
	w := newWorld(t)
	w.commit("one", "a")
	d := w.sourceDistribution("stays git one main", "goes git one main", "url git one main", "branch git one main")
	w.update(d, withSource)

	d = w.sourceDistribution("stays git one main", "url git fork main", "branch git one devel")
	report := w.update(d, cache.Options{})
	assertEqual(t, "changes", sourceChanges(report), "removed branch, removed goes, removed url")
	assertEqual(t, "repositories fetched", report.Fetched, 0)
}

func TestASourceRepositoryThatFailsIsAWarning(t *testing.T) {
	w := newWorld(t)
	for _, repository := range []string{"away", "spoiled", "renamed", "good"} {
		w.commit(repository, repository)
	}
	d := w.sourceDistribution("away git away main", "spoiled git spoiled main", "renamed git renamed main",
		"good git good main", "old svn old trunk")
	w.update(d, withSource)

	ft.OK(t, os.RemoveAll(w.git+"/away"))
	ft.Files{"bad/package.xml": "<package/>"}.Commit(t, w.git+"/spoiled")
	ft.Git(t, w.git+"/renamed", "branch", "--move", "other")
	w.commit("good", "more")

	report := w.update(d, withSource)
	assertEqual(t, "changes", sourceChanges(report), "updated good, removed renamed")
	ft.Contains(t, report.Warnings,
		"distribution.yaml:6:3: the source manifests of away stay as they were",
		"of spoiled stay as they were: bad/package.xml: ",
		"of renamed are left out", `no tag, branch or commit "main"`,
		"of old are left out: its type is svn")

	status := ft.Must(cache.CheckWithSource(t.Context(), d, ""))(t)
	assertEqual(t, "stale", status.Stale, false)
	assertEqual(t, "the check's warnings", status.Warnings, report.Warnings)
}
