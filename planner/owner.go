package planner

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
)

// Owner is what a job or view on a controller records of its origin. It is all
// that is known of one that the plan no longer has.
type Owner struct {
	Farm, Distro        string
	Kind                config.Kind
	Build               string
	Target              config.Target
	Package, Repository string
}

// Owner returns the owner that a job records.
func (j *Job) Owner() Owner {
	o := j.Origin.Owner(j.Farm)
	o.Package, o.Repository = j.Package, j.Repository
	return o
}

// Owner returns the owner that a view records.
func (o *Origin) Owner(farm *config.Farm) Owner {
	return Owner{Farm: farm.Settings.Name, Distro: o.Distro, Kind: o.Kind, Build: o.Build, Target: o.Target}
}

// BelongsOn reports whether the job or view belongs on a controller. "" stands for one
// that takes everything.
func (o *Origin) BelongsOn(controller string) bool {
	return controller == "" || slices.Contains(o.Controllers, controller)
}

// Standing is how something that is on a controller relates to the plan.
type Standing int

// The standings.
const (
	// Wanted things are in the plan, though perhaps outside its filter.
	Wanted Standing = iota
	// OutOfScope things are outside the filter.
	OutOfScope
	// Stranger things are another farm's. While a farm has no name, that goes for
	// all of a distribution that neither its index nor the filter names.
	Stranger
	// Unknown things belong to a held package.
	Unknown
	// Obsolete things should be retired.
	Obsolete
)

// JobStanding judges a job that is on a controller, and says why one is obsolete.
func (p *Plan) JobStanding(controller, name string, o Owner) (Standing, string) {
	if j := p.Job(name); j != nil && j.BelongsOn(controller) {
		return Wanted, ""
	}
	return p.unplanned(o)
}

// ViewStanding is JobStanding for a view. Jenkins tells views apart by case.
func (p *Plan) ViewStanding(controller, name string, o Owner) (Standing, string) {
	if v := p.allViews[strings.ToLower(name)]; v != nil && v.Name == name && v.BelongsOn(controller) {
		return Wanted, ""
	}
	return p.unplanned(o)
}

func (p *Plan) unplanned(o Owner) (Standing, string) {
	i := slices.IndexFunc(p.Farm.Distributions, func(d *config.Distribution) bool { return d.Name == o.Distro })
	switch {
	case !p.Filter.covers(o):
		return OutOfScope, ""
	case o.Farm != p.Farm.Settings.Name:
		return Stranger, ""
	case p.held[[2]string{o.Distro, o.Package}]:
		return Unknown, ""
	case i >= 0:
		return p.dropped(p.Farm.Distributions[i], o)
	case o.Distro == "" && (o.Build != "" || o.Farm != config.DefaultFarmName):
		return Obsolete, "no longer planned"
	case o.Farm == config.DefaultFarmName && len(p.Filter.Distros) == 0:
		return Stranger, ""
	}
	return Obsolete, "distribution " + o.Distro + " was dropped"
}

func (p *Plan) dropped(d *config.Distribution, o Owner) (Standing, string) {
	if d.Contents == nil || o.Kind == config.Release && d.Cache == nil {
		return Unknown, ""
	}
	for _, s := range p.Selections {
		if s.Distribution == d && s.Build.Kind == o.Kind && s.Build.Name == o.Build && sameTarget(o.Target, s.On.Target) {
			if decision := s.Decision(cmp.Or(o.Package, o.Repository)); decision == nil {
				return Obsolete, "no longer in the distribution"
			} else if !decision.Enabled {
				return Obsolete, decision.Reason
			}
			return Obsolete, "no longer planned"
		}
	}
	if !slices.ContainsFunc(d.Builds, func(b *config.Build) bool { return b.Name == o.Build && (b.Kind == o.Kind || o.Kind == config.Manage) }) && o.Build != "" {
		return Obsolete, "build " + o.Build + " was dropped"
	}
	if o.Target != (config.Target{}) {
		return Obsolete, "target " + o.Target.String() + " was dropped"
	}
	return Obsolete, "no longer planned"
}

// sameTarget lets a source job's target, which has no architecture, match any.
func sameTarget(own, other config.Target) bool {
	return own.OS == other.OS && own.Code == other.Code && (own.Arch == "" || own.Arch == other.Arch)
}

func (f Filter) covers(o Owner) bool {
	return admits(f.Distros, o.Distro) && f.wantsKind(o.Kind) && admits(f.Builds, o.Build) && f.wantsSubject(o.Package, o.Repository) &&
		(len(f.Targets) == 0 || slices.ContainsFunc(f.Targets, func(t config.Target) bool { return sameTarget(o.Target, t) }))
}

// Controllers returns the sorted Jenkins URLs of the jobs within the filter. If
// there are none, it returns all the farm's, where obsolete jobs may still be.
func (p *Plan) Controllers() []string {
	urls := map[string]bool{}
	for _, j := range p.Jobs {
		for _, url := range j.Controllers {
			urls[url] = true
		}
	}
	if len(urls) == 0 {
		urls[p.Farm.JenkinsURL] = true
		for _, b := range p.Farm.AllBuilds() {
			urls[b.JenkinsURL] = true
		}
	}
	return slices.Sorted(maps.Keys(urls))
}
