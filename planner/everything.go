package planner

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
)

// Everything selects all released packages on the given targets, as a release build
// file without lists would. It serves a farm that has no build files, and plans no job.
func Everything(farm *config.Farm, targets []config.Target) (*Plan, error) {
	p := newPlanner(farm, Filter{})
	p.diags.Add(farm.Warnings...)

	for _, d := range farm.Distributions {
		if d.Contents == nil {
			continue
		}
		if d.Cache == nil {
			p.diags.Errorf(d.Pos, "the packages of %s need its cache: %s; %s", d.Name, d.NoCache, farm.CacheAdvice(d))
			continue
		}

		b := &config.Build{
			Kind:     config.Release,
			Name:     config.DefaultBuild,
			Pos:      d.Pos,
			Contents: d.Contents,
			Release:  &config.ReleaseBuild{TestDependencies: true},
		}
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
