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
	names := strings.Fields(strings.NewReplacer(":", " ", ";", " ", "?", " ").Replace(text))
	g := graph.New(slices.Compact(slices.Sorted(slices.Values(names))))
	var edges []graph.Edge
	for line := range strings.SplitSeq(text, ";") {
		name, dependencies, _ := strings.Cut(line, ":")
		for _, d := range strings.Fields(dependencies) {
			e := graph.Edge{From: id(g, strings.TrimSpace(name)), To: id(g, strings.TrimPrefix(d, "?"))}
			if d[0] == '?' {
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

func names(g *graph.Graph, ids []graph.ID) string {
	var out []string
	for _, id := range ids {
		out = append(out, g.Name(id))
	}
	return strings.Join(out, " ")
}

func all(graph.ID) bool { return true }

func Example() {
	g := parse("app: lib ?lint; lib: core; lint: core")
	fmt.Println(names(g, g.Order()))
	fmt.Println(g.Closure([]graph.ID{id(g, "lib")}, graph.Downstream, -1).Has(id(g, "app")))
	// Output:
	// core lib lint app
	// true
}

func TestCycles(t *testing.T) {
	g := parse("a: b; b: c ?a; c: a; d: a; e: e; x: y; y: ?x x; z")
	var got []string
	for _, c := range g.Cycles() {
		got = append(got, names(g, c.Members)+": "+g.Describe(c.Path))
	}
	want := []string{"a b c: a -(build)-> b -(test)-> a", "e: e -(build)-> e", "x y: x -(build)-> y -(build)-> x"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if order := names(g, g.Order()); order != "z" {
		t.Errorf("the order is %q", order)
	}
}

func TestClosureFindsTheNearestRoot(t *testing.T) {
	g := parse("top: long near; long: longer; longer: far; near: root")
	c := g.Closure([]graph.ID{id(g, "far"), id(g, "root")}, graph.Downstream, -1)
	if e, _ := c.Via(id(g, "top")); g.Name(e.To) != "near" || g.Name(c.Root(id(g, "top"))) != "root" {
		t.Errorf("top is reached by %s", g.Describe([]graph.Edge{e}))
	}
	if c = g.Closure([]graph.ID{id(g, "top")}, graph.Upstream, 1); !c.Has(id(g, "long")) || c.Has(id(g, "longer")) {
		t.Error("the depth is not kept to")
	}
}

func TestReach(t *testing.T) {
	g := parse("both: a b; only: a; other")
	got := g.Reach([]graph.ID{id(g, "a"), id(g, "b")}, all)
	if want := []graph.Reach{{All: 3, Only: 2}, {All: 2, Only: 1}}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func chain(n int) *graph.Graph {
	list := make([]string, n)
	var edges []graph.Edge
	for i := range list {
		if list[i] = fmt.Sprintf("p%07d", i); i > 0 {
			edges = append(edges, graph.Edge{From: graph.ID(i), To: graph.ID(i - 1)})
		}
	}
	return graph.New(list).WithEdges(edges)
}

func TestDeepChain(t *testing.T) {
	const n = 50_000
	g := chain(n)
	reach := g.Reach(g.Order()[:130], all)
	if len(g.LongestChain(all)) != n || len(g.Cycles()) != 0 || reach[129].All != n-129 || reach[0].Only != 1 {
		t.Errorf("the chain is misread: %v", reach)
	}
}
