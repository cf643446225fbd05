package planner

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/graph"
)

// selector applies one target's lists to a package graph.
type selector struct {
	*Selection
	packages   *packageGraph
	diags      *diag.List
	skipCycles bool

	whitelist, blacklist, ignoreList entryIndex
	// cycles has the packages that are stopped by a cycle that they are on.
	cycles map[graph.ID]*stoppingCycle
	// whitelistGap says why it is unknown what else the whitelist needs, if it is.
	whitelistGap string
}

// selectPackages decides on each released package: the upstream closure of the
// whitelist, or everything, less the downstream closure of the blacklist.
func (p *planner) selectPackages(d *config.Distribution, b *config.Build, t *config.BuildTarget) *Selection {
	g := p.packageGraph(d, b)
	s := selector{
		Selection: &Selection{
			Distribution: d,
			Build:        b,
			On:           t,
			Graph:        g.Graph,
			byName:       make(map[string]*Decision, g.Len()),
		},
		packages:   g,
		diags:      p.diags,
		skipCycles: p.Farm.Settings.HoldsCycles(),
		whitelist:  byEntryName(t.Whitelist),
		blacklist:  byEntryName(t.Blacklist),
		ignoreList: byEntryName(t.IgnoreList),
	}
	s.spreadCauses()

	order, acyclic := s.buildOrder()
	decisions := make([]Decision, g.Len())
	for _, id := range order {
		decision := &decisions[id]
		s.decide(id, decision)
		s.add(decision)
		if decision.State == Held {
			p.held[packageRef{distro: d.Name, name: decision.Name}] = true
		}
	}
	s.addTagFiltered()
	for _, name := range g.departing {
		p.held[packageRef{distro: d.Name, name: name}] = true
	}

	enabled := func(id graph.ID) bool { return decisions[id].Enabled }
	for _, id := range acyclic.LongestChain(enabled) {
		s.LongestChain = append(s.LongestChain, g.Name(id))
	}
	s.Costs = s.costs()

	p.Selections = append(p.Selections, s.Selection)
	return s.Selection
}

// spreadCauses finds the packages that each rule reaches along dependencies.
func (s *selector) spreadCauses() {
	s.spread = map[Cause]walk{
		Whitelisted: s.spreadFrom(s.isWhitelisted, graph.Upstream),
		Blacklisted: s.spreadFrom(s.blocksDependants, graph.Downstream),
		NoVersion:   s.spreadFrom(s.lacksVersion, graph.Downstream),
	}

	// Which cycles matter depends on the walks above.
	s.judgeCycles()
	s.spread[OnCycle] = s.spreadFrom(s.isStopped, graph.Downstream)
	s.spreadDoubt()
	s.whitelistGap = s.findWhitelistGap()
}

func (s *selector) spreadFrom(isRoot func(graph.ID) bool, direction graph.Direction) walk {
	roots := s.packagesWhere(isRoot)
	return walk{Closure: s.Graph.Closure(roots, direction, -1), direction: direction}
}

func (s *selector) packagesWhere(test func(graph.ID) bool) []graph.ID {
	var ids []graph.ID
	for id := range graph.ID(s.Graph.Len()) {
		if test(id) {
			ids = append(ids, id)
		}
	}
	return ids
}

// decide applies the rules in order of precedence. The ignore list and the blacklist
// come before all that holds a package, so that an entry always frees the farm from it.
func (s *selector) decide(id graph.ID, d *Decision) {
	repository := s.repository(id)
	d.Name = s.Graph.Name(id)
	d.Repository = repository.Name
	d.Version = repository.Release.Version
	staleness := s.Distribution.Cache.Stale[d.Name]

	switch {
	case s.lacksVersion(id):
		d.set(Excluded, NoVersion, "has no release version")

	case s.isIgnored(id):
		d.set(Excluded, Ignored, "is on the ignore list")
		d.Entry = s.ignoreList[d.Name]

	case s.isBlacklisted(id), s.reachedBy(Blacklisted, id) && s.isWanted(id):
		d.set(Excluded, Blacklisted, "is blacklisted")
		s.trace(id, d)
		d.Entry = s.blacklist[cmp.Or(d.Root, d.Name)]

	case s.lacksManifest(id):
		d.set(Held, MissingManifest, "its manifest is missing from the cache")

	case s.reachedBy(OnCycle, id):
		cycle := s.cycles[s.spread[OnCycle].Root(id)]
		d.set(cycle.state, OnCycle, "is on a dependency cycle")
		s.trace(id, d)
		if d.Root == "" {
			d.Reason += ": " + cycle.path
		}

	case !s.isWanted(id) && s.whitelistGap != "":
		d.set(Held, MissingManifest, "the whitelist may need it, but "+s.whitelistGap)

	case !s.isWanted(id):
		d.set(Excluded, NotWhitelisted, "is not whitelisted, and no whitelisted package needs it")

	case s.reachedBy(NoVersion, id):
		d.set(Excluded, NoVersion, "has no release version")
		s.trace(id, d)

	case s.reachedBy(MissingManifest, id):
		s.doubt(id, d)

	case staleness != "":
		d.set(Held, StaleManifest, "the cache is stale ("+staleness+"); its jobs follow the cached manifest")
		d.Enabled = true

	case len(s.whitelist) > 0:
		d.set(Built, Whitelisted, "is whitelisted")
		s.trace(id, d)
		d.Entry = s.whitelist[cmp.Or(d.Root, d.Name)]

	default:
		d.set(Built, NoList, "is released, and no list excludes it")
	}
}

// trace completes a decision whose cause may have spread from another package.
// The reason "is blacklisted" then becomes "depends on ROOT, which is blacklisted".
func (s *selector) trace(id graph.ID, d *Decision) {
	w := s.spread[d.Cause]
	e, next, hasSpread := w.back(id)
	if !hasSpread {
		return
	}
	d.Root = s.Graph.Name(w.Root(id))
	d.Via = s.Graph.Name(next)
	d.Edge = e.Label()

	relation := "depends on "
	if w.direction == graph.Upstream {
		relation = "is needed by "
	}
	d.Reason = relation + d.Root + ", which " + d.Reason
}

// addTagFiltered adds the packages that the build file's tag lists keep out of its graph.
func (s *selector) addTagFiltered() {
	all := s.Distribution.Contents
	if s.Build.Contents == all {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(all.Packages)) {
		if s.Decision(name) != nil {
			continue
		}
		repository := all.Packages[name]
		d := &Decision{Name: name, Repository: repository.Name, Version: repository.Release.Version}
		d.set(Excluded, TagFiltered, tagFilteredReason)
		s.add(d)
	}
}

// costs counts what each entry of the blacklist excludes, dearest first.
func (s *selector) costs() []Cost {
	roots := s.packagesWhere(s.blocksDependants)
	if len(roots) == 0 {
		return nil
	}
	otherwiseBuilt := func(id graph.ID) bool {
		cause := s.Decision(s.Graph.Name(id)).Cause
		return cause == Blacklisted && s.isWanted(id) && !s.reachedBy(NoVersion, id)
	}

	costs := make([]Cost, len(roots))
	for i, reach := range s.Graph.Reach(roots, otherwiseBuilt) {
		entry := s.blacklist[s.Graph.Name(roots[i])]
		costs[i] = Cost{Entry: *entry, Packages: reach.All, Alone: reach.Only}
	}
	slices.SortStableFunc(costs, func(a, b Cost) int { return cmp.Compare(b.Packages, a.Packages) })
	return costs
}

// The questions that the rules ask of a package.

func (s *selector) repository(id graph.ID) *config.Repository {
	return s.Build.Contents.Packages[s.Graph.Name(id)]
}

func (s *selector) isWhitelisted(id graph.ID) bool { return s.whitelist[s.Graph.Name(id)] != nil }
func (s *selector) isBlacklisted(id graph.ID) bool { return s.blacklist[s.Graph.Name(id)] != nil }
func (s *selector) isIgnored(id graph.ID) bool     { return s.ignoreList[s.Graph.Name(id)] != nil }
func (s *selector) lacksVersion(id graph.ID) bool  { return s.repository(id).Release.Version == "" }

func (s *selector) lacksManifest(id graph.ID) bool {
	return s.Distribution.Cache.Manifests[s.Graph.Name(id)] == nil
}

// blocksDependants reports whether a package's blacklisting spreads. An ignored package's does not.
func (s *selector) blocksDependants(id graph.ID) bool {
	return s.isBlacklisted(id) && !s.isIgnored(id)
}

// reachedBy reports whether a cause applies to a package, or has spread to it.
func (s *selector) reachedBy(cause Cause, id graph.ID) bool { return s.spread[cause].Has(id) }

// isWanted reports whether the whitelist, if there is one, names or needs a package.
func (s *selector) isWanted(id graph.ID) bool {
	return len(s.whitelist) == 0 || s.reachedBy(Whitelisted, id)
}

// passesLists reports whether neither a list nor a withdrawn release excludes a package.
func (s *selector) passesLists(id graph.ID) bool {
	return s.isWanted(id) && !s.isIgnored(id) && !s.reachedBy(Blacklisted, id) && !s.reachedBy(NoVersion, id)
}
