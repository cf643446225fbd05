package local

import (
	"cmp"
	"slices"

	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/planner"
)

// dependencies is what the packages of a selection need.
type dependencies struct {
	// own is the selection's graph, and also links packages that need each other only
	// through official ones: a team's program may use an official library that uses its fork.
	own *graph.Graph
	// whole has the official packages too.
	whole *graph.Graph
	// order lists the decisions so that each comes after those that it needs.
	order []*planner.Decision
}

func (r *Run) dependenciesOf(s *planner.Selection) *dependencies {
	if r.dependencies[s] == nil {
		r.dependencies[s] = findDependencies(s)
	}
	return r.dependencies[s]
}

func findDependencies(s *planner.Selection) *dependencies {
	if s.Graph.Len() == len(s.Distribution.Contents.Packages) {
		return &dependencies{own: s.Graph, whole: s.Graph, order: s.Decisions}
	}

	whole := s.Installs()
	needs := map[string][]string{}
	for _, d := range s.Decisions {
		needs[d.Name] = related(whole, d.Name, graph.Upstream)
	}

	var edges []graph.Edge
	for from := range graph.ID(s.Graph.Len()) {
		name := s.Graph.Name(from)
		edges = append(edges, s.Graph.Edges(from, graph.Upstream)...)
		for _, needed := range needs[name] {
			// Packages that wait for each other would be rebuilt for ever.
			to, isOwn := s.Graph.ID(needed)
			if isOwn && !slices.Contains(needs[needed], name) {
				edges = append(edges, graph.Edge{From: from, To: to, Kind: graph.Implicit})
			}
		}
	}

	// A package needs more than any that it needs.
	order := slices.Clone(s.Decisions)
	slices.SortStableFunc(order, func(a, b *planner.Decision) int {
		return cmp.Compare(len(needs[a.Name]), len(needs[b.Name]))
	})
	return &dependencies{own: s.Graph.WithEdges(edges), whole: whole, order: order}
}

// reach returns the roots and all that they lead to.
func reach(g *graph.Graph, roots []graph.ID, direction graph.Direction) []graph.ID {
	closure := g.Closure(roots, direction, -1)
	var reached []graph.ID
	for id := range graph.ID(g.Len()) {
		if closure.Has(id) {
			reached = append(reached, id)
		}
	}
	return reached
}

// related returns the names of all packages upstream or downstream of one.
func related(g *graph.Graph, name string, direction graph.Direction) []string {
	root, known := g.ID(name)
	if !known {
		return nil
	}
	var names []string
	for _, id := range reach(g, []graph.ID{root}, direction) {
		if id != root {
			names = append(names, g.Name(id))
		}
	}
	return names
}
