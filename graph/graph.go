// Package graph holds names and the typed dependencies between them.
//
// A [Graph] is built once and never changes. Its nodes are numbered in the
// order of their names, and every answer is a function of the names and edges
// alone, never of the order in which the edges were given. An edge points from
// a package to its dependency, so [Upstream] follows edges and [Downstream]
// goes against them.
//
// No algorithm here recurses, and each takes time in proportion to nodes plus
// edges, so a chain of any depth or a fan-out of any width is safe.
package graph

import "slices"

// ID numbers a node. A smaller ID has the earlier name.
type ID = int32

// noNode stands where there is no node.
const noNode ID = -1

// Graph is a set of named nodes and edges. At most one edge leads from one node to another.
type Graph struct {
	names []string
	ids   map[string]ID
	// upstream and downstream hold each node's edges in that direction.
	upstream, downstream [][]Edge
}

// New returns a graph of the given names, which must be distinct, with no edges.
func New(names []string) *Graph {
	g := &Graph{
		names: slices.Sorted(slices.Values(names)),
		ids:   make(map[string]ID, len(names)),
	}
	for i, name := range g.names {
		g.ids[name] = ID(i)
	}
	return g.WithEdges(nil)
}

// WithEdges returns a graph of the same nodes with just the given edges. Of
// parallel edges it keeps one, and prefers the kinds that are needed to build.
func (g *Graph) WithEdges(edges []Edge) *Graph {
	parallel := func(a, b Edge) bool { return a.To == b.To }

	upstream := groupByNode(g.Len(), edges, Upstream)
	kept := make([]Edge, 0, len(edges))
	for id, list := range upstream {
		slices.SortFunc(list, compareEdges)
		upstream[id] = slices.CompactFunc(list, parallel)
		kept = append(kept, upstream[id]...)
	}

	return &Graph{
		names:      g.names,
		ids:        g.ids,
		upstream:   upstream,
		downstream: groupByNode(g.Len(), kept, Downstream),
	}
}

// groupByNode lists, for each node, the edges along which a walk in direction d
// can leave it. The lists keep the edges' order, and share one allocation.
func groupByNode(nodes int, edges []Edge, d Direction) [][]Edge {
	back := d.Opposite()
	counts := make([]int, nodes)
	for _, e := range edges {
		counts[e.Far(back)]++
	}

	lists := make([][]Edge, nodes)
	space := make([]Edge, len(edges))
	for id, count := range counts {
		lists[id] = space[:0:count]
		space = space[count:]
	}

	for _, e := range edges {
		id := e.Far(back)
		lists[id] = append(lists[id], e)
	}
	return lists
}

// Filter returns a graph of the same nodes with just the edges that pass a test.
func (g *Graph) Filter(keep func(Edge) bool) *Graph {
	var kept []Edge
	for _, edges := range g.upstream {
		for _, e := range edges {
			if keep(e) {
				kept = append(kept, e)
			}
		}
	}
	return g.WithEdges(kept)
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.names) }

// Name returns a node's name.
func (g *Graph) Name(id ID) string { return g.names[id] }

// ID returns the node with the given name.
func (g *Graph) ID(name string) (ID, bool) {
	id, ok := g.ids[name]
	return id, ok
}

// Edges returns a node's edges in one direction, ordered by their other end.
// The caller must not change them.
func (g *Graph) Edges(id ID, d Direction) []Edge {
	if d == Upstream {
		return g.upstream[id]
	}
	return g.downstream[id]
}
