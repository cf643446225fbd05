package planner

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
)

// Owns reports whether a job, view or file with this owner is the farm's. It is
// the one rule by which anything is changed, started or removed. planned says
// that the plan wants something of the same name in the same place.
//
// A farm owns what carries its name or a former one. All farms without a name
// write the same one, so such a farm owns only the distributions of its index.
// What belongs to no distribution it owns for as long as it plans it. A filter
// that names a distribution or build file which the farm has no more claims that too.
func (p *Plan) Owns(o Owner, planned bool) bool {
	switch {
	case !p.Farm.Settings.AnswersTo(o.Farm):
		return false
	case o.Farm != config.DefaultFarmName:
		return true
	case o.Distro != "":
		return p.distributionNamed(o.Distro) != nil || slices.Contains(p.Filter.Distros, o.Distro)
	case planned:
		return true
	}
	return slices.Contains(p.Filter.Builds, o.Build) && !p.hasBuildNamed(o.Build)
}

func (p *Plan) hasBuildNamed(name string) bool {
	return slices.ContainsFunc(p.Farm.AllBuilds(), func(b *config.Build) bool { return b.Name == name })
}

// HowToClaim returns the flag with which a farm without a name retires something
// that it may have dropped but does not own. It returns "" if there is no such flag.
func (p *Plan) HowToClaim(o Owner) string {
	switch {
	case o.Distro != "":
		return "--distro " + o.Distro
	case o.Build != "" && !p.hasBuildNamed(o.Build):
		return "--build " + o.Build
	}
	return ""
}

// Dropped reports whether an owner is of a distribution for which the farm plans
// nothing, not even the management jobs that would retire the rest.
func (p *Plan) Dropped(o Owner) bool {
	if o.Distro == "" {
		return false
	}
	d := p.distributionNamed(o.Distro)
	return d == nil || len(d.Builds) == 0
}

// Shared reports whether the owner's job or view serves a whole controller, as
// check_agents does. Every farm plans it, and that of the first serves them all.
func (o Owner) Shared() bool {
	return o.Kind == config.Manage && o.Distro == "" && o.Build == ""
}
