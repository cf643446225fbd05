package planner

import (
	"cmp"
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
	edges, toolExports := manifestEdges(nodes, d.Cache, conditionVariables(d, key.groups))
	counted := slices.DeleteFunc(slices.Concat(edges, toolExports), func(e graph.Edge) bool { return !counts(e) })
	if d.Type == "ros2" {
		implicit := workspaceEdges(nodes, d.Cache, counted)
		edges, counted = append(edges, implicit...), append(counted, implicit...)
	}
	g := &packageGraph{Graph: nodes.WithEdges(counted), order: nodes.WithEdges(slices.Concat(edges, toolExports)).Order()}
	if len(g.order) < g.Len() {
		// Jobs on a cycle of counted edges would wait for each other for ever.
		// ros_buildfarm also refuses a cycle through test or group dependencies
		// that do not count, but overlooks buildtool_export there, and Rolling relies on that.
		p.reportCycles(g, b.Contents, nodes.WithEdges(edges), g.Graph)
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
func manifestEdges(nodes *graph.Graph, cache *config.Cache, vars map[string]string) (edges, toolExports []graph.Edge) {
	edges = make([]graph.Edge, 0, 12*nodes.Len())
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
				if to, ok := nodes.ID(dep.Name); ok && dep.Kind == manifest.ToolExport {
					toolExports = append(toolExports, graph.Edge{From: id, To: to, Kind: graph.Build})
				} else if ok {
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
	return edges, toolExports
}

// workspaceEdges makes every package depend on ros_workspace, except itself and
// its own direct dependencies.
func workspaceEdges(nodes *graph.Graph, cache *config.Cache, counted []graph.Edge) (edges []graph.Edge) {
	workspace, ok := nodes.ID(workspacePackage)
	if !ok || cache.Manifests[workspacePackage] == nil {
		return nil
	}
	exempt := map[graph.ID]bool{workspace: true}
	for _, e := range counted {
		if e.From == workspace {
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

// reportCycles reports the cycles of some graphs, and puts g's packages in order around them.
func (p *planner) reportCycles(g *packageGraph, contents *config.Contents, graphs ...*graph.Graph) {
	g.cycles = map[graph.ID]string{}
	for _, in := range graphs {
		for _, c := range in.Cycles() {
			path, reported := in.Describe(c.Path), g.cycles[c.Members[0]] != ""
			for _, id := range c.Members {
				g.cycles[id] = cmp.Or(g.cycles[id], path)
			}
			switch pos := contents.Packages[in.Name(c.Members[0])].Pos; {
			case reported:
			case p.Farm.Settings.SkipCycles:
				p.diags.Warnf("cycle", pos, "dependency cycle: %s; its packages and their dependants are held", path)
			default:
				p.diags.Errorf(pos, "dependency cycle: %s; break it, or plan the rest with --skip-cycles", path)
			}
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
