package planner

import (
	"cmp"
	"errors"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
)

// Filter narrows a plan. An empty list admits everything; otherwise a job must
// match one value of each list, except that Packages and Repositories add up.
// A shared job matches if any build file and target that uses it does.
type Filter struct {
	Distros      []string        `json:"distros,omitempty"`
	Kinds        []config.Kind   `json:"kinds,omitempty"`
	Builds       []string        `json:"builds,omitempty"`
	Targets      []config.Target `json:"targets,omitempty"`
	Packages     []string        `json:"packages,omitempty"`
	Repositories []string        `json:"repositories,omitempty"`
}

// admits reports whether one of a filter's lists lets a value pass.
func admits[T comparable](list []T, value T) bool {
	return len(list) == 0 || slices.Contains(list, value)
}

func (f Filter) wantsKind(kind config.Kind) bool { return admits(f.Kinds, kind) }

func (f Filter) wantsUser(u user) bool {
	if !admits(f.Builds, u.build.Name) {
		return false
	}
	if u.on == nil {
		return len(f.Targets) == 0
	}
	return admits(f.Targets, u.on.Target)
}

// wantsBuild reports whether the filter admits a build file on any of its targets.
func (f Filter) wantsBuild(distro string, b *config.Build) bool {
	return admits(f.Distros, distro) && f.wantsKind(b.Kind) && slices.ContainsFunc(usersOf(b), f.wantsUser)
}

func (f Filter) wantsOrigin(o *Origin) bool {
	if !admits(f.Distros, o.Distro) || !f.wantsKind(o.Kind) {
		return false
	}
	if len(f.Builds) == 0 && len(f.Targets) == 0 {
		return true
	}
	return slices.ContainsFunc(o.users, f.wantsUser)
}

// namesSubjects reports whether the filter names any package or repository.
func (f Filter) namesSubjects() bool { return len(f.Packages) > 0 || len(f.Repositories) > 0 }

func (f Filter) wantsSubject(pkg, repository string) bool {
	if !f.namesSubjects() {
		return true
	}
	return slices.Contains(f.Packages, pkg) || slices.Contains(f.Repositories, repository)
}

// Unnarrowed returns the plan with the selections, jobs and views that the filter dropped,
// for a rule that must hold under every filter. It lacks what was never loaded or planned:
// other distributions, and the packages if the filter leaves out the kind release.
func (p *Plan) Unnarrowed() *Plan { return cmp.Or(p.whole, p) }

// narrow drops what is outside the filter.
func (p *planner) narrow() {
	whole := *p.Plan
	whole.Selections = slices.Clone(p.Selections)
	whole.Jobs = slices.Clone(p.Jobs)
	whole.Views = slices.Clone(p.Views)
	p.whole = &whole

	f := p.Filter
	p.Jobs = slices.DeleteFunc(p.Jobs, func(j *Job) bool {
		wanted := f.wantsOrigin(&j.Origin) || p.followsSyncWithin(j)
		return !wanted || !f.wantsSubject(j.Package, j.Repository)
	})
	p.Views = slices.DeleteFunc(p.Views, func(v *View) bool {
		return !f.wantsOrigin(&v.Origin) || f.namesSubjects()
	})
	p.Selections = slices.DeleteFunc(p.Selections, func(s *Selection) bool {
		return !f.wantsBuild(s.Distribution.Name, s.Build) || !f.wantsUser(user{build: s.Build, on: s.On})
	})
}

// CheckFilter reports the values of the filter that name nothing in the farm.
// They are slips, unless the caller is after the jobs of something that was removed.
func (p *Plan) CheckFilter() error {
	return errors.Join(p.Farm.CheckDistros(p.Filter.Distros), p.checkFilteredBuilds(), p.checkFilteredSubjects())
}

func (p *Plan) checkFilteredBuilds() error {
	var builds, targets []string
	for _, b := range p.Farm.AllBuilds() {
		builds = append(builds, b.Name)
		for _, t := range b.Targets {
			targets = append(targets, t.Target.String())
		}
	}

	var askedTargets []string
	for _, t := range p.Filter.Targets {
		askedTargets = append(askedTargets, t.String())
		targets = append(targets, p.bareTargets(t.Arch)...)
	}
	return errors.Join(
		diag.Unknown("build", p.Filter.Builds, builds),
		diag.Unknown("target", askedTargets, targets),
	)
}

// bareTargets returns the release platforms of a farm without build files, each with
// the given architecture, since it names none. It returns nothing for any other farm.
func (p *Plan) bareTargets(arch string) []string {
	if len(p.Farm.AllBuilds()) > 0 {
		return nil
	}

	var targets []string
	for _, d := range p.Farm.Distributions {
		if d.Contents == nil {
			continue
		}
		for _, platform := range d.Platforms() {
			platform.Arch = arch
			targets = append(targets, platform.String())
		}
	}
	return targets
}

func (p *Plan) checkFilteredSubjects() error {
	if !p.Filter.namesSubjects() {
		return nil
	}

	var packages, repositories []string
	for _, d := range p.Farm.Distributions {
		if d.Contents == nil {
			continue
		}
		for _, r := range d.Contents.Repositories {
			repositories = append(repositories, r.Name)
			if r.Release != nil {
				packages = append(packages, r.Release.Packages...)
			}
		}
	}
	return errors.Join(
		diag.Unknown("package", p.Filter.Packages, packages),
		diag.Unknown("repository", p.Filter.Repositories, repositories),
	)
}

// OmitsReconfigureJobs reports whether the filter leaves out one of the farm's reconfigure jobs.
func (p *Plan) OmitsReconfigureJobs() bool {
	omitted := 0
	for _, job := range p.allJobs {
		if job.Type == ReconfigureJob {
			omitted++
		}
	}
	for _, job := range p.Jobs {
		if job.Type == ReconfigureJob {
			omitted--
		}
	}
	return omitted > 0
}
