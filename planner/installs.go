package planner

import (
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/graph"
)

// ofBinary lists the elements of a manifest that bloom makes dependencies of the binary package.
var ofBinary = []string{"depend", "exec_depend", "run_depend", "build_export_depend", "buildtool_export_depend"}

// Installs returns a graph of the whole distribution, in which the packages upstream of
// one of a release build's are those that building it may install. Of a package that the
// build file does not select, only the dependencies of its binary package count.
func (s *Selection) Installs() *graph.Graph {
	d := s.Distribution
	key := graphKey{tests: s.Build.Release.TestDependencies, groups: s.Build.Release.GroupDependencies}
	vars := conditionVariables(d, key.groups)
	nodes := graph.New(slices.Collect(maps.Keys(d.Contents.Packages)))

	declared := manifestEdges(nodes, d.Cache, vars)
	edges := edgesWhere(declared, func(e graph.Edge) bool {
		from := nodes.Name(e.From)
		if s.Build.Contents.Packages[from] != nil {
			return key.counts(e)
		}
		for _, dep := range d.Cache.Manifests[from].Dependencies {
			if dep.Name == nodes.Name(e.To) && slices.Contains(ofBinary, dep.Element) && dep.Applies(vars) {
				return true
			}
		}
		return false
	})
	if d.Type == "ros2" {
		edges = append(edges, workspaceEdges(nodes, d.Cache, declared, key)...)
	}
	return nodes.WithEdges(edges)
}
