package doc

import (
	"encoding/base64"
	"strings"
	"unicode/utf8"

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
	// nodesPerBatch is how many Nodes are allocated at once.
	nodesPerBatch = 128
)

// subtree is a node and the number of values that it expands to.
type subtree struct {
	node *Node
	size int
}

// includeFunc reads a file that is named at from. It returns no node if that fails.
type includeFunc func(loc fetch.Location, from diag.Pos) subtree

// builder turns the parser's tree of one file into Nodes.
type builder struct {
	file    *file
	diags   *diag.List
	include includeFunc

	// anchors and includes hold what may be used more than once.
	anchors  map[*yaml.Node]subtree
	includes map[fetch.Location]subtree
	// spare holds the unused Nodes of the latest batch.
	spare []Node

	// size counts the values so far, and expanded those that aliases and includes added.
	size     int
	expanded int
	// failed says that the tree is unusable, and stops the work.
	failed bool
	// inPlots is set below [plotsKey].
	inPlots bool
}

func newBuilder(f *file, diags *diag.List, include includeFunc) *builder {
	return &builder{
		file:     f,
		diags:    diags,
		include:  include,
		anchors:  map[*yaml.Node]subtree{},
		includes: map[fetch.Location]subtree{},
	}
}

func (b *builder) fail(n *Node, format string, args ...any) {
	b.diags.Errorf(n.Pos(), format, args...)
	b.failed = true
}

// newNode returns a null node with the place and the comment of y.
func (b *builder) newNode(y *yaml.Node) *Node {
	if len(b.spare) == 0 {
		b.spare = make([]Node, nodesPerBatch)
	}
	n := &b.spare[0]
	b.spare = b.spare[1:]

	n.file = b.file
	n.line = int32(y.Line)
	n.col = int32(y.Column)
	n.Comment = strings.TrimSpace(strings.TrimLeft(y.LineComment, "#"))
	return n
}

func (b *builder) build(y *yaml.Node, depth int) *Node {
	n := b.newNode(y)
	if b.failed {
		return n
	}
	sizeBefore := b.size
	b.size += 1 + len(y.Value)/bytesPerValue

	switch {
	case depth > maxDepth:
		b.fail(n, "nesting is deeper than the limit of %d", maxDepth)
	case y.Kind == yaml.AliasNode:
		n = b.aliased(n, y)
	case y.Kind == yaml.SequenceNode:
		b.fillList(n, y, depth)
	case y.Kind == yaml.MappingNode:
		b.fillMapping(n, y, depth)
	case y.Tag == "!include":
		n = b.included(n, y.Value)
	default:
		b.fillScalar(n, y)
	}

	if y.Anchor != "" {
		b.anchors[y] = subtree{node: n, size: b.size - sizeBefore}
	}
	return n
}

func (b *builder) aliased(at *Node, alias *yaml.Node) *Node {
	tree, complete := b.anchors[alias.Alias]
	if !complete {
		b.fail(at, "alias *%s is used inside its own anchor", alias.Value)
		return at
	}
	return b.expand(at, tree)
}

func (b *builder) included(at *Node, ref string) *Node {
	loc, err := b.file.loc.Resolve(ref)
	if err != nil {
		b.fail(at, "!include: %v", err)
		return at
	}

	tree, known := b.includes[loc]
	if !known {
		tree = b.include(loc, at.Pos())
		b.includes[loc] = tree
	}
	if tree.node == nil {
		b.failed = true
		return at
	}
	return b.expand(at, tree)
}

// expand counts one more use of a subtree, and returns its node.
func (b *builder) expand(at *Node, tree subtree) *Node {
	b.size += tree.size
	b.expanded += tree.size
	if b.expanded > maxExpansion {
		b.fail(at, "aliases and includes expand to more than the limit of %d values", maxExpansion)
	}
	return tree.node
}

func (b *builder) fillList(n *Node, y *yaml.Node, depth int) {
	splitBareKeys(y)
	n.Kind = List
	n.Items = make([]*Node, len(y.Content))
	for i, item := range y.Content {
		n.Items[i] = b.build(item, depth+1)
	}
}

func (b *builder) fillScalar(n *Node, y *yaml.Node) {
	n.Kind = Scalar
	n.Text = y.Value

	switch y.Tag {
	case "!!null":
		n.Kind = Null
		n.Text = ""
	case "!!binary":
		b.decodeBinary(n)
	case "!relative_url":
		n.Relative = true
	case "!!int", "!!float", "!!bool":
		n.Plain = true
	case "!!str", "!!timestamp", "!!merge", "!!python/str", "!!python/unicode":
		n.Plain = isUnquoted(y)
	default:
		b.diags.Errorf(n.Pos(), "unknown tag %s; the known ones are !include and !relative_url", y.Tag)
	}

	if n.Plain && startsWithCurlyQuote(n.Text) {
		b.diags.Warnf("curly-quotes", n.Pos(),
			`curly quotes do not quote in YAML, and become part of the value; use ' or "`)
	}
}

func (b *builder) decodeBinary(n *Node) {
	encoded := strings.Join(strings.Fields(n.Text), "")
	data, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		b.diags.Errorf(n.Pos(), "the !!binary value is not base64: %v", err)
	}
	n.Text = string(data)
}

func startsWithCurlyQuote(s string) bool {
	first, _ := utf8.DecodeRuneInString(s)
	return first == '‘' || first == '’' || first == '“'
}
