// Package xmltree parses Jenkins' XML and compares it by meaning.
package xmltree

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
)

// Node is an element.
type Node struct {
	Name     string
	Attrs    []xml.Attr
	Text     string
	Children []*Node
	// Start and End are the element's place in the text that Parse returned.
	Start, End int64
}

var (
	prolog = regexp.MustCompile(`^\s*<\?xml[^>]*\?>`)
	// control matches the references that only XML 1.1 allows.
	control = regexp.MustCompile(`&#(x0*([0-8bcefBCEF]|1[0-9a-fA-F])|0*([0-8]|1[124-9]|2[0-9]|3[01]));`)
)

// Parse reads a document, also in the XML 1.1 that Jenkins writes and Go
// refuses. It returns the root and the XML 1.0 text that it was read from.
func Parse(data []byte) (*Node, []byte, error) {
	data = data[len(prolog.Find(data[:min(len(data), 200)])):]
	if bytes.Contains(data, []byte("&#")) {
		data = control.ReplaceAll(data, []byte("\uFFFD"))
	}
	dec := xml.NewDecoder(bytes.NewReader(data))
	open := []*Node{{}}
	for {
		start := dec.InputOffset()
		token, err := dec.Token()
		if errors.Is(err, io.EOF) && len(open[0].Children) == 1 {
			return open[0].Children[0], data, nil
		} else if err != nil {
			return nil, nil, err
		}
		switch top := open[len(open)-1]; t := token.(type) {
		case xml.StartElement:
			n := &Node{Name: t.Name.Local, Attrs: t.Attr, Start: start}
			top.Children, open = append(top.Children, n), append(open, n)
		case xml.CharData:
			if len(top.Children) == 0 {
				top.Text += string(t)
			}
		case xml.EndElement:
			top.End, open = dec.InputOffset(), open[:len(open)-1]
		}
	}
}

// Find follows a path of element names, and returns nil where it ends.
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

// Attr returns an attribute's value, or "".
func (n *Node) Attr(name string) string {
	for _, a := range n.Attrs {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
