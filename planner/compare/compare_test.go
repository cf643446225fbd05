package compare_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner/compare"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// repository returns an entry with a release. more holds its other keys.
func repository(name, version, packages, more string) string {
	return fmt.Sprintf("  %s: {release: {url: 'https://example.org/r.git', version: %s, packages: [%s], "+
		"tags: {release: t}}, %s}\n", name, version, packages, more)
}

// branch returns a source or doc entry.
func branch(entry, version string) string {
	return fmt.Sprintf("%s: {type: git, url: 'https://example.org/%s.git', version: %s}", entry, entry, version)
}

// load returns the distributions "old" and "new". manifests is a graph for [ft.Small], and gives old's cache.
func load(t *testing.T, older, newer, manifests string) []*compare.Distro {
	const head = "type: distribution\nversion: 2\nrepositories:\n"
	index := ft.Files{
		"index.yaml": `type: index
version: 4
distributions:
  old: {distribution: [old.yaml], distribution_cache: cache.yaml, distribution_type: ros1}
  new: {distribution: [new.yaml], distribution_type: ros2}
`,
		"old.yaml":   head + older,
		"new.yaml":   head + newer,
		"cache.yaml": ft.Small(manifests, "")["cache.yaml"],
	}.Edit("cache.yaml", "name: test", "name: old")
	for _, version := range []string{"1", "2"} {
		conditional := `<depend condition="$ROS_VERSION == ` + version + `">`
		index["cache.yaml"] = strings.NewReplacer("<ros"+version+">", conditional, "</ros"+version+">", "</depend>").
			Replace(index["cache.yaml"])
	}

	distros, _, err := compare.Load(t.Context(), index.Write(t), []string{"old", "new"})
	ft.OK(t, err)
	for _, d := range distros {
		ft.OK(t, d.ReadCache(t.Context()))
	}
	return distros
}

func TestDifferences(t *testing.T) {
	for _, c := range []struct{ older, olderEntry, newer, newerEntry, want string }{
		{"1.2.3-1", "", "1.2.3-2", "", "[]"},
		{"1.2.3-1", "", "1.2.4-1", "", "[patch]"},
		{"1.2.4-1", "", "1.2.3-1", "", "[patch]"},
		{"1.9.0-1", "", "1.10.0-1", "", "[]"},
		{"1.10.0-1", "", "1.9.0-1", "", "[downgrade]"},
		{"2.0.0-1", "", "1.9.9-1", "", "[downgrade]"},
		{"'1.2'", "", "1.2.0-1", "", "[]"},
		{"1.2.3-1", branch("source", "a"), "1.2.4-1", branch("source", "b"), "[branch patch]"},
		{"1.2.3-1", branch("doc", "a"), "1.2.3-1", branch("source", "b"), "[branch]"},
		{"1.2.3-1", branch("source", "a"), "1.3.0-1", branch("source", "b"), "[]"},
		{"1.2.3-1", branch("source", "a"), "1.2.3-1", "", "[]"},
		{"2.0.0-1", "", "null", "", "[]"},
	} {
		older := repository("r", c.older, "p", c.olderEntry)
		newer := repository("r", c.newer, "p", c.newerEntry)
		got := compare.Versions(load(t, older, newer, "p")).Packages[0].Differences
		if fmt.Sprint(got) != c.want {
			t.Errorf("%v: got %v", c, got)
		}
	}
}

// backlog returns a line for each repository, and one for each warning.
func backlog(t *testing.T, kind config.Kind, older, newer, manifests string) []string {
	distros := load(t, older, newer, manifests)
	b := ft.Must(compare.Blocked(distros[1], distros[0], kind))(t)

	var lines []string
	for _, r := range b.Repositories {
		line := fmt.Sprint(r.Name, " ", r.State, " ", r.BlocksInAll)
		for _, blocker := range r.BlockedBy {
			line += fmt.Sprint(" <", blocker.Repository, blocker.Packages)
		}
		if len(r.Blocks)+len(r.Dropped)+len(r.MovedTo) > 0 {
			line += fmt.Sprint(" blocks", r.Blocks, " dropped", r.Dropped, " moved", r.MovedTo)
		}
		lines = append(lines, line)
	}
	for _, warning := range b.Warnings {
		lines = append(lines, warning.Message)
	}
	return lines
}

// released returns an entry for each name, with a package of that name.
func released(names ...string) string {
	entries := ""
	for _, name := range names {
		entries += repository(name, "1.0.0-1", name, "")
	}
	return entries
}

func TestBlocked(t *testing.T) {
	for name, c := range map[string]struct {
		kind                    config.Kind
		older, newer, manifests string
		want                    []string
	}{
		"a chain, the most blocking first": {
			config.Release, released("a", "b", "c", "d"), released("d", "e"), "a: b libc; b: test_depend=c; c: d; d",
			[]string{
				"c ready 2 blocks[b] dropped[] moved[]",
				"b blocked 1 <c[c] blocks[a] dropped[] moved[]",
				"a blocked 0 <b[b]",
				"d done 0",
			},
		},
		"a repository on a cycle does not hold up itself": {
			config.Release, released("a", "b"), released("z"), "a: b; b: a",
			[]string{"a blocked 1 <b[b] blocks[b] dropped[] moved[]", "b blocked 1 <a[a] blocks[a] dropped[] moved[]"},
		},
		"the newer distribution's conditions hold, and groups do not count": {
			config.Release, released("a", "b", "c"), released("z"),
			"a: ros1=b group_depend=b buildtool_export_depend=c; b: member_of_group=b ros2=c; c",
			[]string{"c ready 2 blocks[a b] dropped[] moved[]", "a blocked 0 <c[c]", "b blocked 0 <c[c]"},
		},
		"a renamed repository is done": {
			config.Release, released("a", "b"), repository("renamed", "1.0.0-1", "b", ""), "a: b; b",
			[]string{"a ready 0", "b done 0 blocks[] dropped[] moved[renamed]"},
		},
		"a dropped package blocks, and one of its own repository does not": {
			config.Release, repository("a", "1.0.0-1", "a, a2", "") + repository("b", "1.0.0-1", "b, b2", ""),
			released("b"), "a: a2 b b2; a2; b; b2",
			[]string{"b done 1 blocks[a] dropped[b2] moved[]", "a blocked 0 <b[b2]"},
		},
		"a withdrawn release is listed only if it blocks": {
			config.Release, released("a") + repository("b", "null", "b", "") + repository("c", "null", "c", ""),
			repository("a", "null", "a", ""), "a: b",
			[]string{"b ready 1 blocks[a] dropped[] moved[]", "a blocked 0 <b[b]"},
		},
		"a missing manifest": {
			config.Release, released("a"), released("z"), "z",
			[]string{"a ready 0", "what blocks a is unknown: the cache of old has no readable manifest of it"},
		},
		"source entries need no release, and a release is none": {
			config.Source, released("a", "b", "c", "d"),
			"  b: {" + branch("source", "main") + "}\n" + released("c") +
				repository("renamed", "1.0.0-1", "d", branch("source", "main")),
			"a: b c d; b; c; d",
			[]string{
				"c ready 1 blocks[a] dropped[] moved[]",
				"a blocked 0 <c[c]",
				"b done 0",
				"d done 0 blocks[] dropped[] moved[renamed]",
				"renamed done 0",
			},
		},
	} {
		if got := backlog(t, c.kind, c.older, c.newer, c.manifests); !slices.Equal(got, c.want) {
			t.Errorf("%s:\n got %q\nwant %q", name, got, c.want)
		}
	}
}
