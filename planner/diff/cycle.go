package diff

import (
	"fmt"
	"slices"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/planner"
)

// A cycle is new if one of its dependencies lay on none before. So a distribution
// that has a cycle can still be reviewed, and a second one in it is still found.

// dependency is an edge of any graph.
type dependency struct{ from, to string }

// cyclicGroup is packages that all depend on each other.
type cyclicGroup struct {
	// graph has just the edges between them.
	graph   *graph.Graph
	members []graph.ID
}

// checkCycles reports the new cycles: those that stop a target, and then those that the farm's lists cut.
func (u *update) checkCycles() []Finding {
	var findings []Finding
	blamed := map[string]bool{}
	for _, severity := range []diag.Severity{diag.Error, diag.Warning} {
		onlyStopping := severity == diag.Error
		known := u.knownCycles(onlyStopping)

		for _, group := range cyclicGroups(u.selections, onlyStopping) {
			isBlamed := func(id graph.ID) bool { return blamed[group.graph.Name(id)] }
			if slices.ContainsFunc(group.members, isBlamed) {
				continue
			}
			if loop := u.newLoop(group, known); loop != nil {
				f := u.cycle(group.graph, loop, severity)
				blamed[f.Package] = true
				findings = append(findings, f)
			}
		}
	}
	return findings
}

func cyclicGroups(selections []*planner.Selection, onlyStopping bool) []cyclicGroup {
	var groups []cyclicGroup
	for _, s := range selections {
		for _, g := range s.Cyclic {
			isStopped := func(id graph.ID) bool { return s.Decision(g.Name(id)).Cause == planner.OnCycle }
			judged := g.Filter(func(e graph.Edge) bool { return !onlyStopping || (isStopped(e.From) && isStopped(e.To)) })

			for _, c := range judged.Cycles() {
				within := judged.Filter(func(e graph.Edge) bool {
					_, hasFrom := slices.BinarySearch(c.Members, e.From)
					_, hasTo := slices.BinarySearch(c.Members, e.To)
					return hasFrom && hasTo
				})
				groups = append(groups, cyclicGroup{graph: within, members: c.Members})
			}
		}
	}
	return groups
}

// knownCycles returns the dependencies that lay on a cycle before the change.
func (u *update) knownCycles(onlyStopping bool) map[dependency]bool {
	known := map[dependency]bool{}
	for _, group := range cyclicGroups(u.oldSelections, onlyStopping) {
		for _, e := range group.edges() {
			// A cache that is ahead of the base has given the old version the new manifest.
			pkg := group.graph.Name(declarer(e, func(id graph.ID) bool { return u.released[group.graph.Name(id)] }))
			if !u.released[pkg] || currentManifest(u.old, pkg) != nil {
				known[group.name(e)] = true
			}
		}
	}
	return known
}

// declarer returns the end of an edge to hold responsible: the dependant, or
// a member of its group if only that has changed.
func declarer(e graph.Edge, hasChanged func(graph.ID) bool) graph.ID {
	if e.Kind == graph.Group && !hasChanged(e.From) && hasChanged(e.To) {
		return e.To
	}
	return e.From
}

func (c cyclicGroup) edges() []graph.Edge {
	var edges []graph.Edge
	for _, id := range c.members {
		edges = append(edges, c.graph.Edges(id, graph.Upstream)...)
	}
	return edges
}

func (c cyclicGroup) name(e graph.Edge) dependency {
	return dependency{from: c.graph.Name(e.From), to: c.graph.Name(e.To)}
}

// How surely a package is what closed a cycle.
const (
	untouched = iota
	releasedAgain
	gainedTheDependency
)

// newLoop returns a shortest new cycle of a group, from the package that most surely closed it, or nil.
func (u *update) newLoop(group cyclicGroup, known map[dependency]bool) []graph.Edge {
	var best []graph.Edge
	bestBlame := untouched
	for _, e := range group.edges() {
		if known[group.name(e)] {
			continue
		}
		culprit, blame := u.blame(group.graph, e)
		if blame < bestBlame {
			continue
		}

		loop := loopThrough(group.graph, e)
		if culprit != e.From {
			loop = append(loop[1:], e)
		}
		if u.isKnown(group.graph, loop) && (best == nil || blame > bestBlame || len(loop) < len(best)) {
			best = loop
			bestBlame = blame
		}
	}
	return best
}

// blame returns the end of an edge that the change is most to blame for, and how much.
func (u *update) blame(g *graph.Graph, e graph.Edge) (graph.ID, int) {
	from := g.Name(e.From)
	to := g.Name(e.To)
	declared := to
	if e.Kind == graph.Group {
		declared = groupPrefix + e.Note
	}
	// Without both manifests, what a package has gained is known only of one that the change releases.
	gains := func(pkg, name string) bool {
		return (u.released[pkg] || currentManifest(u.old, pkg) != nil) && slices.Contains(u.gained(pkg), name)
	}

	switch {
	case gains(from, declared):
		return e.From, gainedTheDependency
	case e.Kind == graph.Group && gains(to, memberPrefix+e.Note):
		return e.To, gainedTheDependency
	case u.released[from]:
		return e.From, releasedAgain
	}
	return e.From, untouched
}

// isKnown reports whether no new release on a loop is there only by its last release's manifest.
func (u *update) isKnown(g *graph.Graph, loop []graph.Edge) bool {
	return !slices.ContainsFunc(loop, func(e graph.Edge) bool {
		pkg := g.Name(e.From)
		return u.released[pkg] && currentManifest(u.now, pkg) == nil
	})
}

// loopThrough returns a shortest cycle that starts with an edge, which must lie on one.
func loopThrough(g *graph.Graph, first graph.Edge) []graph.Edge {
	// Walking downstream from where the loop ends leaves each package its next step there.
	back := g.Closure([]graph.ID{first.From}, graph.Downstream, -1)
	loop := []graph.Edge{first}
	for at := first.To; at != first.From; {
		next, _ := back.Via(at)
		loop = append(loop, next)
		at = next.To
	}
	return loop
}

func (u *update) cycle(g *graph.Graph, loop []graph.Edge, severity diag.Severity) Finding {
	pkg := g.Name(loop[0].From)
	f := u.about(u.now.Contents.Packages[pkg].Name, u.placeOfPackage(pkg), severity, newCycle)
	f.Package = pkg

	effect := "No package on it, and none that depends on one, can be built, and a farm may stop updating all of " +
		u.now.Name
	if severity != diag.Error {
		effect = "This farm leaves one of its packages out, but a farm that builds them all, or ros_buildfarm, would stop"
	}
	remedy := "Release again without one of these dependencies"
	if slices.ContainsFunc(loop, func(e graph.Edge) bool { return e.Kind == graph.Group }) {
		remedy += ", or without the <member_of_group>: whatever depends on a group depends on each of its members"
	}
	f.Message = fmt.Sprintf("%s closes a dependency cycle: %s. %s. %s", pkg, g.Describe(loop), effect, remedy)
	return f
}
