package graph

import "slices"

// Closure is everything that can be reached from some roots, with a shortest
// way back to the nearest root.
type Closure struct {
	visits []visit
}

// visit says how a walk came to a node.
type visit struct {
	reached bool
	// distance is the number of edges from root.
	distance int32
	root     ID
	// via is the last of those edges, or nil at a root.
	via *Edge
}

// Closure walks from the roots, at most depth edges far; a negative depth sets no limit.
func (g *Graph) Closure(roots []ID, d Direction, depth int) *Closure {
	visits := make([]visit, g.Len())
	queue := slices.Compact(slices.Sorted(slices.Values(roots)))
	for _, id := range queue {
		visits[id] = visit{reached: true, root: id}
	}

	for i := 0; i < len(queue); i++ {
		here := visits[queue[i]]
		if depth >= 0 && int(here.distance) >= depth {
			break // the rest of the queue is at least as far
		}
		edges := g.Edges(queue[i], d)
		for j := range edges {
			next := edges[j].Far(d)
			if visits[next].reached {
				continue
			}
			visits[next] = visit{reached: true, distance: here.distance + 1, root: here.root, via: &edges[j]}
			queue = append(queue, next)
		}
	}
	return &Closure{visits: visits}
}

// Has reports whether the node was reached. Roots are.
func (c *Closure) Has(id ID) bool { return c.visits[id].reached }

// Root returns the nearest root of a node that was reached.
func (c *Closure) Root(id ID) ID { return c.visits[id].root }

// Via returns the edge by which the node was reached; false for a root.
func (c *Closure) Via(id ID) (Edge, bool) {
	via := c.visits[id].via
	if via == nil {
		return Edge{}, false
	}
	return *via, true
}
