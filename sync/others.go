package sync

import (
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// distribution is the targets of one distribution.
type distribution []*Target

// byDistribution groups targets, which a plan has ordered by distribution.
func byDistribution(targets []*Target) []distribution {
	var groups []distribution
	for i, t := range targets {
		if i == 0 || t.Distro != targets[i-1].Distro {
			groups = append(groups, nil)
		}
		last := len(groups) - 1
		groups[last] = append(groups[last], t)
	}
	return groups
}

// addOthers fills in [Target.Others]. A distribution's targets all get the same
// names, so that a package shows as missing where only another target has it.
func addOthers(targets []*Target) {
	for _, d := range byDistribution(targets) {
		sourceOf := d.sourcePackages()
		for _, t := range d {
			t.sourceOf = sourceOf
		}

		for _, name := range slices.Sorted(maps.Keys(sourceOf)) {
			if d[0].byOSName[name] != nil {
				continue
			}
			highest := d.highestRelease(name)
			for _, t := range d {
				if t.isServed() {
					p := t.newOther(name, highest)
					t.byName[p.Name] = p
					t.Others = append(t.Others, p)
				}
			}
		}
	}
}

func (t *Target) newOther(osName, release string) *Package {
	d := &planner.Decision{
		Name:    osName,
		Version: release,
		Reason:  "is in the repositories, but is no package of " + t.Distro,
	}
	if t.byName[osName] != nil { // a third party's colcon, say, beside the distribution's own
		d.Name += " (other)"
	}
	p := t.newPackage(d, osName)
	p.State = Unreleased
	return p
}

// sourcePackages maps every package in the repositories to its source package.
func (d distribution) sourcePackages() map[string]string {
	sourceOf := map[string]string{}
	for _, t := range d {
		for _, stage := range t.stages {
			maps.Insert(sourceOf, stage.sources.Packages())
			maps.Insert(sourceOf, stage.binaries.Packages())
		}
	}
	return sourceOf
}

// highestRelease returns the highest release of a deb or rpm in any of the repositories, or "".
func (d distribution) highestRelease(osName string) string {
	highest := ""
	for _, t := range d {
		for _, stage := range t.stages {
			for _, in := range []*index.Index{stage.sources, stage.binaries} {
				version := stand(t.Target, in, osName, wishOf(nil)).version
				release := version.Epoch + version.Release
				if release != "" && (highest == "" || index.Compare(t.Target, release, highest) > 0) {
					highest = release
				}
			}
		}
	}
	return highest
}
