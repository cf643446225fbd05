package graph

import (
	"iter"
	"math/bits"
)

// Reach counts the nodes at or downstream of one root.
type Reach struct {
	// All counts every such node, and Only those that no other root reaches.
	All, Only int
}

// Reach returns, for each root, how many of the counted nodes are downstream of
// it. It handles 64 roots per pass over the graph.
func (g *Graph) Reach(roots []ID, counted func(ID) bool) []Reach {
	reach := make([]Reach, len(roots))
	components := g.components()
	// For each node: how many roots reach it, and the index of the last that did.
	rootCount := make([]int, g.Len())
	lastRoot := make([]int, g.Len())

	for first := 0; first < len(roots); first += batchSize {
		batch := roots[first:min(first+batchSize, len(roots))]
		for id, set := range g.rootsAbove(batch, components) {
			if set == 0 || !counted(ID(id)) {
				continue
			}
			for i := range set.members() {
				reach[first+i].All++
				rootCount[id]++
				lastRoot[id] = first + i
			}
		}
	}

	for id, count := range rootCount {
		if count == 1 {
			reach[lastRoot[id]].Only++
		}
	}
	return reach
}

// rootSet is some of a batch of roots. Bit i stands for the root at index i.
type rootSet uint64

const batchSize = 64

// members yields the indexes of the roots in the set.
func (s rootSet) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for s != 0 {
			i := bits.TrailingZeros64(uint64(s))
			if !yield(i) {
				return
			}
			s &^= 1 << i
		}
	}
}

// rootsAbove returns, for each node, the roots of the batch that it is or depends on.
func (g *Graph) rootsAbove(batch []ID, components [][]ID) []rootSet {
	sets := make([]rootSet, g.Len())
	for i, id := range batch {
		sets[id] |= 1 << i
	}

	// The members of a component depend on each other, and so have the same set.
	for _, members := range components {
		var shared rootSet
		for _, id := range members {
			shared |= sets[id]
			for _, e := range g.upstream[id] {
				shared |= sets[e.To]
			}
		}
		for _, id := range members {
			sets[id] = shared
		}
	}
	return sets
}
