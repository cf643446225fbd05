package planner

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/graph"
)

// Bare is [Make] for a question about a bare index. It selects all released packages on each
// distribution's release_platforms, which have no architecture unless the filter's targets give
// one, and plans no job. A cycle holds its packages, and a distribution without a cache is
// left out; each is a warning.
func Bare(farm *config.Farm, filter Filter) (*Plan, error) {
	p, err := planBare(farm, filter)
	return p.Plan, err
}

// BareWithJobs is [Bare] with a source and a binary job for each package that is built, as
// abi_incompatibility_assumed would join them. They serve to count builds, and cannot be rendered.
func BareWithJobs(farm *config.Farm, filter Filter) (*Plan, error) {
	p, err := planBare(farm, filter)
	planned := map[string]bool{}
	for _, s := range p.Selections {
		p.bareJobs(s, planned)
	}
	p.indexNames()
	return p.Plan, err
}

func planBare(farm *config.Farm, filter Filter) (*planner, error) {
	holding := *farm
	holding.Settings.SkipCycles = true
	p := newPlanner(&holding, filter)
	p.diags.Add(farm.Warnings...)

	named, err := filter.binaryTargets()
	if err != nil {
		return p, err
	}
	for _, d := range farm.Distributions {
		if d.Contents == nil || !filter.wantsKind(config.Release) {
			continue
		}
		if d.Cache == nil {
			p.diags.Warnf("no-cache", d.Pos, needsCache, d.Name, d.NoCache, farm.CacheAdvice(d))
			continue
		}

		b := bareBuild(d)
		for _, t := range releasedTargets(d, named) {
			p.selectPackages(d, b, &config.BuildTarget{Target: t, Pos: d.Pos})
		}
	}

	p.Warnings = p.diags.Warnings()
	return p, p.diags.Err()
}

// bareBuild returns the release build file that a distribution without any is taken to have.
func bareBuild(d *config.Distribution) *config.Build {
	return &config.Build{
		Kind:     config.Release,
		Name:     config.DefaultBuild,
		Pos:      d.Pos,
		Contents: d.Contents,
		Release:  &config.ReleaseBuild{TestDependencies: true, RebuildDependants: true},
	}
}

// releasedTargets returns those of the named targets that a distribution is released for, or without any its platforms.
func releasedTargets(d *config.Distribution, named []config.Target) []config.Target {
	platforms := d.Platforms()
	if len(named) > 0 {
		return slices.DeleteFunc(slices.Clone(named), func(t config.Target) bool {
			return !slices.Contains(platforms, config.Target{OS: t.OS, Code: t.Code})
		})
	}
	if len(platforms) == 0 {
		// Its packages depend on each other all the same.
		return []config.Target{{}}
	}
	return platforms
}

// bareJobs plans the jobs of a selection, but for the source jobs that are planned already. Their
// names have the whole name of the distribution, since an index has several with one initial.
func (p *planner) bareJobs(s *Selection, planned map[string]bool) {
	d := s.Distribution
	u := user{build: s.Build, on: s.On}
	sourceRecipe := p.packageRecipe(SourceJob, d, u.platform(), u)
	binaryRecipe := p.packageRecipe(BinaryJob, d, s.On.Target, u)

	prefix := d.Name + "__"
	sourceSuffix := "__" + longTarget(u.platform()) + "__source"
	binarySuffix := "__" + longTarget(s.On.Target) + "__binary"

	for _, decision := range s.Decisions {
		if !decision.Enabled {
			continue
		}
		source := prefix + decision.Name + sourceSuffix
		decision.Jobs = []string{source}
		if !planned[source] {
			planned[source] = true
			p.addJob(source, sourceRecipe).Package = decision.Name
		}

		job := p.binaryJob(prefix+decision.Name+binarySuffix, binaryRecipe, decision)
		upstream := []string{source}
		id, _ := s.Graph.ID(decision.Name)
		for _, e := range s.Graph.Edges(id, graph.Upstream) {
			upstream = append(upstream, prefix+s.Graph.Name(e.To)+binarySuffix)
		}
		job.Upstream = sortedSet(upstream)
	}
}
