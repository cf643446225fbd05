package graph

import "slices"

// Order returns the nodes so that each comes after its dependencies: by the
// length of the longest chain below it, then by name. Nodes on or downstream
// of a cycle have no such place and are left out.
func (g *Graph) Order() []ID {
	// waiting counts, for each node, the dependencies that have no place yet.
	waiting := make([]int, g.Len())
	var level []ID
	for id := range ID(g.Len()) {
		waiting[id] = len(g.upstream[id])
		if waiting[id] == 0 {
			level = append(level, id)
		}
	}

	order := make([]ID, 0, g.Len())
	for len(level) > 0 {
		order = append(order, level...)

		var next []ID
		for _, id := range level {
			for _, e := range g.downstream[id] {
				waiting[e.From]--
				if waiting[e.From] == 0 {
					next = append(next, e.From)
				}
			}
		}
		slices.Sort(next)
		level = next
	}
	return order
}

// LongestChain returns a longest path among the kept nodes, dependency first.
// Like [Graph.Order], it leaves out the nodes on or downstream of a cycle.
func (g *Graph) LongestChain(keep func(ID) bool) []ID {
	// For each kept node: the length of the longest chain that ends in it, and
	// the node before it in that chain.
	length := make([]int, g.Len())
	below := make([]ID, g.Len())
	top := noNode

	for _, id := range g.Order() {
		if !keep(id) {
			continue
		}
		length[id] = 1
		below[id] = noNode
		for _, e := range g.upstream[id] {
			if length[e.To]+1 > length[id] {
				length[id] = length[e.To] + 1
				below[id] = e.To
			}
		}
		if top == noNode || length[id] > length[top] {
			top = id
		}
	}

	var chain []ID
	for id := top; id != noNode; id = below[id] {
		chain = append(chain, id)
	}
	slices.Reverse(chain)
	return chain
}
