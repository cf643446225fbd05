// Package xmltree parses Jenkins' XML and compares it by meaning.
package xmltree

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
)

// Node is an element.
type Node struct {
	Name  string
	Attrs []xml.Attr
	// Text is the text before the first child.
	Text     string
	Children []*Node
	// Start and End are the element's place in the text that Parse returned.
	Start, End int64
}

// Parse reads a document, also in the XML 1.1 that Jenkins writes and Go
// refuses. It returns the root and the XML 1.0 text that it was read from.
func Parse(data []byte) (*Node, []byte, error) {
	text := toXML10(data)
	decoder := xml.NewDecoder(bytes.NewReader(text))

	document := &Node{}
	open := []*Node{document} // the elements whose end tag is still to come
	for {
		offset := decoder.InputOffset()
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && len(document.Children) == 1 {
			return document.Children[0], text, nil
		}
		if err != nil {
			return nil, nil, err
		}

		current := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			child := &Node{Name: token.Name.Local, Attrs: token.Attr, Start: offset}
			current.Children = append(current.Children, child)
			open = append(open, child)
		case xml.CharData:
			if len(current.Children) == 0 {
				current.Text += string(token)
			}
		case xml.EndElement:
			current.End = decoder.InputOffset()
			open = open[:len(open)-1]
		}
	}
}

// longestProlog bounds the search for the XML declaration, in bytes.
const longestProlog = 200

var (
	prolog = regexp.MustCompile(`^\s*<\?xml[^>]*\?>`)
	// controlReference matches the references that only XML 1.1 allows: those to
	// the characters below the space, other than tab, line feed and carriage return.
	controlReference = regexp.MustCompile(`&#(x0*([0-8bcefBCEF]|1[0-9a-fA-F])|0*([0-8]|1[124-9]|2[0-9]|3[01]));`)
)

// toXML10 drops the declaration that names the version, and replaces what XML 1.0 cannot say.
func toXML10(data []byte) []byte {
	head := data[:min(len(data), longestProlog)]
	data = bytes.TrimPrefix(data, prolog.Find(head))

	// Most documents have no reference, and this test is much quicker than the pattern.
	if !bytes.Contains(data, []byte("&#")) {
		return data
	}
	return controlReference.ReplaceAll(data, []byte("\uFFFD"))
}

// Find follows a path of element names. It returns nil if there is no such element.
func (n *Node) Find(path ...string) *Node {
	if n == nil || len(path) == 0 {
		return n
	}
	for _, child := range n.Children {
		if child.Name == path[0] {
			return child.Find(path[1:]...)
		}
	}
	return nil
}

// Remove drops the children of the given name.
func (n *Node) Remove(name string) {
	n.Children = slices.DeleteFunc(n.Children, func(child *Node) bool { return child.Name == name })
}

// Attr returns an attribute's value, or "".
func (n *Node) Attr(name string) string {
	for _, attr := range n.Attrs {
		if attr.Name.Local == name {
			return attr.Value
		}
	}
	return ""
}
