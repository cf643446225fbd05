package graph

import "slices"

// Order returns the nodes so that each comes after its dependencies: by the
// length of the longest chain below it, then by name. Nodes on or downstream
// of a cycle have no such place and are left out.
func (g *Graph) Order() []ID {
	waiting := make([]int, g.Len())
	order := make([]ID, 0, g.Len())
	for id, edges := range g.edges[Upstream] {
		if waiting[id] = len(edges); len(edges) == 0 {
			order = append(order, ID(id))
		}
	}
	for start := 0; start < len(order); {
		end := len(order)
		for _, id := range order[start:end] {
			for _, e := range g.edges[Downstream][id] {
				if waiting[e.From]--; waiting[e.From] == 0 {
					order = append(order, e.From)
				}
			}
		}
		slices.Sort(order[end:])
		start = end
	}
	return order
}

// LongestChain returns a longest path among the kept nodes, dependency first.
func (g *Graph) LongestChain(keep func(ID) bool) []ID {
	length, below := make([]int, g.Len()), make([]ID, g.Len())
	top := ID(-1)
	for _, id := range g.Order() {
		if !keep(id) {
			continue
		}
		length[id], below[id] = 1, -1
		for _, e := range g.edges[Upstream][id] {
			if length[e.To] >= length[id] {
				length[id], below[id] = length[e.To]+1, e.To
			}
		}
		if top < 0 || length[id] > length[top] {
			top = id
		}
	}
	var chain []ID
	for id := top; id >= 0; id = below[id] {
		chain = append(chain, id)
	}
	slices.Reverse(chain)
	return chain
}
