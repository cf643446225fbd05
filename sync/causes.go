package sync

import (
	"cmp"
	"slices"

	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/planner"
)

// anyDepth lets a closure follow edges as far as they go.
const anyDepth = -1

// RootCause is a missing package, and the number of missing ones downstream of it.
type RootCause struct {
	Name   string `json:"name"`
	Blocks int    `json:"blocks"`
}

// findRootCauses splits the absent packages into root causes and those that they block.
func (t *Target) findRootCauses() {
	g := t.waitingGraph()
	isAbsent := func(id graph.ID) bool { return t.packageAt(id).absent() }

	var absent []graph.ID
	for id := range graph.ID(g.Len()) {
		if isAbsent(id) {
			absent = append(absent, id)
		}
	}
	roots := uppermost(g, absent)

	nearest := g.Closure(roots, graph.Downstream, anyDepth)
	for _, id := range absent {
		if root := nearest.Root(id); root != id {
			blocked := t.packageAt(id)
			blocked.State = Blocked
			blocked.BlockedBy = g.Name(root)
		}
	}

	for i, reach := range g.Reach(roots, isAbsent) {
		others := reach.All - 1 // a root reaches itself
		t.RootCauses = append(t.RootCauses, RootCause{Name: g.Name(roots[i]), Blocks: others})
	}
	slices.SortStableFunc(t.RootCauses, func(a, b RootCause) int { return cmp.Compare(b.Blocks, a.Blocks) })
}

// waitingGraph returns the dependencies that make one job wait for another. No job
// waits for an excluded package, such as one on the ignore list, or for one on a cycle.
func (t *Target) waitingGraph() *graph.Graph {
	g := t.selection.Graph
	var edges []graph.Edge
	for id := range graph.ID(g.Len()) {
		dependant := t.packageAt(id)
		if !dependant.planned() || dependant.decision.Cause == planner.OnCycle {
			continue
		}
		for _, edge := range g.Edges(id, graph.Upstream) {
			if t.packageAt(edge.To).planned() {
				edges = append(edges, edge)
			}
		}
	}
	return g.WithEdges(edges)
}

// uppermost returns those of the nodes that have none of the others anywhere upstream.
func uppermost(g *graph.Graph, nodes []graph.ID) []graph.ID {
	affected := g.Closure(nodes, graph.Downstream, anyDepth)
	leadsToAffected := func(edge graph.Edge) bool { return affected.Has(edge.To) }

	var found []graph.ID
	for _, id := range nodes {
		if !slices.ContainsFunc(g.Edges(id, graph.Upstream), leadsToAffected) {
			found = append(found, id)
		}
	}
	return found
}

func (t *Target) packageAt(id graph.ID) *Package {
	return t.byName[t.selection.Graph.Name(id)]
}
