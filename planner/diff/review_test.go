package diff_test

import (
	"slices"
	"testing"

	"github.com/rosfarm/rosfarm/planner/diff"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// reviewCase is a change and all its findings, as brief gives them.
type reviewCase struct {
	change
	want []string
	// says is a part of the text.
	says string
}

func runCases(t *testing.T, cases map[string]reviewCase) {
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := c.review(t)
			if got := brief(t, d); !slices.Equal(got, c.want) {
				t.Errorf("got %q\nwant %q\n%s", got, c.want, d.Text(false))
			}
			ft.Contains(t, d.Text(false), c.says)
		})
	}
}

func inDistribution(old, now string) []replacement {
	return []replacement{{file: "distribution.yaml", old: old, new: now}}
}

func inIndex(old, now string) []replacement {
	return []replacement{{file: "rosdistro.yaml", old: old, new: now}}
}

func inRules(old, now string) []replacement {
	return []replacement{{file: "rosdep/base.yaml", old: old, new: now}}
}

func TestRemovedDependency(t *testing.T) {
	runCases(t, map[string]reviewCase{
		"an entry": {
			change: change{old: "a; b: a; c: b; d", now: "b: a; c: b; d"},
			want:   []string{"error removed-dependency a @ b:"},
			says:   "still needed by b; that stops the builds of 2 packages: b, c.",
		},
		"a shorter list": {
			change: change{old: "b: test_depend=y; kit/x; kit/y; kit/z", now: "b: test_depend=y; kit/x@2.0.0-1; kit/z"},
			want:   []string{"error removed-dependency y @ - z"},
		},
		"a version": {
			change: change{old: "a; b: a; c: b", now: "a@; b: a; c: b"},
			want:   []string{"error removed-dependency a @ url: https://git.example.org/a-release.git"},
			says:   "2 packages: b, c.",
		},
		"what bloom adds": {
			change: change{old: "ros_workspace; z", now: "z"},
			want:   []string{"error removed-dependency ros_workspace @ z:"},
		},
		"a rosdep key too": {
			change: change{old: "boost; c: boost; d: boost", now: "c: boost; d@1.0.0-2: boost", fetch: true},
			want:   []string{"error removed-dependency boost @ c:"},
			says:   "still needed by c;",
		},
		"a sibling that still needs it": {
			change: change{old: "kit/x; kit/y: x", now: "kit/y@2.0.0-1: x", fetch: true},
			want:   []string{"error removed-dependency x @ - y"},
		},
		"a sibling whose manifest is unknown": {change: change{old: "kit/x; kit/y: x", now: "kit/y@2.0.0-1"}},
		"with its dependants":                 {change: change{old: "a; b: a; c", now: "c"}},
		"a member of a group": {
			change: change{old: "a: member_of_group=g; b: group_depend=g", now: "b: group_depend=g"},
		},
		"a dependant that the farm leaves out": {
			change: change{old: "a; b: a; c", now: "b: a; c", farm: "package_blacklist: [b]"},
		},
		"a move": {
			change: change{old: "a; b: a", now: "b: a; kit/a"},
			want:   []string{"notice release-url a @ url: https://git.example.org/kit-release.git"},
		},
	})
}

func TestCycle(t *testing.T) {
	const groups = "a: group_depend=g; b: a"
	runCases(t, map[string]reviewCase{
		"at the entry that closes it": {
			change: change{old: "a: b; b: z; z", now: "a@1.0.0-2: b; b: z; z@2.0.0-1: a", fetch: true},
			want:   []string{"error cycle z @ version: 2.0.0-1"},
			says:   "z closes a dependency cycle: z -(build)-> a -(build)-> b -(build)-> z.",
		},
		"by joining a group": {
			change: change{old: groups + "; z: b", now: groups + "; z@2.0.0-1: b member_of_group=g", fetch: true},
			want:   []string{"error cycle z @ version: 2.0.0-1"},
			says:   "z -(build)-> b -(build)-> a -(group g)-> z",
		},
		"on itself": {
			change: change{old: "a", now: "a@2.0.0-1: a", fetch: true},
			want:   []string{"error cycle a @ version: 2.0.0-1"},
		},
		"beside an old one": {
			change: change{old: "a: b; b: a; y: z; z", now: "a@1.1.0-1: b; b: a; y: z; z@2.0.0-1: y", fetch: true},
			want:   []string{"error cycle z @ version: 2.0.0-1"},
		},
		"in a farm": {
			change: change{old: "a: z; z", now: "a: z; z@2.0.0-1: a", fetch: true, farm: "#"},
			want:   []string{"error cycle z @ version: 2.0.0-1"},
		},
		"that the farm's lists cut": {
			change: change{old: "a: z; z", now: "a: z; z@2.0.0-1: a", fetch: true, farm: "package_ignore_list: [a]"},
			want:   []string{"warning cycle z @ version: 2.0.0-1"},
		},
		"with a cache that has the release": {
			change: change{old: "a: z; z", now: "a: z; z@2.0.0-1: a", cached: "a: z; z@2.0.0-1: a"},
			want:   []string{"error cycle z @ version: 2.0.0-1"},
		},
		"its end": {change: change{old: "a: b; b: a", now: "a: b; b@2.0.0-1", fetch: true, farm: "#"}},
	})
}

func TestVersionsAndEntries(t *testing.T) {
	ended := inIndex("python_version", "distribution_status: end-of-life, python_version")
	runCases(t, map[string]reviewCase{
		"a downgrade, once": {
			change: change{old: "kit/x@1.10.0-1; kit/y", now: "kit/x@1.9.0-1; kit/y"},
			want:   []string{"warning downgrade kit @ version: 1.9.0-1"},
			says:   "a rollback needs",
		},
		"of the increment": {
			change: change{old: "a@1.0.0-10", now: "a@1.0.0-9"},
			want:   []string{"warning downgrade a @ version: 1.0.0-9"},
		},
		"by a move": {
			change: change{old: "a@2.0.0-1", now: "kit/a"},
			want: []string{
				"warning downgrade a @ version: 1.0.0-1",
				"notice release-url a @ url: https://git.example.org/kit-release.git",
			},
		},
		"an upgrade with a stale cache": {change: change{old: "a@1.9.0-3", now: "a@1.10.0-1; b"}},
		"end of life": {
			change: change{old: "a; b", now: "a; b@2.0.0-1", setup: ended},
			want:   []string{"warning end-of-life b @ version: 2.0.0-1"},
		},
		"ending it":      {change: change{old: "a", edits: ended}, says: "distribution_status of test changes"},
		"an old mistake": {change: change{old: "b", now: "a; b", setup: inDistribution("  b:\n", "  b:\n    statsu: x\n")}},
		"a name that is taken": {
			change: change{old: "a_b", now: "a-b; a_b"},
			want:   []string{"error name-collision a-b @ version: 1.0.0-1"},
		},
		"a misspelt key": {
			change: change{old: "a; b", edits: inDistribution("  b:\n", "  b:\n    statsu: developed\n")},
			want:   []string{"warning doubtful-edit b @ statsu: developed"},
		},
		"a cache that cannot be read": {
			change: change{old: "a", now: "a@2.0.0-1", fetch: true, setup: inIndex("cache.yaml", "nowhere")},
			want:   []string{"warning could-not-check a @ version: 2.0.0-1"},
		},
	})
}

func TestMissingTag(t *testing.T) {
	const rhel = "targets: {rhel: {'9': {x86_64: }}}"
	release := func(farm string, lacks ...string) change {
		return change{old: "kit/x; kit/y", now: "kit/x@2.0.0-1; kit/y; kit/z", fetch: true, farm: farm, lacks: lacks}
	}
	finding := func(severity string) []string { return []string{severity + " missing-tag kit @ version: 2.0.0-1"} }

	runCases(t, map[string]reviewCase{
		"none": {change: release("")},
		"the last release had it": {
			change: release("", "2.0.0-1_9"),
			want:   finding("warning"),
			says:   "x, y, z cannot be built",
		},
		"an old gap":         {change: release("", "rpm/"), want: finding("notice")},
		"a farm builds it":   {change: release(rhel, "rpm/"), want: finding("warning")},
		"all are missing":    {change: release("", "rpm/", "debian/"), want: finding("warning")},
		"the release itself": {change: release("", "2.0.0"), want: finding("error")},
		"a repository that is down": {
			change: change{old: "a", now: "a@2.0.0-1", fetch: true, down: []string{"a"}},
			want:   []string{"warning could-not-check a @ version: 2.0.0-1"},
		},
	})
}

func TestUnresolvedDependency(t *testing.T) {
	runCases(t, map[string]reviewCase{
		"only the new one": {
			change: change{old: "a: old; b: older", now: "a@2.0.0-1: old new; b: older", fetch: true},
			want:   []string{"error unresolved-dependency a @ version: 2.0.0-1"},
			says:   "a depends on new, which does not resolve on rhel:9, ubuntu:noble",
		},
		"on a platform that was skipped before": {
			change: change{old: "a", now: "a@2.0.0-1: debonly", fetch: true, lacks: []string{"rpm/"}},
			want:   []string{"notice unresolved-dependency a @ version: 2.0.0-1", "notice missing-tag a @ version: 2.0.0-1"},
		},
		"on a package without a version": {
			change: change{old: "a; b@", now: "a@2.0.0-1: b; b@", fetch: true},
			want:   []string{"error unresolved-dependency a @ version: 2.0.0-1"},
		},
		"the entry of a package that had no version": {
			change: change{old: "a: b; b@", now: "a: b"},
			says:   "b in test: release entry removed",
		},
		"a changed rule": {
			change: change{old: "a: zlib; b: boost", edits: inRules("noble: [zlib]", "noble: null")},
			want:   []string{"warning unresolved-dependency a @ noble: null"},
		},
		"a removed key": {
			change: change{
				old:   "a: zlib; b: boost",
				edits: inRules("boost:\n  rhel: [boost-devel]\n  ubuntu: [libboost-dev]\n", ""),
			},
			want: []string{"error unresolved-dependency b @ debonly:"},
		},
		"a new platform": {
			change: change{old: "a: zlib; b: boost", edits: inDistribution("[noble]", "[noble, resolute]")},
			want:   []string{"warning unresolved-dependency a @ ubuntu: [noble, resolute]"},
		},
		"a platform that the farm does not build": {
			change: change{old: "a: boost", edits: inRules("  rhel: [boost-devel]\n", ""), farm: "#"},
		},
	})
}

func TestACacheThatLagsBehindTheBase(t *testing.T) {
	const lagging = "a; b; c"
	runCases(t, map[string]reviewCase{
		"a dependency that it lacks": {
			change: change{cached: lagging, old: "a; b@2.0.0-1: a; c", now: "b@2.0.0-1: a; c", fetch: true},
			want:   []string{"error removed-dependency a @ b:"},
		},
		"a dependency that is gone": {
			change: change{cached: "a; b: a", old: "a; b@2.0.0-1", now: "b@2.0.0-1", fetch: true},
		},
		"the same, unfetched": {
			change: change{cached: "a; b: a", old: "a; b@2.0.0-1", now: "b@2.0.0-1"},
			want:   []string{"warning removed-dependency a @ b:", "notice could-not-check a @ b:"},
		},
		"a repository that is down": {
			change: change{cached: lagging, old: "a; b@2.0.0-1; c", now: "b@2.0.0-1; c", fetch: true, down: []string{"b"}},
			want:   []string{"warning could-not-check a @ b:"},
		},
		"a cycle through two releases": {
			change: change{
				cached: lagging, fetch: true,
				old: "a; b@2.0.0-1: c; c@2.0.0-1: a",
				now: "a@3.0.0-1: b; b@2.0.0-1: c; c@2.0.0-1: a",
			},
			want: []string{"error cycle a @ version: 3.0.0-1"},
		},
		"a fault of the last release": {
			change: change{cached: "a", old: "a@2.0.0-1: unknown", now: "a@3.0.0-1: unknown", fetch: true},
		},
	})

	c := change{cached: lagging, old: "a; b@2.0.0-1; c", now: "a@2.0.0-1: c; b@2.0.0-1; c", fetch: true}
	c.review(t)
	if !slices.Equal(c.read, []string{"a"}) {
		t.Errorf("a release that does not lead to b has read %v", c.read)
	}
}

func TestAnIndexWithoutACache(t *testing.T) {
	none := inIndex("distribution_cache: cache.yaml, ", "")
	runCases(t, map[string]reviewCase{
		"a release": {
			change: change{old: "a; b: a", now: "a@2.0.0-1; b: a", fetch: true, setup: none},
			says:   "the builds of dependants are not counted",
		},
		"a cycle": {
			change: change{old: "a; b: c; c: a", now: "a@2.0.0-1: b; b: c; c: a", fetch: true, setup: none},
			want:   []string{"error cycle a @ version: 2.0.0-1"},
		},
		"a removal": {
			change: change{old: "a; b: a", now: "b: a", fetch: true, setup: none},
			want:   []string{"error removed-dependency a @ b:"},
		},
		"a removal, unfetched": {
			change: change{old: "a; b: a", now: "b: a", setup: none},
			want:   []string{"warning could-not-check a @ b:"},
		},
	})
}

func TestAcceptance(t *testing.T) {
	for accept, blocked := range map[string]bool{
		"downgrade": false, "downgrade:kit": false, "downgrade:y": false, "downgrade:other": true, "cycle": true,
	} {
		c := change{old: "kit/x@2.0.0-1; kit/y", now: "kit/x; kit/y"}
		c.accept = []diff.Acceptance{ft.Must(diff.ParseAcceptance(accept))(t)}
		if d := c.review(t); d.Blocked() != blocked || len(d.Findings) != 1 {
			t.Errorf("--accept %s:\n%s", accept, d.Text(false))
		}
	}
}

func TestANewDependencyIsNoBlacklisting(t *testing.T) {
	const farm = "package_blacklist: [sdk]\ntargets: {ubuntu: {noble: {amd64: , arm64: }}}"
	c := change{old: "a: boost; sdk", now: "a@2.0.0-1: sdk; sdk", fetch: true, farm: farm}
	ft.Contains(t, c.review(t).Markdown(),
		"- `a` in test now depends on `sdk`; no longer depends on `boost`\n",
		"a new dependency on sdk (blacklisted) disables 1 package on test ubuntu:noble:amd64, ubuntu:noble:arm64 ")

	c = change{old: "a; b", now: "a@2.0.0-1: b; b", fetch: true, farm: "package_whitelist: [a]"}
	ft.Contains(t, c.review(t).Text(false), "adding a dependency of the whitelist enables 1 package")
}
