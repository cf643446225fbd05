package graph

import (
	"math/bits"
	"slices"
)

// Closure is everything that can be reached from some roots, with a shortest
// way back to the nearest root.
type Closure struct {
	distance []int32 // 1 for a root, 0 for not reached
	root     []ID
	via      []*Edge
}

// Closure walks from the roots, at most depth edges far; a negative depth sets no limit.
func (g *Graph) Closure(roots []ID, d Direction, depth int) *Closure {
	c := &Closure{make([]int32, g.Len()), make([]ID, g.Len()), make([]*Edge, g.Len())}
	queue := slices.Compact(slices.Sorted(slices.Values(roots)))
	for _, id := range queue {
		c.distance[id], c.root[id] = 1, id
	}
	for i := 0; i < len(queue); i++ {
		id := queue[i]
		if depth >= 0 && int(c.distance[id]) > depth {
			break
		}
		edges := g.edges[d][id]
		for j := range edges {
			if next := edges[j].Far(d); c.distance[next] == 0 {
				c.distance[next], c.root[next], c.via[next] = c.distance[id]+1, c.root[id], &edges[j]
				queue = append(queue, next)
			}
		}
	}
	return c
}

// Has reports whether the node was reached. Roots are.
func (c *Closure) Has(id ID) bool { return c.distance[id] > 0 }

// Root returns the nearest root of a node that was reached.
func (c *Closure) Root(id ID) ID { return c.root[id] }

// Via returns the edge by which the node was reached; false for a root.
func (c *Closure) Via(id ID) (Edge, bool) {
	if c.via[id] == nil {
		return Edge{}, false
	}
	return *c.via[id], true
}

// Reach counts the nodes at or downstream of one root.
type Reach struct {
	// All counts every such node, and Only those that no other root reaches.
	All, Only int
}

// Reach returns, for each root, how many of the counted nodes are downstream of
// it. It handles 64 roots per pass over the graph. Nodes on or behind a cycle
// are left out.
func (g *Graph) Reach(roots []ID, counted func(ID) bool) []Reach {
	out := make([]Reach, len(roots))
	order := g.Order()
	reachedBy, lastRoot := make([]int, g.Len()), make([]int, g.Len())
	masks := make([]uint64, g.Len())
	for first := 0; first < len(roots); first += 64 {
		clear(masks)
		for bit, id := range roots[first:min(first+64, len(roots))] {
			masks[id] |= 1 << bit
		}
		for _, id := range order {
			for _, e := range g.edges[Upstream][id] {
				masks[id] |= masks[e.To]
			}
			if masks[id] == 0 || !counted(id) {
				continue
			}
			for m := masks[id]; m != 0; m &= m - 1 {
				lastRoot[id] = first + bits.TrailingZeros64(m)
				reachedBy[id]++
				out[lastRoot[id]].All++
			}
		}
	}
	for id, n := range reachedBy {
		if n == 1 {
			out[lastRoot[id]].Only++
		}
	}
	return out
}
