package planner

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/graph"
)

// A dependency cycle is judged for each target, and matters only if the target's
// lists would have all its packages built. Lyrical, for one, has a cycle through
// a group, which its RPM build files cut by ignoring some of the group's members.

// stoppingCycle is a cycle that keeps its packages and their dependants from being built.
type stoppingCycle struct {
	// path describes the cycle.
	path string
	// state is what becomes of the packages: Held or Excluded.
	state State
}

// judgeCycles reports the target's cycles, and records in s.cycles the packages that they stop.
func (s *selector) judgeCycles() {
	s.cycles = map[graph.ID]*stoppingCycle{}
	if s.packages.peerGraph != nil {
		s.Cyclic = append(s.Cyclic, s.packages.peerGraph)
		s.judgePeerCycles()
	}

	// Without abi_incompatibility_assumed, no binary job waits for another.
	if s.packages.order == nil && s.Build.Release.RebuildDependants {
		s.Cyclic = append(s.Cyclic, s.Graph)
		s.judgeTriggerLoops()
	}
}

// judgePeerCycles judges the cycles for which ros_buildfarm refuses a farm.
func (s *selector) judgePeerCycles() {
	g := s.packages.peerGraph
	for _, c := range g.Filter(s.joinsBuilt).Cycles() {
		s.refuse(c)
	}

	for _, c := range g.Cycles() {
		if !s.anyStopped(c) {
			s.diags.Warnf("cycle", s.cyclePos(c),
				"dependency cycle: %s; it is harmless where one of its packages is not built, "+
					"but ros_buildfarm would refuse it", g.Describe(c.Path))
		}
	}
}

// judgeTriggerLoops judges the cycles on which enabled jobs would wait for each other for ever.
func (s *selector) judgeTriggerLoops() {
	// A whitelist here also selects what its packages need. ros_buildfarm instead
	// disables whatever needs an unlisted package, and so plans such a loop, disabled.
	needsUnlisted := s.spreadFrom(s.isUnlisted, graph.Downstream)

	for _, c := range s.Graph.Filter(s.joinsBuilt).Cycles() {
		if !needsUnlisted.Has(c.Members[0]) || s.anyStopped(c) {
			s.refuse(c)
			continue
		}
		s.stop(c, Excluded)
		s.diags.Warnf("cycle", s.cyclePos(c),
			"dependency cycle: %s; the whitelist needs it, but its packages and their dependants cannot be built",
			s.Graph.Describe(c.Path))
	}
}

// joinsBuilt reports whether the lists would have both ends of an edge built.
func (s *selector) joinsBuilt(e graph.Edge) bool {
	return s.passesLists(e.From) && s.passesLists(e.To)
}

// isUnlisted reports whether there is a whitelist, and neither it nor the ignore list names a package.
func (s *selector) isUnlisted(id graph.ID) bool {
	return len(s.whitelist) > 0 && !s.isWhitelisted(id) && !s.isIgnored(id)
}

// refuse holds the packages of a cycle, and makes that an error unless cycles are skipped.
func (s *selector) refuse(c graph.Cycle) {
	alreadyReported := s.cycles[c.Members[0]] != nil
	s.stop(c, Held)
	if alreadyReported {
		return
	}

	path := s.Graph.Describe(c.Path)
	if s.skipCycles {
		s.diags.Warnf("cycle", s.cyclePos(c),
			"dependency cycle: %s; its packages and their dependants are held", path)
	} else {
		s.diags.Errorf(s.cyclePos(c), "dependency cycle: %s; break it, or plan the rest with --skip-cycles", path)
	}
}

// stop records a cycle for those of its packages that are on no other.
func (s *selector) stop(c graph.Cycle, state State) {
	cycle := &stoppingCycle{path: s.Graph.Describe(c.Path), state: state}
	for _, id := range c.Members {
		if s.cycles[id] == nil {
			s.cycles[id] = cycle
		}
	}
}

func (s *selector) isStopped(id graph.ID) bool { return s.cycles[id] != nil }

func (s *selector) anyStopped(c graph.Cycle) bool { return slices.ContainsFunc(c.Members, s.isStopped) }

// cyclePos returns the line to blame for a cycle: its first package's repository.
func (s *selector) cyclePos(c graph.Cycle) diag.Pos { return s.repository(c.Members[0]).Pos }

// buildOrder returns every package, each after those that its enabled job waits
// for, and a graph without cycles that has at least those edges.
func (s *selector) buildOrder() ([]graph.ID, *graph.Graph) {
	if s.packages.order != nil {
		return s.packages.order, s.Graph
	}

	// Nothing waits for an ignored package. A cycle that remains has no enabled
	// jobs that wait for each other, so any order will do within it.
	waits := s.Graph.Filter(func(e graph.Edge) bool { return !s.isIgnored(e.To) })
	acyclic := waits.WithoutCycles()
	return acyclic.Order(), acyclic
}

// CheckBareIndex checks the package graphs of a rosdistro index, which has no
// build files and so no plan to show its cycles. Each distribution whose cache was
// read is judged as if a release build file with the default dependency behaviour
// built all of it. For any other farm, there is nothing to report.
func CheckBareIndex(farm *config.Farm) (warnings []diag.Diagnostic, err error) {
	// A cache that was read without its index lacks the variables for conditions.
	if !farm.Bare {
		return nil, nil
	}

	p := newPlanner(farm, Filter{})
	for _, d := range farm.Distributions {
		if d.Cache == nil || d.Contents == nil {
			continue
		}
		p.selectPackages(d, bareBuild(d), &config.BuildTarget{})
	}
	return p.diags.Warnings(), p.diags.Err()
}
