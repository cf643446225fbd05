package planner

import (
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/graph"
)

// departingPackages returns the packages that a new release drops or renames, while
// the cache still has the release before it. The agents go by the cache, so until
// that catches up, these packages are not gone and others may still need them.
func departingPackages(d *config.Distribution) []string {
	if d.Cache.BuiltFrom == nil {
		return nil
	}

	var departing []string
	isUncached := func(pkg string) bool { return d.Cache.Manifests[pkg] == nil || d.Cache.Stale[pkg] != "" }
	for pkg, cached := range d.Cache.BuiltFrom.Packages {
		if d.Contents.Packages[pkg] != nil || cached.Release.Version == "" {
			continue
		}
		now := d.Contents.Repository(cached.Name)
		isReleased := now != nil && now.Release != nil && now.Release.Version != ""
		if isReleased && slices.ContainsFunc(now.Release.Packages, isUncached) {
			departing = append(departing, pkg)
		}
	}
	slices.Sort(departing)
	return departing
}

// findDeparting records the departing packages of a distribution, and who needs one directly.
func (g *packageGraph) findDeparting(d *config.Distribution, key graphKey) {
	g.departing = departingPackages(d)
	if len(g.departing) == 0 {
		return
	}

	nodes := graph.New(slices.AppendSeq(slices.Clone(g.departing), maps.Keys(key.contents.Packages)))
	g.needsDeparting = map[string]string{}
	for _, e := range manifestEdges(nodes, d.Cache, conditionVariables(d, key.groups)) {
		dependant := nodes.Name(e.From)
		needed := nodes.Name(e.To)
		if !key.counts(e) || !slices.Contains(g.departing, needed) {
			continue
		}
		// The edges come in no order, so the first by name is the one that is kept.
		other := g.needsDeparting[dependant]
		if other == "" || needed < other {
			g.needsDeparting[dependant] = needed
		}
	}
}
