package doc

import (
	"encoding/base64"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
)

const (
	maxDepth = 64
	// maxExpansion bounds the values that aliases and includes add to a file.
	maxExpansion = 1_000_000
	// bytesPerValue makes a long text count as many values.
	bytesPerValue = 64
)

// builder turns the parser's tree into Nodes.
type builder struct {
	file    *file
	diags   *diag.List
	include func(fetch.Location, diag.Pos) (*Node, int)
	// anchors holds what is used more than once, by *yaml.Node or fetch.Location.
	anchors  map[any]expansion
	spare    []Node
	size     int
	expanded int
	failed   bool
	inPlots  bool
}

// plotsKey is where a duplicate key is only a warning, and the last one wins as
// in Python. Real farms have them there, and they can change only a chart.
const plotsKey = "show_plots"

type expansion struct {
	node *Node
	size int
}

func (b *builder) fail(n *Node, format string, args ...any) {
	b.diags.Errorf(n.Pos(), format, args...)
	b.failed = true
}

func (b *builder) alloc(y *yaml.Node) *Node {
	if len(b.spare) == 0 {
		b.spare = make([]Node, 128)
	}
	n := &b.spare[0]
	b.spare = b.spare[1:]
	n.file, n.line, n.col = b.file, int32(y.Line), int32(y.Column)
	n.Comment = strings.TrimSpace(strings.TrimLeft(y.LineComment, "#"))
	return n
}

func (b *builder) build(y *yaml.Node, depth int) *Node {
	n, before := b.alloc(y), b.size
	b.size += 1 + len(y.Value)/bytesPerValue
	switch {
	case b.failed:
	case depth > maxDepth:
		b.fail(n, "nesting is deeper than the limit of %d", maxDepth)
	case y.Kind == yaml.AliasNode:
		if e, ok := b.anchors[y.Alias]; ok {
			return b.expand(n, e)
		}
		b.fail(n, "alias *%s is used inside its own anchor", y.Value)
	case y.Kind == yaml.SequenceNode:
		n.Kind, n.Items = List, make([]*Node, len(y.Content))
		for i, item := range y.Content {
			n.Items[i] = b.build(item, depth+1)
		}
	case y.Kind == yaml.MappingNode:
		b.mapping(n, y, depth)
	case y.Tag == "!include":
		n = b.included(n, y.Value)
	default:
		b.scalar(n, y)
	}
	if y.Anchor != "" {
		b.anchors[y] = expansion{n, b.size - before}
	}
	return n
}

func (b *builder) expand(at *Node, e expansion) *Node {
	b.size += e.size
	if b.expanded += e.size; b.expanded > maxExpansion {
		b.fail(at, "aliases and includes expand to more than the limit of %d values", maxExpansion)
	}
	return e.node
}

func (b *builder) included(at *Node, ref string) *Node {
	loc, err := b.file.loc.Resolve(ref)
	if err != nil {
		b.fail(at, "!include: %v", err)
		return at
	}
	e, ok := b.anchors[loc]
	if !ok {
		if e.node, e.size = b.include(loc, at.Pos()); e.node == nil {
			b.failed = true
			return at
		}
		b.anchors[loc] = e
	}
	return b.expand(at, e)
}

func (b *builder) scalar(n *Node, y *yaml.Node) {
	n.Kind, n.Text = Scalar, y.Value
	switch y.Tag {
	case "!!null":
		n.Kind, n.Text = Null, ""
	case "!!binary":
		data, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(y.Value), ""))
		if err != nil {
			b.diags.Errorf(n.Pos(), "the !!binary value is not base64: %v", err)
		}
		n.Text = string(data)
	case "!relative_url":
		n.Relative = true
	case "!!python/str", "!!python/unicode":
	case "!!str", "!!int", "!!float", "!!bool", "!!timestamp", "!!merge":
		if n.Plain = y.Style == 0; n.Plain && (strings.HasPrefix(n.Text, "‘") || strings.HasPrefix(n.Text, "“") || strings.HasPrefix(n.Text, "’")) {
			b.diags.Warnf("curly-quotes", n.Pos(), "curly quotes do not quote in YAML, and become part of the value; use ' or \"")
		}
	default:
		b.diags.Errorf(n.Pos(), "unknown tag %s; the known ones are !include and !relative_url", y.Tag)
	}
}

func (b *builder) mapping(n *Node, y *yaml.Node, depth int) {
	n.Kind, n.Items = Mapping, make([]*Node, 0, len(y.Content))
	keys := keySet{mapping: n}
	var merged []*Node
	for i := 0; i < len(y.Content) && !b.failed; i += 2 {
		key, outer := b.build(y.Content[i], depth+1), b.inPlots
		b.inPlots = outer || key.Text == plotsKey
		value := b.build(y.Content[i+1], depth+1)
		b.inPlots = outer
		switch first := keys.find(key.Text); {
		case b.failed:
		case y.Content[i].Tag == "!!merge" && value.Kind == List:
			merged = append(merged, value.Items...)
		case y.Content[i].Tag == "!!merge":
			merged = append(merged, value)
		case key.Kind != Scalar:
			b.diags.Errorf(key.Pos(), "a key must be a name")
		case first != nil && b.inPlots:
			b.diags.Warnf("duplicate-key", key.Pos(), "duplicate key %q replaces the one on line %d", key.Text, first.line)
			n.Items[slices.Index(n.Items, first)+1] = value
		case first != nil:
			b.diags.Errorf(key.Pos(), "duplicate key %q; it is first given on line %d", key.Text, first.line)
		default:
			keys.add(key, value)
		}
	}
	for _, m := range merged {
		if m.Kind != Mapping && !b.failed {
			b.diags.Errorf(m.Pos(), "the merge key << needs a mapping or a list of mappings")
		}
		for key, value := range m.Pairs {
			if keys.find(key.Text) == nil {
				keys.add(key, value)
			}
		}
	}
}

// keySet finds a mapping's keys: by search while it is small, as most are.
type keySet struct {
	mapping *Node
	index   map[string]*Node
}

func (s *keySet) find(name string) *Node {
	if s.index != nil {
		return s.index[name]
	}
	for key := range s.mapping.Pairs {
		if key.Text == name {
			return key
		}
	}
	return nil
}

func (s *keySet) add(key, value *Node) {
	s.mapping.Items = append(s.mapping.Items, key, value)
	if s.index != nil {
		s.index[key.Text] = key
	} else if len(s.mapping.Items) > 32 {
		s.index = make(map[string]*Node, cap(s.mapping.Items)/2)
		for k := range s.mapping.Pairs {
			s.index[k.Text] = k
		}
	}
}
