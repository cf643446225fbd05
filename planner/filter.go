package planner

import (
	"errors"
	"slices"
	"strings"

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

func admits[T comparable](list []T, value T) bool {
	return len(list) == 0 || slices.Contains(list, value)
}

func (f Filter) wantsKind(kind config.Kind) bool { return admits(f.Kinds, kind) }

func (f Filter) wantsUser(u user) bool {
	return admits(f.Builds, u.build.Name) && (len(f.Targets) == 0 || u.on != nil && slices.Contains(f.Targets, u.on.Target))
}

func (f Filter) wantsBuild(distro string, b *config.Build) bool {
	return admits(f.Distros, distro) && f.wantsKind(b.Kind) && slices.ContainsFunc(usersOf(b), f.wantsUser)
}

func (f Filter) wantsOrigin(o *Origin) bool {
	return admits(f.Distros, o.Distro) && f.wantsKind(o.Kind) &&
		(len(f.Builds)+len(f.Targets) == 0 || slices.ContainsFunc(o.users, f.wantsUser))
}

func (f Filter) wantsSubject(pkg, repository string) bool {
	return len(f.Packages)+len(f.Repositories) == 0 || slices.Contains(f.Packages, pkg) || slices.Contains(f.Repositories, repository)
}

func (p *planner) narrow() {
	f := p.Filter
	p.Jobs = slices.DeleteFunc(p.Jobs, func(j *Job) bool { return !f.wantsOrigin(&j.Origin) || !f.wantsSubject(j.Package, j.Repository) })
	p.Views = slices.DeleteFunc(p.Views, func(v *View) bool { return !f.wantsOrigin(&v.Origin) || !f.wantsSubject("", "") })
	p.Selections = slices.DeleteFunc(p.Selections, func(s *Selection) bool {
		return !f.wantsBuild(s.Distribution.Name, s.Build) || !f.wantsUser(user{s.Build, s.On})
	})
}

// CheckFilter reports the values of the filter that name nothing in the farm.
// They are slips, unless the caller is after the jobs of something that was removed.
func (p *Plan) CheckFilter() error {
	var builds, targets, packages, repositories []string
	for _, b := range p.Farm.AllBuilds() {
		builds = append(builds, b.Name)
		for _, t := range b.Targets {
			targets = append(targets, t.Target.String())
		}
	}
	f := p.Filter
	for _, d := range p.Farm.Distributions {
		if d.Contents == nil || f.wantsSubject("", "") {
			continue
		}
		for _, r := range d.Contents.Repositories {
			if repositories = append(repositories, r.Name); r.Release != nil {
				packages = append(packages, r.Release.Packages...)
			}
		}
	}
	var asked []string
	for _, t := range f.Targets {
		asked = append(asked, t.String())
	}
	return errors.Join(p.Farm.CheckDistros(f.Distros), diag.Unknown("build", f.Builds, builds), diag.Unknown("target", asked, targets),
		diag.Unknown("package", f.Packages, packages), diag.Unknown("repository", f.Repositories, repositories))
}

// checkLocalPaths warns once if jobs would send agents to this machine's files.
func (p *planner) checkLocalPaths() {
	s := p.Farm.Settings
	for _, url := range []string{s.RosdistroIndexURL, s.IndexURL} {
		if len(p.Jobs) > 0 && (strings.HasPrefix(url, "file:") || strings.HasPrefix(url, "git+file:") || strings.HasPrefix(url, "/")) {
			p.diags.Warnf(LocalPathWarning, diag.Pos{File: p.Farm.Index},
				"jobs would embed a local path, which agents cannot read; set index_url and rosdistro_index_url in the index's rosfarm section, or pass --index-url and --rosdistro-index-url")
			return
		}
	}
	if len(p.Jobs) > 0 && strings.HasPrefix(s.RosdistroIndexURL, "git+") {
		p.diags.Warnf(LocalPathWarning, diag.Pos{File: p.Farm.Index},
			"jobs would embed a git+ location, which ros_buildfarm's agent scripts cannot read; set rosdistro_index_url in the index's rosfarm section")
	}
}
