package doc

import (
	"context"
	"slices"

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
	root, _ := r.read(ctx, loc, from, nil)
	return root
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
	root, _ := r.parse(ctx, loc, data, nil)
	return root
}

// Value prepares a node for typed reading.
func (r Reader) Value(n *Node) Value { return Value{node: n, at: n, name: "the file", diags: r.Diags} }

// read also returns the number of nodes that the file expands to. chain lists
// the files that include it.
func (r Reader) read(ctx context.Context, loc fetch.Location, from diag.Pos, chain []string) (*Node, int) {
	switch {
	case slices.Contains(chain, loc.URL()):
		r.Diags.Errorf(from, "include loop: %s includes itself", loc)
		return nil, 0
	case len(chain) > maxIncludeDepth:
		r.Diags.Errorf(from, "includes nest deeper than the limit of %d", maxIncludeDepth)
		return nil, 0
	}
	data, err := r.Fetcher.Read(ctx, loc)
	if err != nil {
		r.Diags.Errorf(from, "cannot read %s: %v", loc, err)
		return nil, 0
	}
	return r.parse(ctx, loc, data, chain)
}

func (r Reader) parse(ctx context.Context, loc fetch.Location, data []byte, chain []string) (*Node, int) {
	f := &file{loc: loc, name: loc.String()}
	if line := text.Doubtful(data); line > 0 {
		r.Diags.Warnf("encoding", diag.Pos{File: f.name, Line: line, Col: 1}, "this line is not UTF-8, and is read as Windows-1252 though it looks like another code page; save the file as UTF-8")
	}
	root, problem := parseYAML(data)
	if problem != nil {
		r.Diags.Errorf(diag.Pos{File: f.name, Line: problem.line, Col: problem.col}, "%s", problem.message)
		return nil, 0
	}
	b := builder{file: f, diags: r.Diags, anchors: map[any]expansion{}}
	b.include = func(to fetch.Location, at diag.Pos) (*Node, int) {
		return r.read(ctx, to, at, append(slices.Clip(chain), loc.URL()))
	}
	n := b.build(root, 0)
	if b.failed {
		return nil, 0
	}
	return n, b.size
}
