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
	contents *config.Contents
	// tests and groups say whether those dependencies count.
	tests, groups bool
}

// counts reports whether the build files of the key take account of an edge.
func (k graphKey) counts(e graph.Edge) bool {
	switch e.Kind {
	case graph.Test:
		return k.tests
	case graph.Group:
		return k.groups
	}
	return true
}

// packageGraph is the released packages of a build file, with their dependencies.
type packageGraph struct {
	// Graph has the edges that the build file counts.
	*graph.Graph
	// order lists every package in build order. It is nil if the counted edges
	// form a cycle, since the order then depends on a target's lists.
	order []graph.ID
	// peerGraph has the edges by which ros_buildfarm sorts the packages: all but
	// buildtool_export, whether they count or not. It is nil unless they form a cycle.
	peerGraph *graph.Graph
	// departing lists what [departingPackages] returns. They are not in the graph.
	departing []string
	// needsDeparting maps a package to a departing one that its cached manifest needs.
	needsDeparting map[string]string
}

// packageGraph returns the graph of a release build file.
func (p *planner) packageGraph(d *config.Distribution, b *config.Build) *packageGraph {
	key := graphKey{
		contents: b.Contents,
		tests:    b.Release.TestDependencies,
		groups:   b.Release.GroupDependencies,
	}
	if p.graphs[key] == nil {
		p.graphs[key] = newPackageGraph(d, key)
	}
	return p.graphs[key]
}

func newPackageGraph(d *config.Distribution, key graphKey) *packageGraph {
	nodes := graph.New(slices.Collect(maps.Keys(key.contents.Packages)))
	edges := manifestEdges(nodes, d.Cache, conditionVariables(d, key.groups))
	if d.Type == "ros2" {
		edges = append(edges, workspaceEdges(nodes, d.Cache, edges, key)...)
	}
	g := &packageGraph{Graph: nodes.WithEdges(edgesWhere(edges, key.counts))}
	g.findDeparting(d, key)

	// An order that respects the uncounted edges too suits every build file.
	if order := nodes.WithEdges(edges).Order(); len(order) == nodes.Len() {
		g.order = order
		return g
	}
	if order := g.Order(); len(order) == nodes.Len() {
		g.order = order
	}

	sortsPeer := func(e graph.Edge) bool { return e.Kind != graph.BuildToolExport }
	peerGraph := nodes.WithEdges(edgesWhere(edges, sortsPeer))
	if len(peerGraph.Order()) < nodes.Len() {
		g.peerGraph = peerGraph
	}
	return g
}

func edgesWhere(edges []graph.Edge, keep func(graph.Edge) bool) []graph.Edge {
	return slices.DeleteFunc(slices.Clone(edges), func(e graph.Edge) bool { return !keep(e) })
}

// conditionVariables returns what the conditions in manifests can refer to in a build.
func conditionVariables(d *config.Distribution, groups bool) map[string]string {
	vars := d.ConditionVariables()
	if groups {
		vars["DISABLE_GROUPS_WORKAROUND"] = "1"
	}
	return vars
}

// manifestEdges returns the dependencies that are released packages; the others
// are the operating system's business.
func manifestEdges(nodes *graph.Graph, cache *config.Cache, vars map[string]string) []graph.Edge {
	const usualDependencies = 16
	edges := make([]graph.Edge, 0, usualDependencies*nodes.Len())
	groupMembers := map[string][]graph.ID{}
	groupDependants := map[string][]graph.ID{}

	for id := range graph.ID(nodes.Len()) {
		m := cache.Manifests[nodes.Name(id)]
		if m == nil {
			continue
		}
		for _, dep := range m.Dependencies {
			if !dep.Applies(vars) {
				continue
			}
			switch dep.Kind {
			case manifest.Member:
				groupMembers[dep.Name] = append(groupMembers[dep.Name], id)
			case manifest.Group:
				groupDependants[dep.Name] = append(groupDependants[dep.Name], id)
			default:
				if to, released := nodes.ID(dep.Name); released {
					edges = append(edges, graph.Edge{From: id, To: to, Kind: edgeKind(dep)})
				}
			}
		}
	}

	// The order of the edges does not matter to a graph.
	for group, dependants := range groupDependants {
		for _, from := range dependants {
			for _, to := range groupMembers[group] {
				edges = append(edges, graph.Edge{From: from, To: to, Kind: graph.Group, Note: group})
			}
		}
	}
	return edges
}

// edgeKind returns the kind of edge for a dependency on a package.
func edgeKind(dep manifest.Dependency) graph.Kind {
	switch {
	case dep.Kind == manifest.Exec:
		return graph.Exec
	case dep.Kind == manifest.Test:
		return graph.Test
	case dep.Kind == manifest.ToolExport:
		return graph.BuildToolExport
	case dep.Element == "buildtool_depend":
		return graph.BuildTool
	case dep.Element == "build_export_depend":
		return graph.BuildExport
	}
	return graph.Build
}

// workspaceEdges makes every package depend on ros_workspace, except itself and
// those of its own direct dependencies that count.
func workspaceEdges(nodes *graph.Graph, cache *config.Cache, declared []graph.Edge, key graphKey) []graph.Edge {
	workspace, released := nodes.ID(workspacePackage)
	if !released || cache.Manifests[workspacePackage] == nil {
		return nil
	}

	exempt := map[graph.ID]bool{workspace: true}
	for _, e := range declared {
		if e.From == workspace && key.counts(e) {
			exempt[e.To] = true
		}
	}

	edges := make([]graph.Edge, 0, nodes.Len())
	for id := range graph.ID(nodes.Len()) {
		if !exempt[id] && cache.Manifests[nodes.Name(id)] != nil {
			edges = append(edges, graph.Edge{From: id, To: workspace, Kind: graph.Implicit, Note: workspacePackage})
		}
	}
	return edges
}
