package sync_test

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/sync"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// jobsInShort returns the jobs of a Small farm as "a b:source".
func jobsInShort[V any](jobs map[string]V) string {
	var names []string
	for job := range maps.Keys(jobs) {
		name := strings.Split(job, "__")[1]
		if strings.HasSuffix(job, "source") {
			name += ":source"
		}
		names = append(names, name)
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

func TestBacklog(t *testing.T) {
	const both = "a=1.0.0 b=1.0.0"
	stale := func(farm ft.Files) { release(farm, "b", "version: 1.1.0-1,") }
	renamed := func(farm ft.Files) {
		farm.Edit("distribution.yaml", "a-release.git', version: 1.0.0-1,", "a-release.git', version: 1.1.0-1, packages: [z],")
	}
	for name, c := range map[string]struct {
		// graph is "a; b: a" by default, and sources is both.
		graph             string
		edit              func(ft.Files)
		binaries, sources string

		unbuilt, obstructed, warning string
	}{
		"all is built": {binaries: both},
		"a new release": {
			binaries: "a=1.0.0 b=0.9.0", sources: "a=1.0.0 b=0.9.0", unbuilt: "b b:source",
		},
		"a rollback": {binaries: "a=1.0.0 b=1.1.0", unbuilt: "b"},
		"a rollback that stays kept": {
			binaries: both + " b=1.1.0", warning: "ros-test-b 1.1.0-1noble beside the release",
		},
		"a dependant from before":     {binaries: "a=1.0.0@2 b=1.0.0@1", unbuilt: "b"},
		"a dependant from afterwards": {binaries: "a=1.0.0@2 b=1.0.0@3"},
		"no ABI incompatibility":      {edit: withoutABI, binaries: "a=1.0.0@2 b=1.0.0@1"},

		"stale, with the cached release": {edit: stale, binaries: both},
		"stale, with the new release": {
			edit: stale, binaries: "a=1.0.0 b=1.1.0", sources: "a=1.0.0 b=1.1.0", obstructed: "b",
		},
		"stale, and lacking": {
			edit: stale, binaries: "a=1.0.0", sources: "a=1.0.0", unbuilt: "b b:source",
		},
		"stale, with only the new source": {
			edit: stale, binaries: "a=1.0.0", sources: "a=1.0.0 b=1.1.0", unbuilt: "b", obstructed: "b",
		},
		"stale, without the release": {
			edit:     func(farm ft.Files) { farm.Edit("cache.yaml", "b-release.git', version: 1.0.0-1,", "b-release.git',") },
			binaries: "a=1.0.0", sources: "a=1.0.0", unbuilt: "b b:source", obstructed: "b b:source",
		},

		"a renamed dependency is there":   {edit: renamed, binaries: "a=1.0.0", unbuilt: "b"},
		"a renamed dependency is lacking": {edit: renamed, unbuilt: "b", obstructed: "b"},

		"a dependency is lacking":   {edit: withoutABI, binaries: "", unbuilt: "a b", obstructed: "b"},
		"it is not needed to build": {graph: "a; b: exec_depend=a", edit: withoutABI, unbuilt: "a b"},
		"a dependency has no job": {
			edit: func(farm ft.Files) { uncache(farm, "a") }, unbuilt: "b", obstructed: "b",
		},
		"a held dependency is old": {
			edit: func(farm ft.Files) { uncache(farm, "a") }, binaries: "a=0.9.0", unbuilt: "b",
		},
		"it is lacking further up": {
			graph: "x; a: x; b: a", binaries: "a=1.0.0", unbuilt: "b x x:source", obstructed: "a b",
		},
		"only a's tests needed it": {
			graph: "x; a: test_depend=x; b: a", binaries: "a=1.0.0", unbuilt: "b x x:source", obstructed: "a",
		},
	} {
		t.Run(name, func(t *testing.T) {
			farm := ft.Small(cmp.Or(c.graph, "a; b: a"), "")
			if c.edit != nil {
				c.edit(farm)
			}
			opts := stagesOf(t, ft.Files{
				"building" + binaries: debs(c.binaries),
				"building" + sources:  debs(cmp.Or(c.sources, both)),
			})

			backlog := ft.Must(sync.ReadBacklog(t.Context(), farm.Plan(t), opts, false))(t)
			equal(t, "unbuilt", jobsInShort(backlog.Unbuilt), c.unbuilt)
			equal(t, "obstructed", jobsInShort(backlog.Obstacles), c.obstructed)
			equal(t, "warns", len(backlog.Warnings) > 0, c.warning != "")
			ft.Contains(t, backlog.Warnings, c.warning)
		})
	}
}
