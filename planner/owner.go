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
	o.Package = j.Package
	o.Repository = j.Repository
	return o
}

// Owner returns the owner that a view records.
func (o *Origin) Owner(farm *config.Farm) Owner {
	return Owner{
		Farm:   farm.Settings.Name,
		Distro: o.Distro,
		Kind:   o.Kind,
		Build:  o.Build,
		Target: o.Target,
	}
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
	// Stranger things are another farm's, or may be; see [Plan.Owns].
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
	v := p.allViews[strings.ToLower(name)]
	if v != nil && v.Name == name && v.BelongsOn(controller) {
		return Wanted, ""
	}
	return p.unplanned(o)
}

// unplanned judges something that is on a controller but not in the plan.
func (p *Plan) unplanned(o Owner) (Standing, string) {
	switch {
	case !p.Filter.covers(o):
		return OutOfScope, ""
	case !p.Owns(o, false):
		return Stranger, ""
	case p.held[packageRef{distro: o.Distro, name: o.Package}]:
		return Unknown, ""
	}

	if d := p.distributionNamed(o.Distro); d != nil {
		unread := d.Contents == nil || (o.Kind == config.Release && d.Cache == nil)
		if unread {
			return Unknown, ""
		}
		return Obsolete, p.whyDropped(d, o)
	}

	if o.Distro == "" {
		return Obsolete, noLongerPlanned
	}
	return Obsolete, "distribution " + o.Distro + " was dropped"
}

// noLongerPlanned is the reason when no better one is known.
const noLongerPlanned = "no longer planned"

// whyDropped says why a distribution that is still there no longer has a job or view.
func (p *Plan) whyDropped(d *config.Distribution, o Owner) string {
	if s := p.selectionOf(d, o); s != nil {
		decision := s.Decision(cmp.Or(o.Package, o.Repository))
		switch {
		case decision == nil:
			return "no longer in the distribution"
		case !decision.Enabled:
			return reasonOn(decision.Reason, s.On.Target.String())
		}
		return noLongerPlanned
	}

	// A management job records the name of its build file, but not that file's kind.
	isOwner := func(b *config.Build) bool {
		return b.Name == o.Build && (b.Kind == o.Kind || o.Kind == config.Manage)
	}
	if o.Build != "" && !slices.ContainsFunc(d.Builds, isOwner) {
		return "build " + o.Build + " was dropped"
	}
	if o.Target != (config.Target{}) {
		return "target " + o.Target.String() + " was dropped"
	}
	return noLongerPlanned
}

// selectionOf returns the selection for an owner's build file and target, or nil.
func (p *Plan) selectionOf(d *config.Distribution, o Owner) *Selection {
	for _, s := range p.Selections {
		sameBuild := s.Distribution == d && s.Build.Kind == o.Kind && s.Build.Name == o.Build
		if sameBuild && o.serves(s.On.Target) {
			return s
		}
	}
	return nil
}

// serves reports whether the owner's job is for a target. A source job, whose
// own target has no architecture, serves every architecture.
func (o Owner) serves(t config.Target) bool {
	samePlatform := o.Target.OS == t.OS && o.Target.Code == t.Code
	return samePlatform && (o.Target.Arch == "" || o.Target.Arch == t.Arch)
}

// covers reports whether an owner is within the filter.
func (f Filter) covers(o Owner) bool {
	if len(f.Targets) > 0 && !slices.ContainsFunc(f.Targets, o.serves) {
		return false
	}
	return admits(f.Distros, o.Distro) &&
		f.wantsKind(o.Kind) &&
		admits(f.Builds, o.Build) &&
		f.wantsSubject(o.Package, o.Repository)
}

// MayCover reports whether a job or view of that name could be within the filter.
// It is a quick test: only the owner that the job records can tell for sure.
func (f Filter) MayCover(name string) bool {
	hasInitial := func(distro string) bool { return config.SameInitial(distro, name) }
	return len(f.Distros) == 0 || slices.ContainsFunc(f.Distros, hasInitial)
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
