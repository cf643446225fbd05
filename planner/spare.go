package planner

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/rosfarm/rosfarm/config"
)

// SpareCommitJobs makes up the commit jobs that a test of a repository needs beside the plan's enabled ones.
// Neither the lists nor test_commits count, since they only say what Jenkins starts by itself. The jobs are
// no part of the plan. The repository must have a source entry, but need not be the distribution's.
//
// Each target of the filter gets a job, if a source or release build has it. Without such targets,
// a repository that has no job at all gets one on each target of the source builds, or else of the release builds.
func (p *Plan) SpareCommitJobs(d *config.Distribution, r *config.Repository) ([]*Job, error) {
	if d.Contents == nil || !admits(p.Filter.Distros, d.Name) {
		return nil, nil
	}
	var own []user
	for _, job := range p.Unnarrowed().Jobs {
		if job.Type == CommitJob && job.Distro == d.Name && job.Repository == r.Name && !job.Disabled {
			own = append(own, user{build: job.Config, on: job.On})
		}
	}

	targets, err := p.Filter.spareTargets(d, own)
	if err != nil {
		return nil, fmt.Errorf("%s cannot be tested: %w", r.Name, err)
	}

	spare := newPlanner(p.Farm, p.Filter)
	var problems []error
	for _, target := range targets {
		if target.Format() != "deb" {
			problems = append(problems, fmt.Errorf("%s cannot be tested on %s: commit jobs need apt", r.Name, target))
			continue
		}
		u := p.Filter.spareUser(d, target, own)
		decision := &Decision{Name: r.Name, Repository: r.Name, State: Built, Enabled: true}
		recipe := spare.repositoryRecipe(CommitJob, d, u)
		spare.testJob(prefix(d.Name, "dev", u.build.Name), recipe, candidate{repository: r, decision: decision})
	}
	return spare.Jobs, errors.Join(append(problems, spare.diags.Err())...)
}

// spareTargets returns the targets on which a repository needs a spare job. own has the users of its enabled jobs.
func (f Filter) spareTargets(d *config.Distribution, own []user) ([]config.Target, error) {
	covered := targetsOf(f.wantedUsers(own))
	sources := usersOfKind(d, config.Source)
	releases := usersOfKind(d, config.Release)
	all := slices.Concat(sources, releases)
	named := slices.DeleteFunc(targetsOf(all), func(t config.Target) bool { return !admits(f.Targets, t) })

	switch {
	case !slices.ContainsFunc(all, f.wantsBuildOf):
		return nil, fmt.Errorf("%s has no source or release build within the filters", d.Name)
	case len(named) == 0:
		return nil, fmt.Errorf("the source and release builds of %s have only the targets %v", d.Name, targetsOf(all))
	case len(f.Targets) > 0:
		return slices.DeleteFunc(named, func(t config.Target) bool { return slices.Contains(covered, t) }), nil
	case len(covered) > 0:
		return nil, nil
	}

	users := f.wantedUsers(sources)
	if len(users) == 0 {
		users = f.wantedUsers(releases)
	}
	return targetsOf(users), nil
}

// spareUser returns the settings of a spare job: those of the source build that suits it best.
func (f Filter) spareUser(d *config.Distribution, target config.Target, own []user) user {
	sources := usersOfKind(d, config.Source)
	if len(sources) == 0 {
		releases := usersOfKind(d, config.Release)
		return asSourceUser(d, f.bestUser(releases, target, nil), target)
	}

	best := f.bestUser(sources, target, own)
	on := *best.on
	on.Target = target
	return user{build: best.build, on: &on}
}

// bestUser returns the first of the users that suit a target best.
func (f Filter) bestUser(users []user, target config.Target, own []user) user {
	// The merits are in order of importance.
	merits := func(u user) []bool {
		return []bool{
			f.wantsBuildOf(u),
			u.on.Target == target,
			u.on.Target.OS == target.OS && u.on.Target.Code == target.Code,
			u.on.Target.OS == target.OS,
			slices.Contains(own, u),
			u.build.Name == config.DefaultBuild,
		}
	}
	return slices.MaxFunc(users, func(a, b user) int { return slices.CompareFunc(merits(a), merits(b), compareBools) })
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

// asSourceUser stands in for the source build that a distribution lacks. It installs from where a release build does.
func asSourceUser(d *config.Distribution, release user, target config.Target) user {
	tool := "catkin_make_isolated"
	if d.ROSVersion() == 2 {
		tool = "colcon"
	}
	on := &config.BuildTarget{
		Target:       target,
		Pos:          release.on.Pos,
		Repositories: release.on.Repositories,
		RosdepURLs:   release.on.RosdepURLs,
	}
	build := &config.Build{
		Kind:     config.Source,
		Name:     config.DefaultBuild,
		Pos:      release.build.Pos,
		Targets:  []*config.BuildTarget{on},
		Env:      release.build.Env,
		Source:   &config.SourceBuild{Workspace: config.Workspace{BuildTool: tool}},
		Contents: d.Contents,
	}
	return user{build: build, on: on}
}

func (f Filter) wantsBuildOf(u user) bool { return admits(f.Builds, u.build.Name) }

func (f Filter) wantedUsers(users []user) []user {
	return slices.DeleteFunc(slices.Clone(users), func(u user) bool { return !f.wantsUser(u) })
}

// usersOfKind returns a distribution's build files of one kind that can yield jobs, on each of their targets.
func usersOfKind(d *config.Distribution, kind config.Kind) []user {
	return slices.DeleteFunc(usersOf(ofKind(kind, d.Builds)...), func(u user) bool { return u.build.Unmatched })
}

// targetsOf returns the targets of some users, sorted and each once.
func targetsOf(users []user) []config.Target {
	var targets []config.Target
	for _, u := range users {
		targets = append(targets, u.on.Target)
	}
	slices.SortFunc(targets, func(a, b config.Target) int { return cmp.Compare(a.String(), b.String()) })
	return slices.Compact(targets)
}
