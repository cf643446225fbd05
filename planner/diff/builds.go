package diff

import (
	"slices"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/impact"
)

// countBuilds finds what each new version causes in the new plan.
func (d *differ) countBuilds() {
	if len(d.Versions) == 0 {
		return
	}

	places := make(map[repositoryKey]int, len(d.Versions))
	releases := make([]impact.Release, len(d.Versions))
	uncounted := make([][]string, len(d.Versions))
	for i, v := range d.Versions {
		places[repositoryKey{distro: v.Distro, repository: v.Repository}] = i
		releases[i].Distro = v.Distro
	}

	for _, s := range d.after.Selections {
		if s.Build.Release == nil {
			continue
		}
		for _, decision := range s.Decisions {
			i, isNew := places[repositoryKey{distro: s.Distribution.Name, repository: decision.Repository}]
			switch {
			case !isNew:
			case decision.Enabled:
				releases[i].Packages = withName(releases[i].Packages, decision.Name)
			case decision.Cause == planner.MissingManifest && s.Distribution.Cache.Manifests[decision.Name] == nil:
				uncounted[i] = withName(uncounted[i], decision.Name)
			}
		}
	}

	each, together := impact.Count(d.after.Plan, releases)
	d.Builds = together
	for i, builds := range each {
		d.Versions[i].Builds = builds
		d.Versions[i].Uncounted = len(uncounted[i])
	}
}

// withName adds a name to a sorted list, unless it is there.
func withName(names []string, name string) []string {
	place, found := slices.BinarySearch(names, name)
	if found {
		return names
	}
	return slices.Insert(names, place, name)
}
