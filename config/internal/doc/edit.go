package doc

import (
	"slices"
	"strconv"

	"github.com/rosfarm/rosfarm/config/fetch"
)

// New returns a node that is reported at n's place. n may be nil.
func (n *Node) New(kind Kind, items ...*Node) *Node {
	made := &Node{Kind: kind, Items: items}
	if n != nil {
		made.file = n.file
		made.line = n.line
		made.col = n.col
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
		list.Append(n.NewText(s))
	}
	return list
}

// Append adds an item to a list.
func (n *Node) Append(item *Node) {
	n.Items = append(n.Items, item)
}

// Put appends a key that the mapping lacks. The key keeps its own place.
func (n *Node) Put(key, value *Node) {
	n.Items = append(n.Items, key, value)
}

// Add appends a key that the mapping lacks, unless value is nil, and returns n.
func (n *Node) Add(key string, value *Node) *Node {
	if value != nil {
		n.Put(value.NewText(key), value)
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
func (n *Node) Without(names ...string) *Node {
	rest := n.New(Mapping)
	for key, value := range n.Pairs {
		if !slices.Contains(names, key.Text) {
			rest.Put(key, value)
		}
	}
	return rest
}

// With returns a copy of a mapping in which key has the given value.
func (n *Node) With(key string, value *Node) *Node {
	return n.Without(key).Add(key, value)
}

// Typed returns a copy of a mapping with a file's type and version.
func (n *Node) Typed(kind string, version int) *Node {
	typed := n.Without("type", "version")
	typed.Add("type", n.NewText(kind))
	typed.Add("version", n.NewPlain(strconv.Itoa(version)))
	return typed
}

// Redacted returns a deep copy without the secrets in URLs.
func (n *Node) Redacted() *Node {
	redacted := *n
	redacted.Text = fetch.Redact(n.Text)
	redacted.Items = make([]*Node, len(n.Items))
	for i, item := range n.Items {
		redacted.Items[i] = item.Redacted()
	}
	return &redacted
}
