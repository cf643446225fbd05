package planner

import (
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/graph"
)

// Without its manifest, a package seems to depend on nothing. Its dependants then
// escape a blacklist entry or a withdrawn release that would reach them through it.

// spreadDoubt finds the packages that may be excluded through a missing manifest.
func (s *selector) spreadDoubt() {
	canSpread := len(s.packagesWhere(s.blocksDependants)) > 0 || len(s.packagesWhere(s.lacksVersion)) > 0
	isUnknown := func(id graph.ID) bool { return canSpread && s.lacksManifest(id) && !s.lacksVersion(id) }
	s.spread[MissingManifest] = s.spreadFrom(isUnknown, graph.Downstream)
}

// doubt decides on a package that depends on an unknown one. It keeps its jobs,
// so that those that run already still get their updates.
func (s *selector) doubt(id graph.ID, d *Decision) {
	d.set(Held, MissingManifest, "is missing from the cache, so it is unsure whether it is excluded through that")
	s.trace(id, d)
	d.Enabled = true
	d.Unsure = true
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
