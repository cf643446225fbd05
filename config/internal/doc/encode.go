package doc

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"regexp"
	"strings"

	"gopkg.in/yaml.v3"
)

// yaml11Typed matches text that Python's YAML 1.1 would not read as a string
// and that the encoder, which writes YAML 1.2, may leave without quotes.
var yaml11Typed = regexp.MustCompile(`^(?i:y|n|yes|no|on|off|=|[-+]?[0-9][0-9_]*(:[0-5]?[0-9])*(\.[0-9_]*)?)$`)

// Encode writes a tree as YAML with sorted keys, so that equal trees give equal bytes.
func Encode(n *Node) ([]byte, error) {
	var buf bytes.Buffer
	enc := yaml.NewEncoder(&buf)
	enc.SetIndent(2)
	if err := enc.Encode(toYAML(n)); err != nil {
		return nil, err
	}
	err := enc.Close()
	return buf.Bytes(), err
}

func toYAML(n *Node) *yaml.Node {
	switch n.Kind {
	case Scalar:
		y := &yaml.Node{Kind: yaml.ScalarNode, Value: n.Text}
		if !n.Plain {
			y.Tag = "!!str"
			if yaml11Typed.MatchString(n.Text) {
				y.Style = yaml.SingleQuotedStyle
			}
		}
		if n.Relative {
			y.Tag = "!relative_url"
		}
		return y
	case List:
		y := &yaml.Node{Kind: yaml.SequenceNode}
		for _, item := range n.Items {
			y.Content = append(y.Content, toYAML(item))
		}
		return y
	case Mapping:
		y := &yaml.Node{Kind: yaml.MappingNode}
		for _, pair := range n.sortedPairs() {
			y.Content = append(y.Content, toYAML(pair[0]), toYAML(pair[1]))
		}
		return y
	}
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!null", Value: "null"}
}

// Digest returns a SHA-256 of a tree's content. Comments, quoting, the order
// of keys and the spelling of booleans do not count. Caches store it, so the
// method must not change.
func Digest(n *Node) string {
	h := sha256.New()
	digest(h, n)
	return hex.EncodeToString(h.Sum(nil))
}

func digest(w io.Writer, n *Node) {
	s := n.Text
	if b, ok := parseBool(s); ok && n.Plain {
		s = fmt.Sprint(b)
	}
	fmt.Fprintf(w, "%d %d %d %s", n.Kind, len(n.Items), len(s), strings.ToValidUTF8(s, "?"))
	if n.Kind == List {
		for _, item := range n.Items {
			digest(w, item)
		}
		return
	}
	for _, pair := range n.sortedPairs() {
		digest(w, pair[0])
		digest(w, pair[1])
	}
}
