package planner

import (
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/manifest"
	"github.com/rosfarm/rosfarm/graph"
)

// workspacePackage is the package that bloom makes every ROS 2 package depend on.
const workspacePackage = "ros_workspace"

// graphKey is all that a package graph depends on. Most build files of a
// distribution agree on it, and share one graph.
type graphKey struct {
	contents      *config.Contents
	tests, groups bool
}

// packageGraph is the released packages of a build file, with their dependencies.
type packageGraph struct {
	// Graph has the edges that the build file counts.
	*graph.Graph
	// order lists every package in build order.
	order []graph.ID
	// cycles describes the cycle that a package is on.
	cycles map[graph.ID]string
}

func (p *planner) packageGraph(d *config.Distribution, b *config.Build) *packageGraph {
	key := graphKey{b.Contents, b.Release.TestDependencies, b.Release.GroupDependencies}
	if g := p.graphs[key]; g != nil {
		return g
	}
	counts := func(e graph.Edge) bool {
		return (e.Kind != graph.Test || key.tests) && (e.Kind != graph.Group || key.groups)
	}
	nodes := graph.New(slices.Collect(maps.Keys(b.Contents.Packages)))
	edges := manifestEdges(nodes, d.Cache, conditionVariables(d, key.groups))
	if d.Type == "ros2" {
		edges = withWorkspace(nodes, d.Cache, edges, counts)
	}
	// Test and group dependencies always count for order and cycles.
	full := nodes.WithEdges(edges)
	g := &packageGraph{Graph: full, order: full.Order()}
	if counted := slices.DeleteFunc(edges, func(e graph.Edge) bool { return !counts(e) }); len(counted) < len(edges) {
		g.Graph = nodes.WithEdges(counted)
	}
	if len(g.order) < full.Len() {
		p.reportCycles(g, full, b.Contents)
	}
	p.graphs[key] = g
	return g
}

func conditionVariables(d *config.Distribution, groups bool) map[string]string {
	vars := map[string]string{
		"ROS_DISTRO":         d.Name,
		"ROS_VERSION":        map[string]string{"ros1": "1", "ros2": "2"}[d.Type],
		"ROS_PYTHON_VERSION": d.PythonVersion,
	}
	if groups {
		vars["DISABLE_GROUPS_WORKAROUND"] = "1"
	}
	return vars
}

var edgeKinds = map[manifest.Kind]graph.Kind{manifest.Build: graph.Build, manifest.Exec: graph.Exec, manifest.Test: graph.Test}

// manifestEdges keeps the dependencies that are released packages; the others
// are the operating system's business.
func manifestEdges(nodes *graph.Graph, cache *config.Cache, vars map[string]string) []graph.Edge {
	edges := make([]graph.Edge, 0, 12*nodes.Len())
	var groupUses []graph.Edge
	members := map[string][]graph.ID{}
	for id := range graph.ID(nodes.Len()) {
		m := cache.Manifests[nodes.Name(id)]
		if m == nil {
			continue
		}
		for _, dep := range m.Dependencies {
			switch {
			case !dep.Applies(vars):
			case dep.Kind == manifest.Member:
				members[dep.Name] = append(members[dep.Name], id)
			case dep.Kind == manifest.Group:
				groupUses = append(groupUses, graph.Edge{From: id, Kind: graph.Group, Note: dep.Name})
			default:
				if to, ok := nodes.ID(dep.Name); ok {
					edges = append(edges, graph.Edge{From: id, To: to, Kind: edgeKinds[dep.Kind]})
				}
			}
		}
	}
	for _, e := range groupUses {
		for _, e.To = range members[e.Note] {
			edges = append(edges, e)
		}
	}
	return edges
}

// withWorkspace makes every package depend on ros_workspace, except itself and
// its own direct dependencies.
func withWorkspace(nodes *graph.Graph, cache *config.Cache, edges []graph.Edge, counts func(graph.Edge) bool) []graph.Edge {
	workspace, ok := nodes.ID(workspacePackage)
	if !ok || cache.Manifests[workspacePackage] == nil {
		return edges
	}
	exempt := map[graph.ID]bool{workspace: true}
	for _, e := range edges {
		if e.From == workspace && counts(e) {
			exempt[e.To] = true
		}
	}
	for id := range graph.ID(nodes.Len()) {
		if !exempt[id] && cache.Manifests[nodes.Name(id)] != nil {
			edges = append(edges, graph.Edge{From: id, To: workspace, Kind: graph.Implicit, Note: workspacePackage})
		}
	}
	return edges
}

func (p *planner) reportCycles(g *packageGraph, full *graph.Graph, contents *config.Contents) {
	g.cycles = map[graph.ID]string{}
	for _, c := range full.Cycles() {
		path := full.Describe(c.Path)
		for _, id := range c.Members {
			g.cycles[id] = path
		}
		if pos := contents.Packages[full.Name(c.Members[0])].Pos; p.Farm.Settings.SkipCycles {
			p.diags.Warnf("cycle", pos, "dependency cycle: %s; its packages and their dependants are held", path)
		} else {
			p.diags.Errorf(pos, "dependency cycle: %s; break it, or plan the rest with --skip-cycles", path)
		}
	}
	// What is planned all the same is ordered by the edges that count.
	var rest []graph.Edge
	for id := range graph.ID(g.Len()) {
		if _, cyclic := g.cycles[id]; !cyclic {
			rest = append(rest, g.Edges(id, graph.Upstream)...)
		}
	}
	g.order = g.WithEdges(rest).Order()
}
