package explain

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/rosfarm/rosfarm/config"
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

// PicksAll reports whether the query names no package.
func (q GraphQuery) PicksAll() bool { return len(q.UpstreamOf) == 0 && len(q.DownstreamOf) == 0 }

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

// MainSelection returns the selection to show when several would do: the first
// of the default build, or else the first of all. There must be at least one.
func MainSelection(selections []*planner.Selection) *planner.Selection {
	for _, s := range selections {
		if s.Build.Name == config.DefaultBuild {
			return s
		}
	}
	return selections[0]
}

// Subgraph answers a query on a release selection.
func Subgraph(s *planner.Selection, q GraphQuery) (*Graph, error) {
	g := s.Graph
	picked, err := q.picker(g)
	if err != nil {
		return nil, err
	}

	part := &Graph{Ref: s.Ref(), Nodes: []Node{}, Edges: []planner.Link{}}
	for _, d := range s.Decisions {
		id, inGraph := g.ID(d.Name)
		if !inGraph || !picked(id) {
			continue
		}
		part.Nodes = append(part.Nodes, Node{Name: d.Name, State: d.State})
		for _, edge := range g.Edges(id, graph.Upstream) {
			if picked(edge.To) {
				part.Edges = append(part.Edges, planner.Link{From: d.Name, To: g.Name(edge.To), Edge: edge.Label()})
			}
		}
	}
	return part, nil
}

// picker returns the test of whether a node is in the query's answer.
func (q GraphQuery) picker(g *graph.Graph) (func(graph.ID) bool, error) {
	dependants, upstreamErr := idsOf(g, q.UpstreamOf)
	dependencies, downstreamErr := idsOf(g, q.DownstreamOf)
	if err := errors.Join(upstreamErr, downstreamErr); err != nil {
		return nil, err
	}

	above := g.Closure(dependants, graph.Upstream, q.Depth)
	below := g.Closure(dependencies, graph.Downstream, q.Depth)
	return func(id graph.ID) bool {
		return q.PicksAll() || above.Has(id) || below.Has(id)
	}, nil
}

func idsOf(g *graph.Graph, names []string) ([]graph.ID, error) {
	var ids []graph.ID
	for _, name := range names {
		id, known := g.ID(name)
		if !known {
			return nil, diag.Unknown("package", names, namesIn(g))
		}
		ids = append(ids, id)
	}
	return ids, nil
}

func namesIn(g *graph.Graph) []string {
	var names []string
	for id := range graph.ID(g.Len()) {
		names = append(names, g.Name(id))
	}
	return names
}

// WriteDOT writes the graph for Graphviz. Arrows point at dependencies, and what is not built is dashed.
func (g *Graph) WriteDOT(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "digraph %q {\n", g.Distro)
	fmt.Fprintln(out, "  rankdir=LR;")
	fmt.Fprintln(out, "  node [shape=box];")

	for _, node := range g.Nodes {
		style := ""
		if node.State != planner.Built {
			style = " [style=dashed, color=gray]"
		}
		fmt.Fprintf(out, "  %q%s;\n", node.Name, style)
	}
	for _, edge := range g.Edges {
		fmt.Fprintf(out, "  %q -> %q [label=%q];\n", edge.From, edge.To, edge.Edge)
	}

	fmt.Fprintln(out, "}")
	return out.Flush()
}

// WriteMermaid writes the graph as a flowchart. Nodes are numbered, since a
// package may be called "end" or "graph".
func (g *Graph) WriteMermaid(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "flowchart LR")
	fmt.Fprintln(out, "  classDef off stroke-dasharray:4")

	number := make(map[string]int, len(g.Nodes))
	for i, node := range g.Nodes {
		number[node.Name] = i
		class := ""
		if node.State != planner.Built {
			class = ":::off"
		}
		fmt.Fprintf(out, "  n%d[%q]%s\n", i, node.Name, class)
	}
	for _, edge := range g.Edges {
		label := mermaidText.Replace(edge.Edge)
		fmt.Fprintf(out, "  n%d -->|\"%s\"| n%d\n", number[edge.From], label, number[edge.To])
	}
	return out.Flush()
}

// mermaidText escapes a group's name, which comes from a manifest unchecked.
var mermaidText = strings.NewReplacer(
	"#", "#35;",
	`"`, "#quot;",
	"<", "#lt;",
	">", "#gt;",
	"`", "#96;",
	"\n", " ",
)

// WriteList writes the packages in build order, one on each line.
func (g *Graph) WriteList(w io.Writer) error {
	out := bufio.NewWriter(w)
	for _, node := range g.Nodes {
		fmt.Fprintln(out, node.Name)
	}
	return out.Flush()
}
