package planner

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/graph"
)

// walk is how a cause spread from its roots.
type walk struct {
	*graph.Closure
	direction graph.Direction
}

// back returns the edge that leads from a node towards its root, and the node there.
func (w walk) back(id graph.ID) (graph.Edge, graph.ID, bool) {
	e, ok := w.Via(id)
	return e, e.Far(graph.Upstream + graph.Downstream - w.direction), ok
}

func (w walk) chain(g *graph.Graph, name string) []Link {
	var links []Link
	id, _ := g.ID(name)
	for e, next, ok := w.back(id); ok; e, next, ok = w.back(next) {
		links = append(links, link(g, e))
	}
	if w.direction == graph.Upstream {
		slices.Reverse(links)
	}
	return links
}

// selector applies one target's lists to a package graph.
type selector struct {
	*Selection
	g                            *packageGraph
	whitelist, blacklist, ignore map[string]*config.Entry
	// blind is a whitelisted package or dependency without a manifest. While
	// there is one, what else the whitelist needs is unknown.
	blind string
}

// selectPackages decides on each released package: the upstream closure of the
// whitelist, or everything, less the downstream closure of the blacklist.
func (p *planner) selectPackages(d *config.Distribution, b *config.Build, t *config.BuildTarget) *Selection {
	g := p.packageGraph(d, b)
	s := selector{
		Selection: &Selection{Distribution: d, Build: b, On: t, Graph: g.Graph, byName: make(map[string]*Decision, g.Len())},
		g:         g, whitelist: byEntryName(t.Whitelist), blacklist: byEntryName(t.Blacklist), ignore: byEntryName(t.IgnoreList),
	}
	s.spreadCauses()
	decisions := make([]Decision, g.Len())
	for _, id := range g.order {
		s.decide(id, &decisions[id])
		if s.add(&decisions[id]); decisions[id].State == Held {
			p.held[packageRef{distro: d.Name, name: g.Name(id)}] = true
		}
	}
	if b.Contents != d.Contents {
		for _, name := range slices.Sorted(maps.Keys(d.Contents.Packages)) {
			if r := d.Contents.Packages[name]; s.byName[name] == nil {
				s.add(&Decision{Name: name, Repository: r.Name, Version: r.Release.Version, State: Excluded, Cause: TagFiltered, Reason: tagFilteredReason})
			}
		}
	}
	for _, id := range g.LongestChain(func(id graph.ID) bool { return decisions[id].Enabled }) {
		s.LongestChain = append(s.LongestChain, g.Name(id))
	}
	s.Costs = s.costs()
	p.Selections = append(p.Selections, s.Selection)
	return s.Selection
}

func (s *selector) where(test func(id graph.ID, name string) bool) []graph.ID {
	var ids []graph.ID
	for id := range graph.ID(s.g.Len()) {
		if test(id, s.g.Name(id)) {
			ids = append(ids, id)
		}
	}
	return ids
}

// blocks reports whether a package's blacklisting spreads. An ignored package's does not.
func (s *selector) blocks(_ graph.ID, name string) bool {
	return s.blacklist[name] != nil && s.ignore[name] == nil
}

func (s *selector) unreleased(_ graph.ID, name string) bool {
	return s.Build.Contents.Packages[name].Release.Version == ""
}

func (s *selector) lacksManifest(name string) bool {
	return s.Distribution.Cache.Manifests[name] == nil
}

func (s *selector) spreadCauses() {
	from := func(d graph.Direction, root func(graph.ID, string) bool) walk {
		return walk{s.g.Closure(s.where(root), d, -1), d}
	}
	s.spread = map[Cause]walk{
		Whitelisted: from(graph.Upstream, func(_ graph.ID, name string) bool { return s.whitelist[name] != nil }),
		Blacklisted: from(graph.Downstream, s.blocks),
		NoVersion:   from(graph.Downstream, s.unreleased),
		OnCycle:     from(graph.Downstream, func(id graph.ID, _ string) bool { return s.g.cycles[id] != "" }),
	}
	unknown := s.where(func(id graph.ID, name string) bool {
		return s.spread[Whitelisted].Has(id) && s.lacksManifest(name) && !s.unreleased(id, name)
	})
	if len(unknown) > 0 {
		s.blind = s.g.Name(unknown[0])
	}
}

func (s *selector) wanted(id graph.ID) bool {
	return len(s.whitelist) == 0 || s.spread[Whitelisted].Has(id)
}

// decide applies the rules in order of precedence.
func (s *selector) decide(id graph.ID, d *Decision) {
	name := s.g.Name(id)
	repo := s.Build.Contents.Packages[name]
	d.Name, d.Repository, d.Version = name, repo.Name, repo.Release.Version
	switch {
	case d.Version == "":
		d.set(Excluded, NoVersion, "has no release version")
	case s.lacksManifest(name):
		d.set(Held, MissingManifest, "its manifest is missing from the cache")
	case s.spread[OnCycle].Has(id):
		s.trace(id, d, Held, OnCycle, "is on a dependency cycle")
		if d.Root == "" {
			d.Reason += ": " + s.g.cycles[id]
		}
	case s.ignore[name] != nil:
		d.set(Excluded, Ignored, "is on the ignore list")
		d.Entry = s.ignore[name]
	case s.spread[Blacklisted].Has(id) && (s.wanted(id) || s.blacklist[name] != nil):
		d.Entry = s.blacklist[s.trace(id, d, Excluded, Blacklisted, "is blacklisted")]
	case !s.wanted(id) && s.blind != "":
		d.set(Held, MissingManifest, "the whitelist may need it, but the manifest of "+s.blind+" is missing from the cache")
	case !s.wanted(id):
		d.set(Excluded, NotWhitelisted, "is not whitelisted, and no whitelisted package needs it")
	case s.spread[NoVersion].Has(id):
		s.trace(id, d, Excluded, NoVersion, "has no release version")
	case s.Distribution.Cache.Stale[name] != "":
		d.set(Held, StaleManifest, "the cache is stale ("+s.Distribution.Cache.Stale[name]+"); its jobs follow the cached manifest")
		d.Enabled = true
	case len(s.whitelist) > 0:
		d.Entry = s.whitelist[s.trace(id, d, Built, Whitelisted, "is whitelisted")]
	default:
		d.set(Built, NoList, "is released, and no list excludes it")
	}
}

// trace records a cause that may have spread to the package, and returns its root.
func (s *selector) trace(id graph.ID, d *Decision, state State, cause Cause, predicate string) string {
	w := s.spread[cause]
	d.set(state, cause, predicate)
	e, next, spread := w.back(id)
	if !spread {
		return d.Name
	}
	d.Root, d.Via, d.Edge = s.g.Name(w.Root(id)), s.g.Name(next), e.Label()
	verb := "depends on "
	if w.direction == graph.Upstream {
		verb = "is needed by "
	}
	d.Reason = verb + d.Root + ", which " + predicate
	return d.Root
}

func (s *selector) costs() []Cost {
	roots := s.where(s.blocks)
	if len(roots) == 0 {
		return nil
	}
	otherwiseBuilt := func(id graph.ID) bool {
		return s.byName[s.g.Name(id)].Cause == Blacklisted && s.wanted(id) && !s.spread[NoVersion].Has(id)
	}
	costs := make([]Cost, len(roots))
	for i, reach := range s.g.Reach(roots, otherwiseBuilt) {
		costs[i] = Cost{*s.blacklist[s.g.Name(roots[i])], reach.All, reach.Only}
	}
	slices.SortStableFunc(costs, func(a, b Cost) int { return cmp.Compare(b.Packages, a.Packages) })
	return costs
}

// hasJob reports whether a decision gives a job, enabled or not.
func (s *Selection) hasJob(d *Decision) bool {
	return d.Enabled || d.State == Excluded && d.Version != "" && d.Cause != TagFiltered && !s.Build.SkipExcluded
}
