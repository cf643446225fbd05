package lint

import (
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
	"github.com/rosfarm/rosfarm/planner"
)

// scope is the part of one distribution that a plan has jobs for.
type scope struct {
	farm         *config.Farm
	distribution *config.Distribution
	// hasBuilds says that build files decide on the jobs. Without any, every entry has them.
	hasBuilds bool
	// builtOn gives the platforms of each package, and packages lists those packages, sorted.
	builtOn  map[string][]config.Target
	packages []string
	// checkedOut has the repositories with source jobs, and those with doc jobs.
	checkedOut map[checkoutRef]bool
}

// checkoutRef names a source or doc entry.
type checkoutRef struct {
	repository string
	section    config.Kind
}

func scopesOf(p *planner.Plan) []*scope {
	var scopes []*scope
	for _, d := range p.Farm.Distributions {
		if d.Contents == nil {
			continue
		}
		s := &scope{
			farm:         p.Farm,
			distribution: d,
			hasBuilds:    len(p.Farm.AllBuilds()) > 0,
			builtOn:      map[string][]config.Target{},
			checkedOut:   map[checkoutRef]bool{},
		}
		if s.hasBuilds {
			s.addSelections(p)
		} else {
			s.addEverything(p)
		}
		s.packages = slices.Sorted(maps.Keys(s.builtOn))
		scopes = append(scopes, s)
	}
	return scopes
}

func platformOf(t config.Target) config.Target {
	return config.Target{OS: t.OS, Code: t.Code}
}

func (s *scope) addSelections(p *planner.Plan) {
	for _, selection := range p.Selections {
		if selection.Distribution != s.distribution {
			continue
		}
		for _, d := range selection.Decisions {
			switch {
			case d.State == planner.Excluded:
			case selection.Build.Kind == config.Release:
				s.addPackage(d.Name, platformOf(selection.On.Target))
			default:
				s.checkedOut[checkoutRef{repository: d.Name, section: selection.Build.Kind}] = true
			}
		}
	}
}

// addPackage passes over one that has no release once all the files are laid over each other.
func (s *scope) addPackage(pkg string, platforms ...config.Target) {
	r := s.distribution.Contents.Packages[pkg]
	if r != nil && r.Release.Version != "" {
		s.builtOn[pkg] = appendNew(s.builtOn[pkg], platforms...)
	}
}

func (s *scope) addEverything(p *planner.Plan) {
	wants := func(kind config.Kind) bool { return len(p.Filter.Kinds) == 0 || slices.Contains(p.Filter.Kinds, kind) }

	// A distribution that names no platform still has manifests to check.
	platforms := s.barePlatforms(p)
	if wants(config.Release) && (len(platforms) > 0 || len(p.Filter.Targets) == 0) {
		for pkg := range s.distribution.Contents.Packages {
			s.addPackage(pkg, platforms...)
		}
	}
	for _, r := range s.distribution.Contents.Repositories {
		s.checkedOut[checkoutRef{repository: r.Name, section: config.Source}] = r.Source != nil && wants(config.Source)
		s.checkedOut[checkoutRef{repository: r.Name, section: config.Doc}] = r.Doc != nil && wants(config.Doc)
	}
}

// barePlatforms returns the release platforms that the plan's targets are on, or all if it has no target.
func (s *scope) barePlatforms(p *planner.Plan) []config.Target {
	var wanted []config.Target
	for _, t := range p.Filter.Targets {
		wanted = append(wanted, platformOf(t))
	}
	for _, selection := range p.Selections {
		wanted = append(wanted, platformOf(selection.On.Target))
	}

	return slices.DeleteFunc(s.distribution.Platforms(), func(platform config.Target) bool {
		return len(wanted) > 0 && !slices.Contains(wanted, platform)
	})
}

// Requests returns what [cache.Inspect] must read so that all of a plan can be judged.
func Requests(p *planner.Plan) []cache.Request {
	var requests []cache.Request
	for _, s := range scopesOf(p) {
		packages := map[*config.Repository][]string{}
		for _, pkg := range s.packages {
			r := s.distribution.Contents.Packages[pkg]
			packages[r] = append(packages[r], pkg)
		}

		for _, r := range s.distribution.Contents.Repositories {
			request := cache.Request{
				Distro:     s.distribution.Name,
				Repository: r.Name,
				Packages:   packages[r],
				Source:     s.checkedOut[checkoutRef{repository: r.Name, section: config.Source}],
				Doc:        s.checkedOut[checkoutRef{repository: r.Name, section: config.Doc}],
			}
			if len(request.Packages) > 0 || request.Source || request.Doc {
				requests = append(requests, request)
			}
		}
	}
	return requests
}
