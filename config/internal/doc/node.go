// Package doc reads YAML 1.1 into trees that know where each value came from.
//
// A [Reader] fetches and parses a file into [Node] values, with anchors, merge
// keys and includes already resolved and the limits enforced. Scalars stay the
// text that was written, so 1.10 is not 1.1. A [Value] then reads a node as the
// type that the caller expects, reporting a mismatch and carrying on.
package doc

import (
	"cmp"
	"slices"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// Kind is the shape of a node.
type Kind uint8

// The shapes.
const (
	Null Kind = iota
	Scalar
	List
	Mapping
)

// describe names the shape for a message.
func (k Kind) describe() string {
	switch k {
	case Scalar:
		return "a single value"
	case List:
		return "a list"
	case Mapping:
		return "a mapping"
	default:
		return "nothing"
	}
}

// Node is one YAML value. A nil *Node is an absent one.
type Node struct {
	Kind Kind
	// Plain marks a scalar without quotes, which Python may read as a number or boolean.
	Plain bool
	// Relative marks a scalar tagged !relative_url.
	Relative bool

	line, col int32
	file      *file

	// Text is a scalar as it was written.
	Text string
	// Comment is the one at the end of the node's line, without its "#".
	Comment string
	// Items holds a list's items, or a mapping's keys and values in turn.
	Items []*Node
}

// file is where nodes were read from.
type file struct {
	loc  fetch.Location
	name string
}

// Pos returns where the node was written.
func (n *Node) Pos() diag.Pos {
	if n == nil || n.file == nil {
		return diag.Pos{}
	}
	return diag.Pos{File: n.file.name, Line: int(n.line), Col: int(n.col)}
}

// Location returns the file that holds the node.
func (n *Node) Location() fetch.Location {
	if n == nil || n.file == nil {
		return fetch.Location{}
	}
	return n.file.loc
}

// Is reports whether the node exists and has the given shape.
func (n *Node) Is(k Kind) bool {
	return n != nil && n.Kind == k
}

// Pairs yields a mapping's keys and values in written order.
func (n *Node) Pairs(yield func(key, value *Node) bool) {
	if !n.Is(Mapping) {
		return
	}
	for i := 0; i < len(n.Items); i += 2 {
		if !yield(n.Items[i], n.Items[i+1]) {
			return
		}
	}
}

// Get returns the value of a mapping's key, or nil.
func (n *Node) Get(name string) *Node {
	for key, value := range n.Pairs {
		if key.Text == name {
			return value
		}
	}
	return nil
}

// TextOf returns the scalar under a mapping's key, or "".
func (n *Node) TextOf(name string) string {
	value := n.Get(name)
	if value == nil {
		return ""
	}
	return value.Text
}

type pair struct {
	key, value *Node
}

func (n *Node) sortedPairs() []pair {
	pairs := make([]pair, 0, len(n.Items)/2)
	for key, value := range n.Pairs {
		pairs = append(pairs, pair{key: key, value: value})
	}

	slices.SortFunc(pairs, func(a, b pair) int { return cmp.Compare(a.key.Text, b.key.Text) })
	return pairs
}
