package graph

import (
	"cmp"
	"slices"
	"strings"
)

// Cycle is a group of nodes that all depend on each other.
type Cycle struct {
	// Members holds the whole group, sorted.
	Members []ID
	// Path is a shortest closed path through the first member.
	Path []Edge
}

// Cycles returns every cyclic group, ordered by first member.
func (g *Graph) Cycles() []Cycle {
	// Kosaraju's method: in reverse finishing order, whatever is still
	// unclaimed downstream of a node forms its group.
	group := make([]int, g.Len())
	var cycles []Cycle
	for i, start := range slices.Backward(g.finishOrder()) {
		if group[start] != 0 {
			continue
		}
		group[start] = i + 1
		members := []ID{start}
		for j := 0; j < len(members); j++ {
			for _, e := range g.edges[Downstream][members[j]] {
				if group[e.From] == 0 {
					group[e.From] = i + 1
					members = append(members, e.From)
				}
			}
		}
		if len(members) > 1 || slices.ContainsFunc(g.edges[Upstream][start], func(e Edge) bool { return e.To == start }) {
			slices.Sort(members)
			cycles = append(cycles, Cycle{members, g.loop(members[0], group)})
		}
	}
	slices.SortFunc(cycles, func(a, b Cycle) int { return cmp.Compare(a.Members[0], b.Members[0]) })
	return cycles
}

// finishOrder lists the nodes as a depth-first walk upstream leaves them.
func (g *Graph) finishOrder() []ID {
	next := make([]int, g.Len()) // 0 for unseen, else 1 + the edges already followed
	finished := make([]ID, 0, g.Len())
	var stack []ID
	for root := range ID(g.Len()) {
		if next[root] == 0 {
			next[root], stack = 1, append(stack, root)
		}
		for len(stack) > 0 {
			id := stack[len(stack)-1]
			edges := g.edges[Upstream][id]
			if next[id] > len(edges) {
				finished, stack = append(finished, id), stack[:len(stack)-1]
				continue
			}
			to := edges[next[id]-1].To
			if next[id]++; next[to] == 0 {
				next[to], stack = 1, append(stack, to)
			}
		}
	}
	return finished
}

// loop searches breadth first from start back to itself, within its group.
func (g *Graph) loop(start ID, group []int) []Edge {
	via := map[ID]Edge{}
	for queue := []ID{start}; len(queue) > 0; queue = queue[1:] {
		for _, e := range g.edges[Upstream][queue[0]] {
			if _, seen := via[e.To]; !seen && group[e.To] == group[start] {
				via[e.To], queue = e, append(queue, e.To)
			}
		}
	}
	path := []Edge{via[start]}
	for at := via[start].From; at != start; at = via[at].From {
		path = append(path, via[at])
	}
	slices.Reverse(path)
	return path
}

// Describe prints a path, such as "a -(build)-> b -(test)-> a".
func (g *Graph) Describe(path []Edge) string {
	var s strings.Builder
	for i, e := range path {
		if i == 0 {
			s.WriteString(g.Name(e.From))
		}
		s.WriteString(" -(" + e.Label() + ")-> " + g.Name(e.To))
	}
	return s.String()
}
