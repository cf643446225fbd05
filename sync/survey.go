package sync

import (
	"context"
	"slices"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/explain"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// Target is the state of one release target's packages.
type Target struct {
	planner.Ref
	// Repositories are the URLs of the stages that have the target, the building repository first.
	Repositories []string `json:"repositories"`
	// Lacking are the URLs of the later stages that have no index for the target.
	Lacking []string `json:"lacking_repositories,omitempty"`
	// Packages are in build order.
	Packages []*Package `json:"packages"`
	// RootCauses are the missing packages that wait for no other, the most blocking first.
	RootCauses []RootCause `json:"root_causes"`
	// Others are the packages of the repositories that the distribution does not release, by the
	// name of their deb or rpm. Their Version is the highest found. See [Options.AllPackages].
	Others []*Package `json:"other_packages,omitempty"`

	selection *planner.Selection
	// stages includes those that lack the target.
	stages []repository
	// earlier is the stage before the first, if it was read.
	earlier *index.Index
	// byName has every package, even after OnlyProblems has narrowed Packages.
	byName map[string]*Package
	// whole is the target that OnlyProblems narrowed to this one, or nil.
	whole *Target
	// sourceOf gives the source package of every package in the repositories. It needs [Options.AllPackages].
	sourceOf map[string]string
}

// Package returns the named package, or nil.
func (t *Target) Package(name string) *Package { return t.byName[name] }

// Survey reads every stage of the plan's release targets. A stage after building
// may lack a target, as it does until the first sync; see [Target.Lacking].
func Survey(ctx context.Context, plan *planner.Plan, opts Options) ([]*Target, error) {
	return SurveyStages(ctx, plan, nil, opts)
}

// SurveyStages is [Survey] of the given repositories, the building one first, instead of the farm's own.
func SurveyStages(ctx context.Context, plan *planner.Plan, urls []string, opts Options) ([]*Target, error) {
	routes, err := routesOf(plan, urls, opts)
	if err != nil {
		return nil, err
	}
	targets, err := survey(ctx, routes)
	if err != nil {
		return nil, err
	}
	if opts.AllPackages {
		addOthers(targets)
	}
	return targets, nil
}

// Warnings returns a warning for each stage that a survey had to leave out.
func Warnings(targets []*Target) []diag.Diagnostic {
	var list diag.List
	for _, t := range targets {
		for _, url := range t.Lacking {
			list.Warnf("stage-lacks-target", t.selection.On.Pos,
				"%s has no index for %s, so that stage is left out", url, t.Target)
		}
	}
	return list.Warnings()
}

// OnlyProblems returns the targets with just the packages that are outdated,
// missing, blocked or regressions. Their summaries still count every package.
func OnlyProblems(targets []*Target) []*Target {
	var narrowed []*Target
	for _, t := range targets {
		view := *t
		view.whole = t.unnarrowed()
		view.Others = nil
		view.Packages = slices.DeleteFunc(slices.Clone(t.Packages), func(p *Package) bool {
			return !slices.Contains(problemStates, p.State)
		})
		narrowed = append(narrowed, &view)
	}
	return narrowed
}

func (t *Target) unnarrowed() *Target {
	if t.whole != nil {
		return t.whole
	}
	return t
}

// AddStages fills in [explain.Outcome.Stages] for the packages among the
// subjects. It reads only the targets that they are on, and returns the [Warnings].
func AddStages(
	ctx context.Context, plan *planner.Plan, opts Options, subjects []*explain.Subject,
) ([]diag.Diagnostic, error) {
	outcomes := map[planner.Ref][]*explain.Outcome{}
	for _, subject := range subjects {
		for _, o := range subject.Outcomes {
			outcomes[o.Ref] = append(outcomes[o.Ref], o)
		}
	}

	routes, err := routesOf(plan, nil, opts)
	if err != nil {
		return nil, err
	}
	routes = slices.DeleteFunc(routes, func(r *route) bool { return outcomes[r.selection.Ref()] == nil })
	targets, err := survey(ctx, routes)
	if err != nil {
		return nil, err
	}

	for _, t := range targets {
		for _, o := range outcomes[t.Ref] {
			o.Stages = t.Package(o.Name).Progress()
		}
	}
	return Warnings(targets), nil
}

func survey(ctx context.Context, routes []*route) ([]*Target, error) {
	var places []place
	for _, r := range routes {
		places = append(places, r.places()...)
	}
	read := readAll(ctx, places)

	var needed []place
	for _, r := range routes {
		for i, p := range r.places() {
			if i < r.required || !r.meansAbsence(read[p].err) {
				needed = append(needed, p)
			}
		}
	}
	if err := read.failures(needed); err != nil {
		return nil, err
	}

	var targets []*Target
	for _, r := range routes {
		targets = append(targets, r.compare(read))
	}
	return targets, nil
}

// compare gives each of the route's packages its state.
func (r *route) compare(read readings) *Target {
	t := newTarget(r.selection, r.repositories(read))
	if r.earlier != nil {
		t.earlier = read[*r.earlier].index
	}

	for _, d := range r.selection.Decisions {
		p := t.newPackage(d, planner.OSPackageName(t.Distro, d.Name))
		p.About = about(r.selection.Distribution, d)
		p.State = p.Stages[buildingStage].State
		if d.State == planner.Excluded {
			p.State = Excluded
		}
		t.Packages = append(t.Packages, p)
	}
	t.findRootCauses()
	for _, p := range t.Packages {
		if p.absent() && slices.ContainsFunc(p.Stages, Stage.present) {
			p.State = Regression
		}
	}
	return t
}

func newTarget(s *planner.Selection, stages []repository) *Target {
	t := &Target{
		Ref:        s.Ref(),
		Packages:   []*Package{},
		RootCauses: []RootCause{},
		selection:  s,
		stages:     stages,
		byName:     map[string]*Package{},
	}
	for _, stage := range stages {
		if stage.binaries == nil {
			t.Lacking = append(t.Lacking, stage.url)
		} else {
			t.Repositories = append(t.Repositories, stage.url)
		}
	}
	return t
}

// newPackage looks a package up in each stage, and lets the target know it by name.
func (t *Target) newPackage(d *planner.Decision, osName string) *Package {
	p := &Package{Name: d.Name, Version: d.Version, Jobs: d.Jobs, decision: d, osName: osName}
	for _, r := range t.stages {
		binary := lookUp(r.binaries, osName, d.Version)
		binary.Name = r.name
		p.route = append(p.route, binary)
		if r.binaries != nil {
			p.Stages = append(p.Stages, binary)
		}
		if r.sources != nil {
			source := lookUp(r.sources, osName, d.Version)
			source.Name = r.name
			p.Sources = append(p.Sources, source)
		}
	}
	t.byName[d.Name] = p
	return p
}

// hasNext reports whether the stage right after the first was read.
func (t *Target) hasNext() bool {
	return len(t.stages) > testingStage && t.stages[testingStage].binaries != nil
}

// namesOf returns the names of the target's stages that have the given URLs.
func (t *Target) namesOf(urls []string) []string {
	var names []string
	for _, stage := range t.stages {
		if slices.Contains(urls, stage.url) {
			names = append(names, stage.name)
		}
	}
	return names
}
