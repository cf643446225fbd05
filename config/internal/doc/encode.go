package doc

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"
)

// yaml11Typed matches text that Python's YAML 1.1 would not read as a string
// and that the encoder, which writes YAML 1.2, may leave without quotes.
var yaml11Typed = regexp.MustCompile(`^(?i:y|n|yes|no|on|off|=|[-+]?[0-9][0-9_]*(:[0-5]?[0-9])*(\.[0-9_]*)?)$`)

// Encode writes a tree as YAML with sorted keys, so that equal trees give equal bytes.
func Encode(n *Node) ([]byte, error) {
	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)

	if err := encoder.Encode(toYAML(n)); err != nil {
		return nil, err
	}
	if err := encoder.Close(); err != nil {
		return nil, err
	}
	return out.Bytes(), nil
}

func toYAML(n *Node) *yaml.Node {
	switch n.Kind {
	case Scalar:
		return scalarToYAML(n)
	case List:
		list := &yaml.Node{Kind: yaml.SequenceNode}
		for _, item := range n.Items {
			list.Content = append(list.Content, toYAML(item))
		}
		return list
	case Mapping:
		mapping := &yaml.Node{Kind: yaml.MappingNode}
		for _, p := range n.sortedPairs() {
			mapping.Content = append(mapping.Content, toYAML(p.key), toYAML(p.value))
		}
		return mapping
	default:
		return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!null", Value: "null"}
	}
}

func scalarToYAML(n *Node) *yaml.Node {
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
}

// Digest returns a SHA-256 of a tree's content. Comments, quoting, the order
// of keys and the spelling of booleans do not count. Caches store it, so the
// method must not change.
func Digest(n *Node) string {
	hash := sha256.New()
	writeContent(hash, n)
	return hex.EncodeToString(hash.Sum(nil))
}

func writeContent(w io.Writer, n *Node) {
	text := n.Text
	if value, isBool := parseBool(text); isBool && n.Plain {
		text = strconv.FormatBool(value)
	}
	fmt.Fprintf(w, "%d %d %d %s", n.Kind, len(n.Items), len(text), strings.ToValidUTF8(text, "?"))

	if n.Kind == List {
		for _, item := range n.Items {
			writeContent(w, item)
		}
		return
	}
	for _, p := range n.sortedPairs() {
		writeContent(w, p.key)
		writeContent(w, p.value)
	}
}
