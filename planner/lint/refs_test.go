package lint_test

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/lint"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// The tags of the package a.
const (
	releaseTag = "release/test/a/1.0.0-1"
	nobleTag   = "debian/ros-test-a_1.0.0-1_noble"
	rhelTag    = "rpm/ros-test-a-1.0.0-1_9"
)

// withEntry returns a farm of the package a, whose entry is as given.
func withEntry(entry string) ft.Files {
	files := withRules("a", "")
	head, _, _ := strings.Cut(files["distribution.yaml"], "  a:\n")
	files["distribution.yaml"] = head + "  a: {" + entry + "}\n"
	return files
}

func releasedFrom(url, more string) ft.Files {
	return withEntry("release: {url: '" + url + "', version: 1.0.0-1, " + more +
		"tags: {release: 'release/test/{package}/{version}'}}")
}

// repository makes one of a single commit, with the given tags.
func repository(t *testing.T, files ft.Files, tags ...string) string {
	dir := t.TempDir()
	files.Commit(t, dir)
	for _, tag := range tags {
		ft.Git(t, dir, "tag", "--annotate", "--message=release", tag)
	}
	return dir
}

func packaged(version string, dependencies ...string) ft.Files {
	return ft.Files{
		"package.xml": ft.Manifest("a", "1.0.0", dependencies...),
		"debian/changelog": "ros-test-a (" + version + ") noble; urgency=high\n\n" +
			"ros-test-a (0.1.0-1noble) noble; urgency=high\n",
	}
}

func inspectWith(t *testing.T, farm *config.Farm, opts cache.InspectOptions) *planner.Plan {
	return plan(t, ft.Must(cache.Inspect(t.Context(), farm, lint.Requests(plan(t, farm)), opts))(t))
}

func inspect(t *testing.T, files ft.Files, index string) *planner.Plan {
	return inspectWith(t, load(t, files, index), cache.InspectOptions{})
}

func TestReleaseTags(t *testing.T) {
	good := packaged("1.0.0-1noble")
	all := []string{releaseTag, nobleTag, rhelTag}
	const wrongChangelog = "warning missing-tag release a debian/changelog ubuntu:noble"

	for name, c := range map[string]struct {
		files ft.Files
		tags  []string
		want  []string
		says  string
	}{
		"complete": {files: good, tags: all},
		"no tag":   {files: good, want: []string{"error missing-tag release a"}, says: "lacks the tag " + releaseTag},
		"no platform": {
			files: good, tags: all[:1], says: "lacks the tags " + rhelTag + ", " + nobleTag,
			want: []string{"warning missing-tag release a rhel:9", "warning missing-tag release a ubuntu:noble"},
		},
		"the farm's platform": {
			files: good, tags: []string{releaseTag, rhelTag}, want: []string{"warning missing-tag release a ubuntu:noble"},
		},
		"another platform": {files: good, tags: all[:2], want: []string{"notice missing-tag release a rhel:9"}},
		"other version": {
			files: packaged("1.1.0-1noble"), tags: all, want: []string{wrongChangelog}, says: "has 1.1.0-1noble",
		},
		"other increment": {files: packaged("1.0.0-10noble"), tags: all, want: []string{wrongChangelog}},
		"no changelog": {
			files: ft.Files{"package.xml": good["package.xml"]}, tags: all, want: []string{wrongChangelog},
			says: "has no debian/changelog",
		},
		"no manifest": {
			files: ft.Files{"debian/changelog": good["debian/changelog"]}, tags: all,
			want: []string{"error bad-manifest release a"}, says: "there is no such file",
		},
		"manifest of another version": {
			files: packaged("1.0.0-1noble").Edit("package.xml", "1.0.0", "1.0.1"), tags: all,
			want: []string{"error bad-manifest release a"}, says: `it has version "1.0.1"`,
		},
		"broken manifest": {
			files: packaged("1.0.0-1noble").Edit("package.xml", "</package>", ""), tags: all,
			want: []string{"error bad-manifest release a"},
		},
		"new dependency": {
			files: packaged("1.0.0-1noble", "unknown"), tags: all,
			want: []string{"error unresolved-dependency release a unknown ubuntu:noble"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			findings := lint.Findings(inspect(t, releasedFrom(repository(t, c.files, c.tags...), ""), farmIndex))
			expect(t, findings, c.want...)
			ft.Contains(t, lint.Fold(findings), c.says)
		})
	}
}

func TestBranchesCountAsTags(t *testing.T) {
	dir := repository(t, packaged("1.0.0-1noble"))
	for _, name := range []string{releaseTag, nobleTag, rhelTag} {
		ft.Git(t, dir, "branch", name)
	}
	server := ft.ServeGit(t, filepath.Dir(dir), "hunter2")
	url := strings.Replace(server.URL, "//", "//me:hunter2@", 1) + "/" + filepath.Base(dir)

	expect(t, lint.Findings(inspect(t, releasedFrom(url, ""), bareIndex)))
	if requests := server.Requests.Load(); requests != 2 {
		t.Errorf("got %d requests, want one for the refs and one for the objects", requests)
	}
}

func TestWarningsAreAboutThePlansJobs(t *testing.T) {
	files := releasedFrom(repository(t, packaged("1.0.0-1noble"), releaseTag, nobleTag), "")
	if warnings := lint.Warnings(inspect(t, files, farmIndex)); len(warnings) > 0 {
		t.Errorf("the farm does not build for RHEL, but got %v", warnings)
	}
	ft.Contains(t, lint.Warnings(inspect(t, files, bareIndex)), "warning: a cannot be built on rhel:9")
}

func TestMissingTagsOfARepositoryFold(t *testing.T) {
	dir := t.TempDir()
	ft.Release(t, dir, "1.0.0-1", "a", "b")
	p := inspect(t, releasedFrom(dir, "packages: [a, b], "), bareIndex)

	folded := lint.Fold(lint.Findings(p))
	expect(t, folded, "warning missing-tag release a rhel:9, ubuntu:noble")
	ft.Contains(t, folded, "a, b cannot be built on rhel:9, ubuntu:noble")
	if warnings := lint.Warnings(p); folded[0].Package != "" || len(warnings) != 2 || warnings[1].Package != "b" {
		t.Errorf("want one finding for the repository, and a warning for each package; got %v and %v", folded, warnings)
	}
}

func TestKeyThatBloomSkippedForRPM(t *testing.T) {
	files := packaged("1.0.0-1noble", "debs_only")
	skipped := repository(t, files, releaseTag, nobleTag, rhelTag)
	expect(t, lint.Findings(inspect(t, releasedFrom(skipped, ""), bareIndex)))

	failed := repository(t, files, releaseTag, nobleTag)
	expect(t, lint.Findings(inspect(t, releasedFrom(failed, ""), bareIndex)),
		"warning unresolved-dependency release a debs_only rhel:9", "notice missing-tag release a rhel:9")
}

func TestInspectionLeavesTheFarmAlone(t *testing.T) {
	dir := repository(t, packaged("1.0.0-1noble", "everywhere"), releaseTag, nobleTag, rhelTag)
	farm := load(t, releasedFrom(dir, ""), farmIndex)
	inspected := inspectWith(t, farm, cache.InspectOptions{})

	decision := inspected.Selections[0].Decision("a")
	if decision.State != planner.Built || len(inspected.Farm.Warnings) > 0 {
		t.Errorf("with its manifest fetched, a %s; the warnings are %v", decision.Reason, inspected.Farm.Warnings)
	}
	ft.Contains(t, farm.Warnings, "the cache is stale")
	ft.Contains(t, plan(t, farm).Selections[0].Decision("a").Reason, "the cache is stale")
}

func TestFetchingWithoutACache(t *testing.T) {
	files := releasedFrom(repository(t, packaged("1.0.0-1noble", "debs_only"), releaseTag, nobleTag), "")
	files.Edit("rosdistro.yaml", "distribution_cache: cache.yaml,", "")
	expect(t, lint.Findings(inspect(t, files, bareIndex)),
		"warning unresolved-dependency release a debs_only rhel:9", "notice missing-tag release a rhel:9")
}

func TestRepositoryThatIsDown(t *testing.T) {
	server := httptest.NewServer(http.NotFoundHandler())
	defer server.Close()
	url := strings.Replace(server.URL, "//", "//me:hunter2@", 1) + "/a.git"

	findings := lint.Findings(inspect(t, releasedFrom(url, ""), farmIndex))
	expect(t, findings, "warning could-not-check release a")
	if strings.Contains(findings[0].Message, "hunter2") {
		t.Errorf("the message has the password: %s", findings[0].Message)
	}

	checkout := "{type: git, url: '" + url + "', version: main}"
	expect(t, lint.Findings(inspect(t, withEntry("source: "+checkout+", doc: "+checkout), bareIndex)),
		"warning could-not-check source a")
}

func TestLocalURLsAreRefused(t *testing.T) {
	dir := repository(t, packaged("1.0.0-1noble"), releaseTag)
	files := withEntry("release: {type: tar, url: 'file://" + dir + "', version: 1.0.0-1, tags: {release: t}}, " +
		"source: {type: git, url: '" + dir + "', version: main}, doc: {type: hg, url: ../a, version: main}")

	expect(t, lint.Findings(inspectWith(t, load(t, files, bareIndex), cache.InspectOptions{NoLocal: true})),
		"error local-url release a", "error local-url source a", "error local-url doc a")
}

func TestArchiveGetsNoPasswordForAnyHost(t *testing.T) {
	ft.Need(t, "tar")
	dir := filepath.Dir(ft.Files{releaseTag + "/package.xml": ft.Manifest("a", "1.0.0", "unknown")}.Write(t))
	ft.Run(t, dir, "tar", "-cf", "a.tar", "release")
	t.Setenv("TAR_PASSWORD", "hunter2")
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Private-Token") != "" {
			t.Error("the server got TAR_PASSWORD")
		}
		http.ServeFile(w, r, filepath.Join(dir, "a.tar"))
	}))
	defer server.Close()

	expect(t, lint.Findings(inspect(t, releasedFrom(server.URL+"/a.tar", "type: tar, "), farmIndex)),
		"error unresolved-dependency release a unknown ubuntu:noble")
}

func TestSourceAndDocVersions(t *testing.T) {
	dir := repository(t, ft.Files{"README": "one"}, "v1")
	commit := strings.TrimSpace(ft.Git(t, dir, "rev-parse", "HEAD"))
	ft.Files{"README": "two"}.Commit(t, dir)
	const testsOff = ", test_commits: false, test_pull_requests: false"

	for _, c := range []struct{ index, section, version, want string }{
		{bareIndex, "source", "main", ""},
		{bareIndex, "source", "mian", "error missing-branch source a"},
		{bareIndex, "source", "v1", "warning not-a-branch source a"},
		{bareIndex, "source", "v1, test_commits: false", "warning not-a-branch source a"},
		{bareIndex, "source", "v1" + testsOff, ""},
		{bareIndex, "source", commit, "warning not-a-branch source a"},
		{bareIndex, "source", commit + testsOff, ""},
		{bareIndex, "source", strings.Repeat("a", 40) + testsOff, "error missing-branch source a"},
		{bareIndex, "doc", "v1", ""},
		{bareIndex, "doc", commit, ""},
		{bareIndex, "doc", "gone", "error missing-branch doc a"},
		{farmIndex, "source", "v1", "warning not-a-branch source a"},
		{farmIndex, "source", "v1, test_commits: false", ""},
		{farmIndex, "doc", "gone", ""},
	} {
		t.Run(c.index+" "+c.section+" "+c.version, func(t *testing.T) {
			files := withEntry(c.section + ": {type: git, url: '" + dir + "', version: " + c.version + "}")
			var want []string
			if c.want != "" {
				want = []string{c.want}
			}
			expect(t, lint.Findings(inspect(t, files, c.index)), want...)
		})
	}
}
