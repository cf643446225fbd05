package graph_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/graph"
)

// parse reads "a: b c; b: ?c", where ? marks a test dependency.
func parse(text string) *graph.Graph {
	words := strings.Fields(strings.NewReplacer(":", " ", ";", " ", "?", " ").Replace(text))
	slices.Sort(words)
	g := graph.New(slices.Compact(words))

	var edges []graph.Edge
	for line := range strings.SplitSeq(text, ";") {
		name, dependencies, _ := strings.Cut(line, ":")
		for _, word := range strings.Fields(dependencies) {
			dependency, isTest := strings.CutPrefix(word, "?")
			e := graph.Edge{From: id(g, strings.TrimSpace(name)), To: id(g, dependency)}
			if isTest {
				e.Kind = graph.Test
			}
			edges = append(edges, e)
		}
	}
	return g.WithEdges(edges)
}

func id(g *graph.Graph, name string) graph.ID {
	id, _ := g.ID(name)
	return id
}

func ids(g *graph.Graph, names ...string) []graph.ID {
	var found []graph.ID
	for _, name := range names {
		found = append(found, id(g, name))
	}
	return found
}

func names(g *graph.Graph, ids []graph.ID) string {
	var found []string
	for _, id := range ids {
		found = append(found, g.Name(id))
	}
	return strings.Join(found, " ")
}

func everyNode(graph.ID) bool { return true }

func Example() {
	g := parse("app: lib ?lint; lib: core; lint: core")
	fmt.Println(names(g, g.Order()))

	dependants := g.Closure(ids(g, "lib"), graph.Downstream, -1)
	fmt.Println(dependants.Has(id(g, "app")))
	// Output:
	// core lib lint app
	// true
}

func TestParallelEdgesKeepOneKind(t *testing.T) {
	for _, c := range []struct {
		kinds []graph.Kind
		want  string
	}{
		{kinds: []graph.Kind{graph.Test, graph.Exec, graph.Build}, want: "build"},
		{kinds: []graph.Kind{graph.BuildToolExport, graph.BuildTool}, want: "buildtool"},
		{kinds: []graph.Kind{graph.Exec, graph.BuildExport}, want: "build_export"},
		{kinds: []graph.Kind{graph.Test, graph.BuildToolExport}, want: "buildtool_export"},
		{kinds: []graph.Kind{graph.Group, graph.Test}, want: "test"},
	} {
		var edges []graph.Edge
		for _, kind := range c.kinds {
			edges = append(edges, graph.Edge{From: 0, To: 1, Kind: kind})
		}
		kept := graph.New([]string{"a", "b"}).WithEdges(edges).Edges(0, graph.Upstream)
		if len(kept) != 1 || kept[0].Label() != c.want {
			t.Errorf("of %v, %v are kept; want one %s edge", c.kinds, kept, c.want)
		}
	}
}

const withCycles = "a: b; b: c ?a; c: a; d: a; e: e; x: y; y: ?x x; z"

func TestCycles(t *testing.T) {
	g := parse(withCycles)
	var got []string
	for _, c := range g.Cycles() {
		got = append(got, names(g, c.Members)+": "+g.Describe(c.Path))
	}
	want := []string{
		"a b c: a -(build)-> b -(test)-> a",
		"e: e -(build)-> e",
		"x y: x -(build)-> y -(build)-> x",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestOrderAroundCycles(t *testing.T) {
	g := parse(withCycles)
	if got, want := names(g, g.Order()), "z"; got != want {
		t.Errorf("the order is %q, want %q", got, want)
	}
	if got, want := names(g, g.WithoutCycles().Order()), "a b c e x y z d"; got != want {
		t.Errorf("without cycles, the order is %q, want %q", got, want)
	}
}

func TestClosureFindsTheNearestRoot(t *testing.T) {
	g := parse("top: long near; long: longer; longer: far; near: root")
	c := g.Closure(ids(g, "far", "root"), graph.Downstream, -1)

	if root := g.Name(c.Root(id(g, "top"))); root != "root" {
		t.Errorf("top is reached from %s, want root", root)
	}
	if e, _ := c.Via(id(g, "top")); g.Name(e.To) != "near" {
		t.Errorf("top is reached through %s, want near", g.Name(e.To))
	}
}

func TestClosureKeepsToItsDepth(t *testing.T) {
	g := parse("top: middle; middle: bottom")
	c := g.Closure(ids(g, "top"), graph.Upstream, 1)

	if !c.Has(id(g, "middle")) {
		t.Error("middle is not reached at depth 1")
	}
	if c.Has(id(g, "bottom")) {
		t.Error("bottom is reached at depth 1")
	}
}

func TestReach(t *testing.T) {
	for _, c := range []struct {
		graph string
		want  []graph.Reach // of the roots a and b
	}{
		{
			graph: "both: a b; only: a; other",
			want:  []graph.Reach{{All: 3, Only: 2}, {All: 2, Only: 1}},
		},
		{
			graph: "x: y; y: x a; behind: x b",
			want:  []graph.Reach{{All: 4, Only: 3}, {All: 2, Only: 1}},
		},
	} {
		g := parse(c.graph)
		if got := g.Reach(ids(g, "a", "b"), everyNode); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.graph, got, c.want)
		}
	}
}

// chain returns n nodes, of which each depends on the one before.
func chain(n int) *graph.Graph {
	nodes := make([]string, n)
	var edges []graph.Edge
	for i := range graph.ID(n) {
		nodes[i] = fmt.Sprintf("p%07d", i)
		if i > 0 {
			edges = append(edges, graph.Edge{From: i, To: i - 1})
		}
	}
	return graph.New(nodes).WithEdges(edges)
}

func TestDeepChain(t *testing.T) {
	const n = 50_000
	g := chain(n)

	if length := len(g.LongestChain(everyNode)); length != n {
		t.Errorf("the longest chain has %d nodes, want %d", length, n)
	}
	if cycles := g.Cycles(); len(cycles) != 0 {
		t.Errorf("there are %d cycles, want none", len(cycles))
	}

	// 130 roots take three passes.
	reach := g.Reach(g.Order()[:130], everyNode)
	if want := (graph.Reach{All: n, Only: 1}); reach[0] != want {
		t.Errorf("the first root reaches %v, want %v", reach[0], want)
	}
	if want := (graph.Reach{All: n - 129}); reach[129] != want {
		t.Errorf("the last root reaches %v, want %v", reach[129], want)
	}
}
