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
	components := g.components()
	componentOf := g.numberComponents(components)

	var cycles []Cycle
	for _, members := range components {
		if len(members) == 1 && !g.dependsOnItself(members[0]) {
			continue
		}
		slices.Sort(members)
		cycles = append(cycles, Cycle{Members: members, Path: g.shortestLoop(members[0], componentOf)})
	}
	slices.SortFunc(cycles, func(a, b Cycle) int { return cmp.Compare(a.Members[0], b.Members[0]) })
	return cycles
}

// WithoutCycles returns a graph of the same nodes without the edges that lie on a cycle.
func (g *Graph) WithoutCycles() *Graph {
	componentOf := g.numberComponents(g.components())
	return g.Filter(func(e Edge) bool { return componentOf[e.From] != componentOf[e.To] })
}

func (g *Graph) dependsOnItself(id ID) bool {
	return slices.ContainsFunc(g.upstream[id], func(e Edge) bool { return e.To == id })
}

// components splits the nodes into groups whose members all depend on each other.
// A node on no cycle is a group by itself. Each group comes after those that it depends on.
func (g *Graph) components() [][]ID {
	// Kosaraju's method: in reverse finishing order, whatever is still
	// unclaimed downstream of a node forms its group.
	claimed := make([]bool, g.Len())
	queue := make([]ID, 0, g.Len()) // each group is a stretch of it
	var components [][]ID

	for _, start := range slices.Backward(g.finishOrder()) {
		if claimed[start] {
			continue
		}
		first := len(queue)
		claimed[start] = true
		queue = append(queue, start)
		for i := first; i < len(queue); i++ {
			for _, e := range g.downstream[queue[i]] {
				if !claimed[e.From] {
					claimed[e.From] = true
					queue = append(queue, e.From)
				}
			}
		}
		components = append(components, slices.Clip(queue[first:]))
	}

	slices.Reverse(components)
	return components
}

// numberComponents returns, for each node, the index of its component.
func (g *Graph) numberComponents(components [][]ID) []int {
	componentOf := make([]int, g.Len())
	for i, members := range components {
		for _, id := range members {
			componentOf[id] = i
		}
	}
	return componentOf
}

// finishOrder lists the nodes as a depth-first walk upstream leaves them.
func (g *Graph) finishOrder() []ID {
	finished := make([]ID, 0, g.Len())
	seen := make([]bool, g.Len())
	followed := make([]int, g.Len()) // how many of a node's edges the walk has taken
	var stack []ID
	enter := func(id ID) {
		if !seen[id] {
			seen[id] = true
			stack = append(stack, id)
		}
	}

	for root := range ID(g.Len()) {
		enter(root)
		for len(stack) > 0 {
			id := stack[len(stack)-1]
			if followed[id] == len(g.upstream[id]) {
				stack = stack[:len(stack)-1]
				finished = append(finished, id)
				continue
			}
			enter(g.upstream[id][followed[id]].To)
			followed[id]++
		}
	}
	return finished
}

// shortestLoop searches breadth first from start back to itself, within its component.
func (g *Graph) shortestLoop(start ID, componentOf []int) []Edge {
	via := map[ID]Edge{}
	queue := []ID{start}
	for i := 0; i < len(queue); i++ {
		for _, e := range g.upstream[queue[i]] {
			_, seen := via[e.To]
			if !seen && componentOf[e.To] == componentOf[start] {
				via[e.To] = e
				queue = append(queue, e.To)
			}
		}
	}

	// Retrace the search from the edge that closed the loop.
	e := via[start]
	path := []Edge{e}
	for e.From != start {
		e = via[e.From]
		path = append(path, e)
	}
	slices.Reverse(path)
	return path
}

// Describe prints a path, such as "a -(build)-> b -(test)-> a".
func (g *Graph) Describe(path []Edge) string {
	if len(path) == 0 {
		return ""
	}
	var s strings.Builder
	s.WriteString(g.Name(path[0].From))
	for _, e := range path {
		s.WriteString(" -(" + e.Label() + ")-> " + g.Name(e.To))
	}
	return s.String()
}
