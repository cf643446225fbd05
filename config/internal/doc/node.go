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
	"strconv"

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

// Node is one YAML value. A nil *Node is an absent one.
type Node struct {
	Kind Kind
	// Plain marks a scalar without quotes, which Python may read as a number or boolean.
	Plain bool
	// Relative marks a scalar tagged !relative_url.
	Relative  bool
	line, col int32
	file      *file
	Text      string
	Comment   string
	// Items holds a list's items, or a mapping's keys and values in turn.
	Items []*Node
}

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
func (n *Node) Is(k Kind) bool { return n != nil && n.Kind == k }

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
func (n *Node) Get(key string) *Node {
	for k, v := range n.Pairs {
		if k.Text == key {
			return v
		}
	}
	return nil
}

// TextOf returns the scalar under a mapping's key, or "".
func (n *Node) TextOf(key string) string {
	if v := n.Get(key); v != nil {
		return v.Text
	}
	return ""
}

// New returns a node that is reported at n's place. n may be nil.
func (n *Node) New(kind Kind, items ...*Node) *Node {
	made := &Node{Kind: kind, Items: items}
	if n != nil {
		made.file, made.line, made.col = n.file, n.line, n.col
	}
	return made
}

// NewText returns a string that is reported at n's place.
func (n *Node) NewText(s string) *Node {
	made := n.New(Scalar)
	made.Text = s
	return made
}

// NewPlain returns a number or boolean that is reported at n's place.
func (n *Node) NewPlain(s string) *Node {
	made := n.NewText(s)
	made.Plain = true
	return made
}

// NewList returns a list of strings that is reported at n's place.
func (n *Node) NewList(items []string) *Node {
	list := n.New(List)
	for _, s := range items {
		list.Items = append(list.Items, n.NewText(s))
	}
	return list
}

// Add appends a key that the mapping lacks, unless value is nil, and returns n.
func (n *Node) Add(key string, value *Node) *Node {
	if value != nil {
		n.Items = append(n.Items, value.NewText(key), value)
	}
	return n
}

// AddText is Add for a string, unless it is empty.
func (n *Node) AddText(key, value string) *Node {
	if value == "" {
		return n
	}
	return n.Add(key, n.NewText(value))
}

// Without returns a copy of a mapping that lacks the given keys.
func (n *Node) Without(keys ...string) *Node {
	out := n.New(Mapping)
	for k, v := range n.Pairs {
		if !slices.Contains(keys, k.Text) {
			out.Items = append(out.Items, k, v)
		}
	}
	return out
}

// With returns a copy of a mapping in which key has the given value.
func (n *Node) With(key string, value *Node) *Node { return n.Without(key).Add(key, value) }

// Typed returns a copy of a mapping with a file's type and version.
func (n *Node) Typed(kind string, version int) *Node {
	return n.With("type", n.NewText(kind)).With("version", n.NewPlain(strconv.Itoa(version)))
}

// Redacted returns a deep copy without the secrets in URLs.
func (n *Node) Redacted() *Node {
	c := *n
	c.Text, c.Items = fetch.Redact(n.Text), make([]*Node, len(n.Items))
	for i, item := range n.Items {
		c.Items[i] = item.Redacted()
	}
	return &c
}

func (n *Node) sortedPairs() [][2]*Node {
	pairs := make([][2]*Node, 0, len(n.Items)/2)
	for k, v := range n.Pairs {
		pairs = append(pairs, [2]*Node{k, v})
	}
	slices.SortFunc(pairs, func(a, b [2]*Node) int { return cmp.Compare(a[0].Text, b[0].Text) })
	return pairs
}
