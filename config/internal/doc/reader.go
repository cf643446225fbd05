package doc

import (
	"context"
	"slices"

	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/text"
)

const maxIncludeDepth = 16

// Reader parses files and collects their problems. It is safe for concurrent use.
type Reader struct {
	Fetcher *fetch.Fetcher
	Diags   *diag.List
	// Rewriting asks for a warning about whatever is read and then dropped.
	Rewriting bool
}

// Read returns the file at loc. If it cannot, it reports why and returns nil.
// from is where the file was named.
func (r Reader) Read(ctx context.Context, loc fetch.Location, from diag.Pos) *Node {
	return r.begin().read(ctx, loc, from).node
}

// Follow returns the file that ref names, as Read does.
func (r Reader) Follow(ctx context.Context, ref Value) *Node {
	loc, ok := ref.Location()
	if !ok {
		return nil
	}
	return r.Read(ctx, loc, ref.Pos())
}

// Parse is Read for content that is already at hand.
func (r Reader) Parse(ctx context.Context, loc fetch.Location, data []byte) *Node {
	return r.begin().parse(ctx, loc, data).node
}

// Value prepares a node for typed reading.
func (r Reader) Value(n *Node) Value {
	return Value{node: n, at: n, name: "the file", diags: r.Diags}
}

// reading is the work on one file and those that it includes.
type reading struct {
	Reader
	budget budget
	// including lists the URLs of the files that wait for an include, outermost first.
	including []string
}

func (r Reader) begin() *reading {
	return &reading{Reader: r, budget: maxNodes}
}

// read returns an empty subtree if the file cannot be used, and reports why.
func (r *reading) read(ctx context.Context, loc fetch.Location, from diag.Pos) subtree {
	if slices.Contains(r.including, loc.URL()) {
		r.Diags.Errorf(from, "include loop: %s includes itself", loc)
		return subtree{}
	}
	if len(r.including) > maxIncludeDepth {
		r.Diags.Errorf(from, "includes nest deeper than the limit of %d", maxIncludeDepth)
		return subtree{}
	}

	data, err := r.Fetcher.Read(ctx, loc)
	if err != nil {
		r.Diags.Errorf(from, "cannot read %s: %v", loc, err)
		return subtree{}
	}
	return r.parse(ctx, loc, data)
}

func (r *reading) parse(ctx context.Context, loc fetch.Location, data []byte) subtree {
	f := &file{loc: loc, name: loc.String()}
	if line := text.Doubtful(data); line > 0 {
		r.Diags.Warnf("encoding", diag.Pos{File: f.name, Line: line, Col: 1},
			"this line is not UTF-8, and is read as Windows-1252 though it looks like another code page; "+
				"save the file as UTF-8")
	}

	root, problem := r.syntaxTree(data)
	if problem != nil {
		r.Diags.Errorf(diag.Pos{File: f.name, Line: problem.line, Col: problem.col}, "%s", problem.message)
		return subtree{}
	}

	b := newBuilder(f, r.Diags, func(included fetch.Location, from diag.Pos) subtree {
		return r.include(ctx, loc, included, from)
	})
	node := b.build(root, 0)
	if b.failed {
		return subtree{}
	}
	return subtree{node: node, size: b.size}
}

func (r *reading) include(ctx context.Context, parent, included fetch.Location, from diag.Pos) subtree {
	outer := r.including
	r.including = append(r.including, parent.URL())
	tree := r.read(ctx, included, from)
	r.including = outer
	return tree
}

// syntaxTree returns the parser's tree for the bytes of a file.
func (r *reading) syntaxTree(data []byte) (*yaml.Node, *syntaxError) {
	data, err := text.Decode(data)
	if err != nil {
		return nil, wholeFileError(err.Error())
	}
	if problem := r.budget.spend(data); problem != nil {
		return nil, problem
	}

	root, problem := parseYAML(data)
	if root != nil || problem != nil {
		return root, problem
	}

	// An included list may have lost its last entry, but a whole file needs a type.
	if len(r.including) == 0 {
		return nil, wholeFileError("the file is empty")
	}
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!null", Line: 1, Column: 1}, nil
}
