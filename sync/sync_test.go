package sync_test

import (
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const (
	graph = "base; ok: base off; root: base; mid: root; top: mid; lone: off; off; banned"
	lists = "package_ignore_list: [off]\npackage_blacklist: [banned]\n"

	binaries = "/dists/noble/main/binary-amd64/Packages"
	sources  = "/dists/noble/main/source/Sources"
)

// repositories returns stages for the graph above. In building, base is outdated,
// and root and its dependants are absent, as is lone. Testing still has mid.
func repositories(t *testing.T) sync.Options {
	return stagesOf(t, ft.Files{
		"building" + binaries: ft.AptIndex("base=0.9.0-1noble ok=1.0.0-1noble.20260101.101010 banned=1.0.0-1noble"),
		"building" + sources:  ft.AptIndex("base=1.0.0-1 ok=1.0.0-1 root=1.0.0-1 mid=1.0.0-1 top=1.0.0-1"),
		"testing" + binaries:  ft.AptIndex("base=0.9.0-1noble mid=0.9.0-1noble off=1.0.0-1noble"),
	})
}

func stagesOf(t *testing.T, files ft.Files) sync.Options {
	dir := filepath.Dir(files.Write(t))
	return sync.Options{RepositoryURL: dir + "/building", Against: dir + "/testing"}
}

// check returns the verdict on a plan's only target.
func check(t *testing.T, plan *planner.Plan, opts sync.Options) *sync.Verdict {
	t.Helper()
	verdicts, err := sync.Check(t.Context(), plan, opts)
	ft.OK(t, err)
	return verdicts[0]
}

func survey(t *testing.T, plan *planner.Plan, opts sync.Options) []*sync.Target {
	t.Helper()
	targets, err := sync.Survey(t.Context(), plan, opts)
	ft.OK(t, err)
	return targets
}

func unbuilt(t *testing.T, plan *planner.Plan, opts sync.Options) []string {
	t.Helper()
	jobs, err := sync.Unbuilt(t.Context(), plan, opts, false)
	ft.OK(t, err)
	return slices.Sorted(maps.Keys(jobs))
}

func statusText(t *testing.T, targets []*sync.Target) string {
	var text strings.Builder
	ft.OK(t, sync.WriteStatus(&text, targets))
	return text.String()
}

func statusPage(t *testing.T, targets []*sync.Target) string {
	var page strings.Builder
	ft.OK(t, sync.WriteHTML(&page, targets))
	return page.String()
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if difference := cmp.Diff(want, got); difference != "" {
		t.Errorf("%s (-want +got):\n%s", what, difference)
	}
}

func TestCriteria(t *testing.T) {
	// Two of the six planned packages are present, and one of those is current.
	opts := repositories(t)
	isMet := map[string]bool{
		"{}":                                   true,
		"{packages: [base, ok]}":               true,
		"{packages: [root]}":                   false,
		"{packages: [banned]}":                 false,
		"{packages: [nonesuch]}":               false,
		"{package_count: 2}":                   true,
		"{package_count: 3}":                   false,
		"{package_percent: 49}":                true,
		"{package_percent: 49.9}":              true,
		"{package_percent: 50}":                false,
		"{max_regressions: 1}":                 true,
		"{max_regressions: 0}":                 false,
		"{package_count: 1, packages: [root]}": false,

		"{packages: [base], require_current_version: true}": false,
		"{package_count: 2, require_current_version: true}": false,
	}
	for criteria, want := range isMet {
		plan := ft.Small(graph, lists+"sync: "+criteria).Plan(t)
		if verdict := check(t, plan, opts); verdict.Met != want {
			t.Errorf("%s: want met to be %t: %+v", criteria, want, verdict.Criteria)
		}
	}
}

func TestMaxRegressionsNeedsTesting(t *testing.T) {
	plan := ft.Small(graph, "sync: {max_regressions: 0}").Plan(t)
	_, err := sync.Check(t.Context(), plan, sync.Options{RepositoryURL: repositories(t).RepositoryURL})
	ft.Contains(t, err, "pass --against")
}

func TestGapInTheCacheMakesNothingEasier(t *testing.T) {
	farm := ft.Small(graph, "sync: {package_percent: 90}")
	plan := farm.Edit("cache.yaml", "release_package_xmls", "other").Plan(t)
	if verdict := check(t, plan, repositories(t)); verdict.Met {
		t.Errorf("the criteria are met: %+v", verdict)
	}
}

func TestPercentThatRoundsToNothingWarns(t *testing.T) {
	empty := stagesOf(t, ft.Files{"building" + binaries: "", "testing" + binaries: ""})

	verdict := check(t, ft.Small("a", "sync: {package_percent: 99.5}").Plan(t), empty)
	equal(t, "met", verdict.Met, true)
	ft.Contains(t, verdict.Warnings, "99.5% of 1 package rounds down to none")

	for _, criteria := range []string{"{package_percent: 100}", "{package_percent: 99, package_count: 1}", "{}"} {
		verdict := check(t, ft.Small("a", "sync: "+criteria).Plan(t), empty)
		equal(t, "warnings of "+criteria, len(verdict.Warnings), 0)
	}
}

func TestVerdictLists(t *testing.T) {
	verdict := check(t, ft.Small(graph, lists).Plan(t), repositories(t))

	equal(t, "root causes", verdict.RootCauses, []sync.RootCause{{Name: "root", Blocks: 2}, {Name: "lone"}})
	equal(t, "blocked", verdict.Blocked, []string{"mid", "top"})
	equal(t, "outdated", verdict.Outdated, []string{"base"})
	equal(t, "regressions", verdict.Regressions, []string{"mid"})
}

func TestStates(t *testing.T) {
	const absent = "is stuck before building, which has no version of it: "
	tests := []struct {
		name     string
		state    sync.State
		progress string
	}{
		{name: "base", state: sync.Outdated, progress: "which has 0.9.0-1noble: 1.0.0-1 has not been built"},
		{name: "ok", state: sync.Current, progress: "testing, which has no version of it: it waits for the sync"},
		{name: "root", state: sync.Missing, progress: absent + "1.0.0-1 has not been built"},
		{name: "mid", state: sync.Regression, progress: absent + "it is blocked by root"},
		{name: "top", state: sync.Blocked, progress: absent + "it is blocked by root"},
		{name: "banned", state: sync.Excluded, progress: "is blacklisted"},
	}

	targets := survey(t, ft.Small(graph, lists).Plan(t), repositories(t))
	for _, test := range tests {
		p := targets[0].Package(test.name)
		equal(t, test.name, p.State, test.state)
		ft.Contains(t, p.Progress(), test.progress)
	}
	ft.Contains(t, statusPage(t, targets), "root (blocks 2), lone", `"regression"`, ft.Binary("*"))
}

func TestUnbuilt(t *testing.T) {
	equal(t, "unbuilt", unbuilt(t, ft.Small(graph, lists).Plan(t), repositories(t)), []string{
		ft.Binary("base"),
		ft.Binary("lone"),
		ft.Binary("mid"),
		ft.Binary("root"),
		ft.Binary("top"),
		ft.Source("lone"),
	})
}

func TestOnlyProblems(t *testing.T) {
	targets := sync.OnlyProblems(survey(t, ft.Small(graph, lists).Plan(t), repositories(t)))

	var names []string
	for _, p := range targets[0].Packages {
		names = append(names, p.Name)
	}
	slices.Sort(names)
	equal(t, "packages", names, []string{"base", "lone", "mid", "root", "top"})

	const counts = "1 current, 1 outdated, 2 missing, 1 blocked, 1 regression, 2 excluded"
	ft.Contains(t, statusText(t, targets), counts, "blocked, behind root")
	ft.Contains(t, statusPage(t, targets), counts, `"problems":["outdated","missing","blocked","regression"]`)
}

func TestProvidedPackagesArePresent(t *testing.T) {
	opts := stagesOf(t, ft.Files{
		"building" + binaries: "Package: bundle\nVersion: 7\nProvides: ros-test-a (= 1.0.0-1noble), ros-test-bare\n",
		"building" + sources:  ft.AptIndex("a=1.0.0-1noble bare=1.0.0-1noble lost=1.0.0-1noble"),
		"testing" + binaries:  "Package: old\nVersion: 6\nProvides: ros-test-a, ros-test-lost (= 0.9.0-1)\n",
	})
	plan := ft.Small("a; bare; lost", "sync: {packages: [a, bare]}").Plan(t)

	verdict := check(t, plan, opts)
	equal(t, "met", verdict.Met, true)
	equal(t, "outdated", verdict.Outdated, []string{"bare"})
	equal(t, "regressions", verdict.Regressions, []string{"lost"})
	equal(t, "unbuilt", unbuilt(t, plan, opts), []string{ft.Binary("bare"), ft.Binary("lost")})

	targets := survey(t, plan, opts)
	want := sync.Stage{Name: "building", Version: "1.0.0-1noble", State: sync.Current, ProvidedBy: "bundle"}
	equal(t, "stage", targets[0].Package("a").Stages[0], want)
	ft.Contains(t, targets[0].Package("bare").Progress(), "which bundle provides without a version")
	ft.Contains(t, statusText(t, targets), "bare     1.0.0-1  unversioned  -            outdated")
}

func TestLaterStageLacksTheTarget(t *testing.T) {
	dir := filepath.Dir(ft.Files{
		"building" + binaries: ft.AptIndex("a=1.0.0-1noble"),
		"main" + binaries:     ft.AptIndex("b=0.9.0-1noble"),
	}.Write(t))
	farm := ft.Small("a; b", "sync: {max_regressions: 0}").Edit("release.yaml", "http://127.0.0.1:1", "file://"+dir)
	const list = "status_page_repositories: {default: [HOST/building, HOST/testing, HOST/main]}\n"
	farm["index.yaml"] += strings.ReplaceAll(list, "HOST", "file://"+dir)
	plan := farm.Plan(t)

	targets := survey(t, plan, sync.Options{})
	ft.Contains(t, statusText(t, targets), "release  building  main     state", "regression")
	ft.Contains(t, sync.Warnings(targets), "/testing has no index for ubuntu:noble:amd64")
	ft.Contains(t, targets[0].Package("a").Progress(), "is stuck before testing")
	ft.Contains(t, statusPage(t, targets), "NOT MET: cannot be checked")

	t.Run("is an error for max_regressions", func(t *testing.T) {
		_, err := sync.Check(t.Context(), plan, sync.Options{})
		ft.Contains(t, err, "/testing/", "no such index")
	})
	t.Run("building must have it", func(t *testing.T) {
		_, err := sync.Survey(t.Context(), plan, sync.Options{RepositoryURL: dir + "/nowhere"})
		ft.Contains(t, err, "/nowhere/", "no such index")
	})
	t.Run("a damaged index is not a lacking one", func(t *testing.T) {
		ft.OK(t, ft.Files{"testing" + binaries: "<html>"}.WriteTo(dir))
		_, err := sync.Survey(t.Context(), plan, sync.Options{})
		ft.Contains(t, err, "not a Debian index")
	})
}

func TestGuessedStagesThatAreWithheld(t *testing.T) {
	stages := ft.Files{"building" + binaries: ft.AptIndex("a=1.0.0-1noble")}
	files := http.FileServer(http.Dir(filepath.Dir(stages.Write(t))))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case strings.HasPrefix(r.URL.Path, "/testing/"):
			w.WriteHeader(http.StatusForbidden)
		case strings.HasPrefix(r.URL.Path, "/main/"):
			_, _ = io.WriteString(w, "<html>Sign in</html>")
		default:
			files.ServeHTTP(w, r)
		}
	}))
	defer server.Close()
	farm := ft.Small("a", "").Edit("release.yaml", "http://127.0.0.1:1", server.URL)

	targets := survey(t, farm.Plan(t), sync.Options{Sources: true})
	equal(t, "stages", targets[0].Repositories, []string{server.URL + "/building"})

	_, err := sync.Check(t.Context(), farm.Plan(t), sync.Options{ToMain: true})
	ft.Contains(t, err, "/testing/", "access refused")

	const list = "status_page_repositories: {all: [HOST/building, HOST/testing]}\n"
	farm["index.yaml"] += strings.ReplaceAll(list, "HOST", server.URL)
	_, err = sync.Survey(t.Context(), farm.Plan(t), sync.Options{Sources: true})
	equal(t, "refusals of a listed stage", strings.Count(fmt.Sprint(err), "access refused"), 1)
}

var onlyAMD64 = planner.Filter{Targets: []config.Target{{OS: "ubuntu", Code: "noble", Arch: "amd64"}}}

func TestProblemsIncludeWhatMainWouldLose(t *testing.T) {
	plan := withListedStages(t, ft.Small("fine; a; b; banned", "package_blacklist: [banned]"), ft.Files{
		"building" + binaries: debs("fine=1.0.0 a=1.0.0 b=1.0.0"),
		"testing" + binaries:  debs("fine=1.0.0 b=1.0.0"),
		"testing" + sources:   "",
		"main" + binaries:     debs("fine=1.0.0 a=1.0.0 b=1.0.0 banned=1.0.0 gone=1.0.0 gone-dbgsym=1.0.0"),
		"main" + sources:      debs("b=1.0.0"),
	})

	text := statusText(t, sync.OnlyProblems(survey(t, plan, sync.Options{Sources: true})))
	equal(t, "status", text, `test release default on ubuntu:noble:amd64: 3 current, 1 excluded, 4 that a later sync would remove
  package        release  building  testing  main     state
  a              1.0.0-1  1.0.0-1   -        1.0.0-1  current; main has it, and testing does not
  b              1.0.0-1  1.0.0-1   1.0.0-1  1.0.0-1  current; main has its source package, and testing does not
  banned         1.0.0-1  -         -        1.0.0-1  excluded; main has it, and testing does not
  ros-test-gone  1.0.0-1  -         -        1.0.0-1  unreleased; main has it, and testing does not
`)
}

func TestNewTargetStopsNoOther(t *testing.T) {
	plan := withListedStages(t, ft.Small("a", twoTargets), ft.Files{"building" + binaries: debs("a=0.9.0"), "building" + sources: ""})

	targets := survey(t, plan, sync.Options{Sources: true, AllPackages: true})
	ft.Contains(t, sync.Warnings(targets), "building has no index for ubuntu:noble:arm64, so that target is left out")
	for _, shown := range [][]*sync.Target{targets, sync.OnlyProblems(targets)} {
		ft.Contains(t, statusText(t, shown), "amd64: 1 outdated", "arm64: building has no index for it")
		ft.Contains(t, statusPage(t, shown), "1 outdated", "building has no index for it")
		ft.Contains(t, statusYAML(t, shown), `build: "0.9.0-1noble"`)
	}

	backlog, err := sync.ReadBacklog(t.Context(), plan, sync.Options{}, false)
	ft.Contains(t, err, "binary-arm64", "no such index")
	equal(t, "unbuilt", backlog.Unbuilt, map[string]bool{ft.Source("a"): true, ft.Binary("a"): true})
}

func TestPageSaysWhyTheAutomaticSyncWaits(t *testing.T) {
	stages := ft.Files{"building" + binaries: debs("a=1.0.0"), "testing" + binaries: debs("a=1.1.0"), "main" + binaries: ""}
	const why = "ros-test-a 1.1.0-1 (is higher than the release 1.0.0-1)"
	for criteria, isTold := range map[string]bool{"{}": false, "{auto_trigger_main: true}": true} {
		page := statusPage(t, survey(t, withListedStages(t, ft.Small("a", "sync: "+criteria), stages), sync.Options{}))
		equal(t, criteria, strings.Contains(page, why), isTold)
	}
}
