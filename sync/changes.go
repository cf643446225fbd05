package sync

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// Changes is what a sync would do to the stage that it replaces. Each list is sorted by name.
type Changes struct {
	Added      []Change `json:"added"`
	Updated    []Change `json:"updated"`
	Downgraded []Change `json:"downgraded"`
	// Lost has the verdict's Regressions, and also what is excluded or no longer released.
	Lost []Change `json:"lost"`
	// Rebuilt counts the packages that would get another build of the same release.
	Rebuilt int `json:"rebuilt"`
}

// Change is a package's release before and after a sync. Either is empty where the package is absent.
type Change struct {
	// Name is that of the deb or rpm if the State is [Unreleased].
	Name  string `json:"name"`
	From  string `json:"from,omitempty"`
	To    string `json:"to,omitempty"`
	State State  `json:"state"`
}

// changes compares the target's first two stages.
func (t *Target) changes() *Changes {
	c := &Changes{Added: []Change{}, Updated: []Change{}, Downgraded: []Change{}, Lost: []Change{}}
	packages := slices.Concat(t.Packages, t.leftovers())
	slices.SortFunc(packages, func(a, b *Package) int { return strings.Compare(a.Name, b.Name) })

	for _, p := range packages {
		after := p.route[buildingStage]
		before := p.route[testingStage]
		change := Change{Name: p.Name, From: before.release(), To: after.release(), State: p.State}
		hasVersions := !before.unversioned() && !after.unversioned()

		switch {
		case change.From == change.To:
			if before.Version != after.Version {
				c.Rebuilt++
			}
		case !before.present():
			c.Added = append(c.Added, change)
		case !after.present():
			c.Lost = append(c.Lost, change)
		case hasVersions && index.Compare(t.Target, after.Version, before.Version) < 0:
			c.Downgraded = append(c.Downgraded, change)
		default:
			c.Updated = append(c.Updated, change)
		}
	}
	return c
}

// leftovers returns what a sync moves for its name's sake, though the distribution does not
// release it. They go by their source packages, so that one with debug symbols counts once.
func (t *Target) leftovers() []*Package {
	prefix := planner.OSPackageName(t.Distro, "")
	released := t.releasedNames()

	names := map[string]bool{}
	for _, stage := range t.stages {
		for _, source := range stage.binaries.Packages() {
			if strings.HasPrefix(source, prefix) && !released[source] {
				names[source] = true
			}
		}
	}

	var packages []*Package
	for name := range names {
		p := &Package{Name: name, State: Unreleased}
		for _, stage := range t.stages {
			p.route = append(p.route, lookUp(stage.binaries, name, ""))
		}
		packages = append(packages, p)
	}
	return packages
}
