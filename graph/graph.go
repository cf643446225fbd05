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

import (
	"cmp"
	"slices"
)

// ID numbers a node. A smaller ID has the earlier name.
type ID = int32

// Kind says why an edge exists. Where two nodes are joined for several reasons,
// the smallest Kind is kept.
type Kind uint8

// The kinds of edge.
const (
	Build Kind = iota
	Exec
	// Implicit is a dependency that the release tools add to every package.
	Implicit
	Test
	Group
)

// Edge says that From depends on To.
type Edge struct {
	From, To ID
	Kind     Kind
	// Note is the group's name for Group, and the package's name for Implicit.
	Note string
}

// Label describes the edge: "build", "exec", "test", "group NAME" or "implicit NAME".
func (e Edge) Label() string {
	label := [...]string{"build", "exec", "implicit", "test", "group"}[e.Kind]
	if e.Note != "" {
		return label + " " + e.Note
	}
	return label
}

// Direction is a way to walk along edges.
type Direction int

// The directions.
const (
	// Upstream walks from a package to its dependencies.
	Upstream Direction = iota
	// Downstream walks from a package to its dependants.
	Downstream
)

// Graph is a set of named nodes and edges.
type Graph struct {
	names []string
	ids   map[string]ID
	edges [2][][]Edge // by Direction, then node
}

// New returns a graph of the given names, which must be distinct, with no edges.
func New(names []string) *Graph {
	g := &Graph{names: slices.Sorted(slices.Values(names)), ids: make(map[string]ID, len(names))}
	for i, name := range g.names {
		g.ids[name] = ID(i)
	}
	return g.WithEdges(nil)
}

// WithEdges returns a graph of the same nodes with just the given edges.
func (g *Graph) WithEdges(edges []Edge) *Graph {
	out := &Graph{names: g.names, ids: g.ids}
	up := bucket(g.Len(), edges, func(e Edge) ID { return e.From })
	kept := make([]Edge, 0, len(edges))
	for i, list := range up {
		slices.SortFunc(list, func(a, b Edge) int {
			if a.To != b.To {
				return int(a.To - b.To)
			}
			return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Note, b.Note))
		})
		up[i] = slices.CompactFunc(list, func(a, b Edge) bool { return a.To == b.To })
		kept = append(kept, up[i]...)
	}
	out.edges = [2][][]Edge{up, bucket(g.Len(), kept, func(e Edge) ID { return e.To })}
	return out
}

// bucket sorts edges by node into one allocation, keeping their order.
func bucket(nodes int, edges []Edge, key func(Edge) ID) [][]Edge {
	counts := make([]int, nodes)
	for _, e := range edges {
		counts[key(e)]++
	}
	lists, space := make([][]Edge, nodes), make([]Edge, len(edges))
	for i, n := range counts {
		lists[i], space = space[:0:n], space[n:]
	}
	for _, e := range edges {
		lists[key(e)] = append(lists[key(e)], e)
	}
	return lists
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
func (g *Graph) Edges(id ID, d Direction) []Edge { return g.edges[d][id] }

// Far returns the end of the edge that a walk in direction d arrives at.
func (e Edge) Far(d Direction) ID {
	if d == Upstream {
		return e.To
	}
	return e.From
}
