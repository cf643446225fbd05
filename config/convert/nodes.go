package convert

import (
	"strconv"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// These functions make nodes that stand nowhere in the user's files.

func mapping() *doc.Node {
	return &doc.Node{Kind: doc.Mapping}
}

func text(s string) *doc.Node {
	return &doc.Node{Kind: doc.Scalar, Text: s}
}

// unquoted is for a number or a boolean.
func unquoted(s string) *doc.Node {
	return &doc.Node{Kind: doc.Scalar, Text: s, Plain: true}
}

func boolean(b bool) *doc.Node {
	return unquoted(strconv.FormatBool(b))
}

// optionalBoolean returns nil for nil, so that the key is left out.
func optionalBoolean(b *bool) *doc.Node {
	if b == nil {
		return nil
	}
	return boolean(*b)
}

func list(items []string) *doc.Node {
	n := &doc.Node{Kind: doc.List}
	for _, item := range items {
		n.Append(text(item))
	}
	return n
}

// unlessEmpty returns nil for a list or mapping without items, so that the key is left out.
func unlessEmpty(n *doc.Node) *doc.Node {
	if len(n.Items) == 0 {
		return nil
	}
	return n
}
