package planner

import (
	"slices"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/graph"
)

// A gap in the cache hides dependencies. A package without its manifest seems to
// depend on nothing, and one that needs a departing package seems not to. Their
// dependants then escape a blacklist entry or a withdrawn release that would reach them.

// spreadDoubt finds the packages that may be excluded through a gap.
func (s *selector) spreadDoubt() {
	isBlacklisted := func(name string) bool { return s.blacklist[name] != nil }
	canSpread := len(s.packagesWhere(s.blocksDependants)) > 0 ||
		len(s.packagesWhere(s.lacksVersion)) > 0 ||
		slices.ContainsFunc(s.packages.departing, isBlacklisted)

	isUnknown := func(id graph.ID) bool {
		hasGap := s.lacksManifest(id) || s.departingNeededBy(id) != ""
		return canSpread && hasGap && !s.lacksVersion(id)
	}
	s.spread[MissingManifest] = s.spreadFrom(isUnknown, graph.Downstream)
}

// departingNeededBy returns a departing package that a package needs directly, or "".
func (s *selector) departingNeededBy(id graph.ID) string {
	return s.packages.needsDeparting[s.Graph.Name(id)]
}

// doubt decides on a package that depends on an unknown one. It keeps its jobs,
// so that those that run already still get their updates.
func (s *selector) doubt(id graph.ID, d *Decision) {
	gap := "is missing from the cache"
	root := s.spread[MissingManifest].Root(id)
	if departing := s.departingNeededBy(root); departing != "" {
		gap = "needs " + departing + ", and " + describeDeparture(departing)
	}

	d.set(Held, MissingManifest, gap+", so it is unsure whether it is excluded through that")
	s.trace(id, d)
	d.Enabled = true
	d.Unsure = true
}

func describeDeparture(pkg string) string {
	return "the release that drops " + pkg + " is not in the cache yet"
}

// findWhitelistGap says which gap hides some of what the whitelist needs, or returns "".
func (s *selector) findWhitelistGap() string {
	for id := range graph.ID(s.Graph.Len()) {
		isGivenUp := s.lacksVersion(id) || s.blocksDependants(id)
		if !s.reachedBy(Whitelisted, id) || isGivenUp {
			continue
		}
		if s.lacksManifest(id) {
			return "the manifest of " + s.Graph.Name(id) + " is missing from the cache"
		}
		if departing := s.departingNeededBy(id); departing != "" {
			return describeDeparture(departing)
		}
	}

	for _, departing := range s.packages.departing {
		if s.whitelist[departing] != nil {
			return describeDeparture(departing)
		}
	}
	return ""
}

// doubtOf returns the reason of the first enabling decision, if all of those are unsure.
func doubtOf(decisions ...*Decision) string {
	doubt := ""
	for _, d := range decisions {
		if d.Enabled && !d.Unsure {
			return ""
		}
		if d.Unsure && doubt == "" {
			doubt = d.Reason
		}
	}
	return doubt
}

// CheckCycles returns an error for each cycle within the filter whose packages
// are held although skip_cycles does not allow it. Only a management job plans that far.
func (p *Plan) CheckCycles() error {
	if p.Farm.Settings.SkipCycles {
		return nil
	}

	var problems diag.List
	reported := map[string]bool{}
	for _, s := range p.Selections {
		for _, d := range s.Decisions {
			isMember := d.Cause == OnCycle && d.State == Held && d.Root == ""
			if !isMember || reported[d.Reason] {
				continue
			}
			reported[d.Reason] = true
			problems.Errorf(s.Build.Contents.Packages[d.Name].Pos,
				"%s %s; break it, or accept it with skip_cycles in the index's rosfarm section", d.Name, d.Reason)
		}
	}
	return problems.Err()
}
