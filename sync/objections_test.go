package sync_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/planner/phrase"
	"github.com/rosfarm/rosfarm/sync"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// debs returns an index from entries such as "a=1.0.0@3" or "a=0.9.0|Depends:~ros-test-b". The
// number after @ is the day of the build, and each | starts a further field, in which ~ is a blank.
func debs(entries string) string {
	var index strings.Builder
	for _, entry := range strings.Fields(entries) {
		head, fields, _ := strings.Cut(entry, "|")
		name, version, _ := strings.Cut(head, "=")
		version, day, isDated := strings.Cut(version, "@")
		fmt.Fprintf(&index, "Package: ros-test-%s\nArchitecture: all\nVersion: %s-1noble", name, version)
		if isDated {
			fmt.Fprintf(&index, ".2026010%s.101010", day)
		}
		fmt.Fprintf(&index, "\n%s\n\n", strings.NewReplacer("|", "\n", "~", " ", "/", "|").Replace(fields))
	}
	return index.String()
}

// inOneRepository lets the repository of first release second too.
func inOneRepository(farm ft.Files, first, second string) {
	for _, file := range []string{"distribution.yaml", "cache.yaml"} {
		farm.Edit(file, "/"+first+"-release.git',", "/"+first+"-release.git', packages: ["+first+", "+second+"],").
			Edit(file, "release: {url: 'https://git.example.org/"+second+"-release.git'", "#")
	}
}

// release changes a package's release, and leaves the cache stale.
func release(farm ft.Files, pkg, version string) {
	farm.Edit("distribution.yaml", "/"+pkg+"-release.git', version: 1.0.0-1,", "/"+pkg+"-release.git', "+version)
}

func uncache(farm ft.Files, pkg string) { farm.Edit("cache.yaml", "  "+pkg+": '", "  .gone: '") }

func withoutABI(farm ft.Files) { farm.Edit("release.yaml", "assumed: true", "assumed: false") }

func TestSafeguards(t *testing.T) {
	siblings := func(farm ft.Files) { inOneRepository(farm, "a", "b") }
	for name, c := range map[string]struct {
		// The plan wants 1.0.0 of each package in the graph, which is "a; b" by default.
		graph, lists string
		edit         func(ft.Files)
		// testing and main are for debs.
		testing, main               string
		testingSources, mainSources string
		// refusals has each criterion that is not met, with its detail.
		refusals string
	}{
		"a release": {testing: "a=1.0.0@2 b=1.0.0@1", main: "a=0.9.0@1 b=1.0.0@1"},
		"a broken release that both have at the old version": {
			testing: "a=1.0.0 b=0.9.0", main: "a=0.9.0 b=0.9.0", testingSources: "b=1.0.0", mainSources: "b=0.9.0",
		},
		"a later build of the old version":   {testing: "a=1.0.0 b=0.9.0@2", main: "b=0.9.0@1"},
		"a package that was never built":     {testing: "a=1.0.0"},
		"a lower version beside the release": {testing: "a=0.9.5 a=1.0.0", main: "a=0.9.0"},

		"a rolled back release": {
			testing: "a=1.1.0", main: "a=1.0.0", testingSources: "a=1.1.0",
			refusals: "unwanted_in_testing: ros-test-a 1.1.0-1 (is higher than the release 1.0.0-1)",
		},
		"a rolled back release beside the planned one": {
			testing: "a=1.0.0 a=1.1.0", main: "a=0.9.0",
			refusals: "unwanted_in_testing: ros-test-a 1.1.0-1 (is higher than the release 1.0.0-1)",
		},
		"the source package of a rolled back release": {
			testing: "a=1.0.0", main: "a=1.0.0", testingSources: "a=1.1.0", mainSources: "a=1.0.0",
			refusals: "unwanted_in_testing: ros-test-a (source) 1.1.0-1 (is higher than the release 1.0.0-1)",
		},
		"a further package of a rolled back release": {
			testing: "a=1.0.0 a-tools=1.1.0|Source:~ros-test-a", main: "a=1.0.0",
			refusals: "unwanted_in_testing: ros-test-a-tools 1.1.0-1 (is higher than the release 1.0.0-1)",
		},
		"a superseded release": {
			testing: "a=0.9.5", main: "a=0.9.0",
			refusals: "unwanted_in_testing: ros-test-a 0.9.5-1 (is lower than the release 1.0.0-1)",
		},
		"a blacklisted package and its dependant": {
			graph: "a; b: a", lists: "package_blacklist: [a]", testing: "a=1.0.0 b=1.0.0",
			refusals: "unwanted_in_testing: ros-test-a 1.0.0-1 (is blacklisted), " +
				"ros-test-b 1.0.0-1 (depends on a, which is blacklisted)",
		},
		"a blacklisted package that main has already": {
			lists: "package_blacklist: [b]", testing: "a=1.0.0 b=1.0.0", main: "b=1.0.0",
		},
		"the source package of what another architecture builds": {
			lists:   "targets: {ubuntu: {noble: {amd64: {_config: {package_blacklist: [b]}}, arm64: }}}",
			testing: "a=1.0.0", testingSources: "a=1.0.0 b=1.0.0",
		},
		"a withdrawn package": {
			edit: func(farm ft.Files) { release(farm, "b", "") }, testing: "b=1.0.0",
			refusals: "unwanted_in_testing: ros-test-b 1.0.0-1 (has no release version)",
		},
		"a package that left the distribution": {
			testing:  "gone=1.0.0",
			refusals: "unwanted_in_testing: ros-test-gone 1.0.0-1 (is not released)",
		},
		"a package without a manifest": {
			edit: func(farm ft.Files) { uncache(farm, "b") }, testing: "b=1.0.0",
			refusals: "unwanted_in_testing: ros-test-b 1.0.0-1 (is held: its manifest is missing from the cache)",
		},
		"a blacklisted package without a manifest": {
			lists: "package_blacklist: [b]\nsync: {package_percent: 100}",
			edit:  func(farm ft.Files) { uncache(farm, "b") }, testing: "a=1.0.0",
		},
		"debug symbols that come and go": {
			testing: "a=1.0.0 a-dbgsym=1.0.0 b=1.0.0", main: "b=1.0.0 b-dbgsym=1.0.0|Source:~ros-test-b",
		},
		"an ignored package": {lists: "package_ignore_list: [b]", testing: "b=7.0.0", testingSources: "b=7.0.0"},
		"the provider of a release": {
			testing: "a-devel=1.0.0|Provides:~ros-test-a~(=~1.0.0-1),~ros-test-a-doc", main: "a=0.9.0",
		},

		"half of a release": {
			edit: siblings, testing: "a=1.0.0 b=0.9.0", main: "a=0.9.0 b=0.9.0",
			refusals: "partial_releases: a (without b)",
		},
		"half of a first release":          {edit: siblings, testing: "b=1.0.0", refusals: "partial_releases: a (without a)"},
		"a half that main has already":     {edit: siblings, testing: "a=1.0.0@2 b=0.9.0", main: "a=1.0.0@1 b=0.9.0"},
		"all but what is blacklisted":      {edit: siblings, lists: "package_blacklist: [b]", testing: "a=1.0.0"},
		"the source packages of a release": {edit: siblings, testingSources: "a=1.0.0"},

		"a dependency in the manifest": {
			graph: "a; b: exec_depend=a", testing: "b=1.0.0",
			refusals: "missing_dependencies: ros-test-b (needs ros-test-a)",
		},
		"a dependency in the index": {
			testing:  "b=1.0.0|Depends:~libc6,~ros-test-gone",
			refusals: "missing_dependencies: ros-test-b (needs ros-test-gone)",
		},
		"a dependency further upstream": {
			graph: "a; b: a; c: b", testing: "b=1.0.0 c=1.0.0", main: "b=1.0.0",
			refusals: "missing_dependencies: ros-test-c (needs ros-test-a)",
		},
		"a dependency that is too old": {
			testing: "a=0.9.0 b=1.0.0|Depends:~ros-test-a~(>=~1.0)", main: "a=0.9.0",
			refusals: "missing_dependencies: ros-test-b (needs ros-test-a >= 1.0)",
		},
		"a dependency that becomes too new": {
			testing: "a=1.0.0 b=0.9.0|Depends:~ros-test-a~(<<~1.0)", main: "a=0.9.0 b=0.9.0|Depends:~ros-test-a~(<<~1.0)",
			refusals: "missing_dependencies: ros-test-b (needs ros-test-a < 1.0)",
		},
		"an alternative":             {testing: "a=1.0.0 b=1.0.0|Depends:~ros-test-gone~/~ros-test-a"},
		"what only the build needed": {graph: "a; b: build_depend=a test_depend=a", testing: "b=1.0.0"},
		"an ignored dependency": {
			graph: "a; b: a", lists: "package_ignore_list: [a]", testing: "b=1.0.0|Depends:~ros-test-a",
		},
		"a dependency from the distribution that the farm builds upon": {
			edit: func(farm ft.Files) {
				farm.Edit("release.yaml", "'], keys: [''", "', 'http://127.0.0.1:1/base'], keys: ['', ''")
			},
			testing: "b=1.0.0|Depends:~ros-test-base",
		},

		"a dependant from before a rebuild": {
			graph: "a; b: a", testing: "a=1.0.0@3 b=1.0.0@2", main: "a=1.0.0@1 b=1.0.0@2",
			refusals: "pending_rebuilds: ros-test-b (built before ros-test-a)",
		},
		"a broken dependant from before a release": {
			graph: "a; b: a", testing: "a=1.0.0@3 b=0.9.0@2", main: "a=0.9.0@1 b=0.9.0@2",
			refusals: "pending_rebuilds: ros-test-b (built before ros-test-a)",
		},
		"a broken release that adds a dependency": {
			graph: "a; b: a", testing: "a=1.0.0@3 b=0.9.0@2|Depends:~libc6", main: "b=0.9.0@2|Depends:~libc6",
		},
		"a broken release that drops a dependency": {
			testing: "a=1.0.0@3 b=0.9.0@2|Depends:~ros-test-a", main: "a=0.9.0@1 b=0.9.0@2|Depends:~ros-test-a",
			refusals: "pending_rebuilds: ros-test-b (built before ros-test-a)",
		},
		"a broken dependant that only its tests need": {
			graph: "a; b: test_depend=a", testing: "a=1.0.0@3 b=0.9.0@2", main: "a=0.9.0@1 b=0.9.0@2",
		},
		"a dependant that was built again": {graph: "a; b: a", testing: "a=1.0.0@3 b=1.0.0@4", main: "a=1.0.0@1 b=1.0.0@2"},
		"no ABI incompatibility assumed": {
			graph: "a; b: a", edit: withoutABI, testing: "a=1.0.0@3 b=1.0.0@2", main: "a=1.0.0@1 b=1.0.0@2",
		},
		"an old dependant that main has already": {
			graph: "a; b: a; c", testing: "a=1.0.0@3 b=1.0.0@2 c=1.0.0@4", main: "a=1.0.0@3 b=1.0.0@2",
		},

		"losses": {
			testing: "a=1.0.0", main: "a=1.0.0 a-tools=1.0.0|Source:~ros-test-a b=1.0.0", mainSources: "a=1.0.0 b=1.0.0",
			refusals: "lost_from_main: ros-test-a (source), ros-test-b, ros-test-a-tools",
		},
		"an earlier build, and a kept version": {
			testing: "a=1.0.0@1 b=1.0.0@3", main: "a=1.0.0@2 b=1.0.0@1 b=1.1.0@2",
			refusals: "downgraded_in_main: ros-test-a, ros-test-b",
		},
	} {
		t.Run(name, func(t *testing.T) {
			farm := ft.Small(cmp.Or(c.graph, "a; b"), c.lists)
			if c.edit != nil {
				c.edit(farm)
			}
			opts := stagesOf(t, ft.Files{
				"building" + binaries: debs(c.testing), "building" + sources: debs(c.testingSources),
				"testing" + binaries: debs(c.main), "testing" + sources: debs(c.mainSources),
			})
			plan := ft.Must(ft.TryPlan(t, farm.Write(t), onlyAMD64))(t)
			verdict := ft.Must(sync.CheckUnattended(t.Context(), plan, opts, ""))(t)[0]

			opts.ToMain = true
			report := reviewOf(t, plan, opts)
			equal(t, "changes in the report", check(t, plan, opts).Changes, verdict.Changes)
			equal(t, "the report warns", strings.Contains(report, "would be refused"), c.refusals != "")

			var refusals []string
			for _, criterion := range verdict.Criteria {
				if !criterion.Met {
					refusals = append(refusals, criterion.Name+": "+criterion.Detail)
					equal(t, "has advice", criterion.Advice != "", true)
					ft.Contains(t, report, phrase.Markdown(criterion.Detail))
				}
			}
			equal(t, "refusals", strings.Join(refusals, "\n"), c.refusals)
			equal(t, "met", verdict.Met, c.refusals == "")
		})
	}
}
