package planner

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/rosfarm/rosfarm/config"
)

const needsCache = "the packages of %s need its cache: %s; %s"

// Everything is [Make] for a farm that has no build files. It selects all released packages
// on the filter's targets, as a release build file without lists would, and plans no job.
func Everything(farm *config.Farm, filter Filter) (*Plan, error) {
	p := newPlanner(farm, Filter{Distros: filter.Distros})
	p.diags.Add(farm.Warnings...)

	targets, err := filter.binaryTargets()
	if err == nil && len(targets) == 0 {
		err = errors.New("the index has no build files, so name a binary target, as in --target ubuntu:noble:amd64")
	}
	if err != nil {
		return p.Plan, cmp.Or(farm.CheckDistros(filter.Distros), err)
	}

	for _, d := range farm.Distributions {
		if d.Contents == nil {
			continue
		}
		if d.Cache == nil {
			p.diags.Errorf(d.Pos, needsCache, d.Name, d.NoCache, farm.CacheAdvice(d))
			continue
		}

		b := bareBuild(d)
		// Without knowing the farm, no job is taken to wait for another.
		b.Release.RebuildDependants = false
		for _, t := range targets {
			if !slices.Contains(d.Contents.Platforms[t.OS], t.Code) {
				p.diags.Warnf("release-platform", d.Pos, "%s %s is not among the release_platforms of %s",
					t.OS, t.Code, d.Name)
			}
			p.selectPackages(d, b, &config.BuildTarget{Target: t, Pos: d.Pos})
		}
	}

	p.Warnings = p.diags.Warnings()
	return p.Plan, p.diags.Err()
}

// binaryTargets returns the filter's targets, each once. It passes over os:code:source, which
// ros_buildfarm's scripts take, since source packages come with each target.
func (f Filter) binaryTargets() ([]config.Target, error) {
	if len(f.Builds) > 0 {
		return nil, errors.New("the index has no build files for --build to choose from")
	}

	var targets []config.Target
	for _, t := range f.Targets {
		if t.Format() == "" {
			return nil, fmt.Errorf("--target %s: the OS must be ubuntu, debian, rhel or fedora", t)
		}
		if t.Arch != "source" && !slices.Contains(targets, t) {
			targets = append(targets, t)
		}
	}
	return targets, nil
}
