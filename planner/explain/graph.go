package explain

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/planner"
)

// GraphQuery picks a part of a package graph. With no names it picks all of it,
// and otherwise whatever any of the names leads to.
type GraphQuery struct {
	UpstreamOf, DownstreamOf []string
	// Depth bounds the distance from the names; negative means no bound.
	Depth int
}

// Graph is a part of one target's package graph.
type Graph struct {
	planner.Ref
	// Nodes are in build order.
	Nodes []Node         `json:"nodes"`
	Edges []planner.Link `json:"edges"`
}

// Node is a package and its state on the target.
type Node struct {
	Name  string        `json:"name"`
	State planner.State `json:"state"`
}

// Subgraph answers a query on a release selection.
func Subgraph(s *planner.Selection, q GraphQuery) (*Graph, error) {
	g := s.Graph
	up, upErr := ids(g, q.UpstreamOf)
	down, downErr := ids(g, q.DownstreamOf)
	if err := errors.Join(upErr, downErr); err != nil {
		return nil, err
	}
	above, below := g.Closure(up, graph.Upstream, q.Depth), g.Closure(down, graph.Downstream, q.Depth)
	picked := func(id graph.ID) bool { return len(up)+len(down) == 0 || above.Has(id) || below.Has(id) }

	out := &Graph{Ref: s.Ref(), Nodes: []Node{}, Edges: []planner.Link{}}
	for _, d := range s.Decisions {
		id, ok := g.ID(d.Name)
		if !ok || !picked(id) {
			continue
		}
		out.Nodes = append(out.Nodes, Node{d.Name, d.State})
		for _, e := range g.Edges(id, graph.Upstream) {
			if picked(e.To) {
				out.Edges = append(out.Edges, planner.Link{From: d.Name, To: g.Name(e.To), Edge: e.Label()})
			}
		}
	}
	return out, nil
}

func ids(g *graph.Graph, names []string) ([]graph.ID, error) {
	var found []graph.ID
	for _, name := range names {
		id, ok := g.ID(name)
		if !ok {
			known := make([]string, g.Len())
			for i := range known {
				known[i] = g.Name(graph.ID(i))
			}
			return nil, diag.Unknown("package", names, known)
		}
		found = append(found, id)
	}
	return found, nil
}

// WriteDOT writes the graph for Graphviz. Arrows point at dependencies, and what is not built is dashed.
func (g *Graph) WriteDOT(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "digraph %q {\n  rankdir=LR;\n  node [shape=box];\n", g.Distro)
	for _, n := range g.Nodes {
		fmt.Fprintf(out, "  %q%s;\n", n.Name, map[bool]string{false: " [style=dashed, color=gray]"}[n.State == planner.Built])
	}
	for _, e := range g.Edges {
		fmt.Fprintf(out, "  %q -> %q [label=%q];\n", e.From, e.To, e.Edge)
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

// WriteMermaid writes the graph as a flowchart. Nodes are numbered, since a
// package may be called "end" or "graph".
func (g *Graph) WriteMermaid(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "flowchart LR\n  classDef off stroke-dasharray:4")
	number := make(map[string]int, len(g.Nodes))
	for i, n := range g.Nodes {
		number[n.Name] = i
		fmt.Fprintf(out, "  n%d[%q]%s\n", i, n.Name, map[bool]string{false: ":::off"}[n.State == planner.Built])
	}
	for _, e := range g.Edges {
		fmt.Fprintf(out, "  n%d -->|\"%s\"| n%d\n", number[e.From], mermaidText.Replace(e.Edge), number[e.To])
	}
	return out.Flush()
}

// mermaidText escapes a group's name, which comes from a manifest unchecked.
var mermaidText = strings.NewReplacer("#", "#35;", `"`, "#quot;", "<", "#lt;", ">", "#gt;", "`", "#96;", "\n", " ")

// WriteList writes the packages in build order, one on each line.
func (g *Graph) WriteList(w io.Writer) error {
	out := bufio.NewWriter(w)
	for _, n := range g.Nodes {
		fmt.Fprintln(out, n.Name)
	}
	return out.Flush()
}
