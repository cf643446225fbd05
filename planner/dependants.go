package planner

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/graph"
)

// DependantScope says which dependants a prerelease builds. The lists name released
// packages, or repositories for all their packages; a name that ends in a slash is a repository.
type DependantScope struct {
	// Depth is how many dependencies away a dependant may be. A negative one sets no limit.
	Depth int
	// Include adds packages at any depth, with all that lie between them and the tested ones.
	Include []string
	// Exclude removes packages, and those that are within Depth only through them. It outranks Include.
	Exclude []string
}

// Dependants are the released packages that a prerelease builds on top of the tested ones. The lists are sorted.
type Dependants struct {
	Packages []string
	// Unbuilt are within the depth, but left out because the farm does not build them on the target.
	Unbuilt []string
	// Unrelated were to be included, but depend on no tested package.
	Unrelated []string
}

// Dependants chooses what a commit job also builds when it tests some packages as a prerelease.
//
// All that a manifest declares counts, test dependencies too, since the dependants' tests run.
// Groups and the dependency that bloom adds on ros_workspace do not.
func (p *Plan) Dependants(job *Job, tested []string, scope DependantScope) (Dependants, error) {
	d := job.Distribution
	nodes := graph.New(slices.Collect(maps.Keys(d.Contents.Packages)))
	included, includeErr := packagesNamed(d, nodes, scope.Include)
	excluded, excludeErr := packagesNamed(d, nodes, scope.Exclude)
	if err := errors.Join(includeErr, excludeErr); err != nil {
		return Dependants{}, err
	}
	if scope.Depth == 0 && len(included) == 0 {
		return Dependants{}, nil
	}
	if d.Cache == nil {
		return Dependants{}, fmt.Errorf("a prerelease learns the dependants from the cache of %s: %s; %s",
			d.Name, d.NoCache, p.Farm.CacheAdvice(d))
	}

	declared := func(e graph.Edge) bool { return e.Kind != graph.Group }
	g := nodes.WithEdges(edgesWhere(manifestEdges(nodes, d.Cache, d.ConditionVariables()), declared))
	roots := idsOf(g, tested)
	avoidsExcluded := func(e graph.Edge) bool { return !slices.Contains(excluded, e.From) }
	near := g.Filter(avoidsExcluded).Closure(roots, graph.Downstream, scope.Depth)
	downstream := g.Closure(roots, graph.Downstream, -1)
	needed := g.Closure(included, graph.Upstream, -1)
	isBuilt := p.builtOn(d, job.Target)

	var found Dependants
	for id := range graph.ID(g.Len()) {
		name := g.Name(id)
		switch {
		case slices.Contains(roots, id), slices.Contains(excluded, id):
			continue
		case needed.Has(id) && downstream.Has(id), near.Has(id) && isBuilt(name):
			found.Packages = append(found.Packages, name)
		case near.Has(id):
			found.Unbuilt = append(found.Unbuilt, name)
		case slices.Contains(included, id):
			found.Unrelated = append(found.Unrelated, name)
		}
	}
	return found, nil
}

// packagesNamed resolves one list of a [DependantScope].
func packagesNamed(d *config.Distribution, g *graph.Graph, names []string) ([]graph.ID, error) {
	var packages []string
	var problems []error
	for _, name := range names {
		repository := d.Contents.Repository(strings.TrimSuffix(name, "/"))
		switch {
		case d.Contents.Packages[name] != nil:
			packages = append(packages, name)
		case repository != nil && repository.Release != nil:
			packages = append(packages, repository.Release.Packages...)
		default:
			hint := diag.Suggest(name, slices.Sorted(maps.Keys(d.Contents.Packages)))
			problems = append(problems,
				fmt.Errorf("%q is no released package or repository of %s%s", name, d.Name, hint))
		}
	}
	return idsOf(g, packages), errors.Join(problems...)
}

// idsOf returns the nodes of those names that a graph has.
func idsOf(g *graph.Graph, names []string) []graph.ID {
	var ids []graph.ID
	for _, name := range names {
		if id, ok := g.ID(name); ok {
			ids = append(ids, id)
		}
	}
	return ids
}

// builtOn returns a test for the packages that some release build has on a target. If none has that
// target, any target will do, and without release builds any package that has a release.
func (p *Plan) builtOn(d *config.Distribution, target config.Target) func(name string) bool {
	users := usersOfKind(d, config.Release)
	if len(users) == 0 {
		return func(name string) bool { return d.Contents.Packages[name].Release.Version != "" }
	}
	if slices.Contains(targetsOf(users), target) {
		users = Filter{Targets: []config.Target{target}}.wantedUsers(users)
	}

	// What is wrong with the release builds is for their own plan to report.
	releases := newPlanner(p.Farm, Filter{})
	built := map[string]bool{}
	for _, u := range users {
		for _, decision := range releases.selectPackages(d, u.build, u.on).Decisions {
			built[decision.Name] = built[decision.Name] || decision.Enabled
		}
	}
	return func(name string) bool { return built[name] }
}
