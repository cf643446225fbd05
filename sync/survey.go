package sync

import (
	"context"
	"slices"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/explain"
)

// Target is the state of one release target's packages.
type Target struct {
	planner.Ref
	// Repositories are the URLs of the stages that have the target, the building repository first.
	Repositories []string `json:"repositories"`
	// Lacking are the URLs of the stages that have no index for the target. If
	// building is among them, nothing is known of the target, and it has no Packages.
	Lacking []string `json:"lacking_repositories,omitempty"`
	// Packages are in build order.
	Packages []*Package `json:"packages"`
	// RootCauses are the missing packages that wait for no other, the most blocking first.
	RootCauses []RootCause `json:"root_causes"`
	// Others are the packages of the repositories that the distribution does not release, by the
	// name of their deb or rpm. Their Version is the highest found. See [Options.AllPackages].
	Others []*Package `json:"other_packages,omitempty"`

	// plan is not narrowed.
	plan      *planner.Plan
	selection *planner.Selection
	route     *route
	// stages includes those that lack the target.
	stages []repository
	// building is the stage in which the jobs leave their packages. Before a sync to main it may not have been read.
	building repository
	// byName has every package, even after OnlyProblems has narrowed Packages. byOSName has the released ones.
	byName, byOSName map[string]*Package
	// conditions are the variables for the manifests' conditions.
	conditions map[string]string
	// losses are the packages that a stage after testing has and the one before it lacks.
	losses   []loss
	warnings []diag.Diagnostic
	// whole is the target that OnlyProblems narrowed to this one, or nil.
	whole *Target
	// sourceOf gives the source package of every package in the repositories. It needs [Options.AllPackages].
	sourceOf map[string]string
}

// Package returns the named package, or nil.
func (t *Target) Package(name string) *Package { return t.byName[name] }

// Survey reads every stage of the plan's release targets. A stage after building
// may lack a target, as it does until the first sync; see [Target.Lacking]. So may
// building, unless it lacks them all.
func Survey(ctx context.Context, plan *planner.Plan, opts Options) ([]*Target, error) {
	return SurveyStages(ctx, plan, nil, opts)
}

// SurveyStages is [Survey] of the given repositories, the building one first, instead of the farm's own.
func SurveyStages(ctx context.Context, plan *planner.Plan, urls []string, opts Options) ([]*Target, error) {
	routes, err := routesOf(plan, urls, opts)
	if err != nil {
		return nil, err
	}

	// A list's page is one of several that a job publishes, and may have only new targets.
	targets, err := surveyServed(ctx, routes, opts.List != "")
	if err != nil {
		return nil, err
	}
	if opts.AllPackages {
		addOthers(targets)
	}
	for _, t := range targets {
		t.findLosses()
	}
	return targets, nil
}

// Warnings tells of each stage or target that a survey had to leave out, and of the repositories' faults.
func Warnings(targets []*Target) []diag.Diagnostic {
	var list diag.List
	for _, t := range targets {
		list.Add(t.warnings...)
		if !t.isServed() {
			list.Warnf("stage-lacks-target", t.selection.On.Pos,
				"%s has no index for %s, so that target is left out", t.stages[firstStage].url, t.Target)
			continue
		}
		for _, url := range t.Lacking {
			list.Warnf("stage-lacks-target", t.selection.On.Pos,
				"%s has no index for %s, so that stage is left out", url, t.Target)
		}
	}
	return list.Warnings()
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
	for _, r := range routes {
		r.stages[firstStage].sources = ifReadable
	}
	targets, err := surveyServed(ctx, routes, false)
	if err != nil {
		return nil, err
	}

	for _, t := range targets {
		for _, o := range outcomes[t.Ref] {
			o.Stages = t.progressAndNextJob(t.Package(o.Name))
		}
	}
	return Warnings(targets), nil
}

// survey compares the routes' repositories with the plan. It fails if any that is needed cannot be read.
func survey(ctx context.Context, routes []*route) ([]*Target, error) {
	read := readAll(ctx, routes)
	if err := read.failures(requestsOf(routes)); err != nil {
		return nil, err
	}
	return compareAll(routes, read), ctx.Err()
}

// surveyServed is survey for a farm that may have a new target, which building has no index for.
// If it has none for any target, that is a wrong URL more likely, and an error unless noneWillDo.
func surveyServed(ctx context.Context, routes []*route, noneWillDo bool) ([]*Target, error) {
	read := readAll(ctx, routes)
	isServed := func(r *route) bool { return r.repositoryAt(r.stages[firstStage], read).binaries != nil }
	if !noneWillDo && !slices.ContainsFunc(routes, isServed) {
		for _, r := range routes {
			r.stages[firstStage].binaries = required
		}
	}
	if err := read.failures(requestsOf(routes)); err != nil {
		return nil, err
	}

	targets := compareAll(routes, read)
	for _, t := range targets {
		if !t.isServed() {
			t.Packages = []*Package{}
		}
	}
	return targets, nil
}

func compareAll(routes []*route, read readings) []*Target {
	var targets []*Target
	warned := map[string]bool{}
	for _, r := range routes {
		t := newTarget(r, r.repositories(read))
		t.warnings = read.warnings(r, warned)
		if r.building != nil {
			t.building = r.repositoryAt(*r.building, read)
		} else if !r.skipsBuilding {
			t.building = t.stages[firstStage]
		}
		targets = append(targets, t)
	}
	return targets
}

// newTarget gives each of a route's packages its standings in the stages, and its state.
func newTarget(r *route, stages []repository) *Target {
	s := r.selection
	t := &Target{
		Ref:          s.Ref(),
		Repositories: []string{},
		Packages:     make([]*Package, 0, len(s.Decisions)),
		RootCauses:   []RootCause{},
		plan:         r.plan,
		selection:    s,
		route:        r,
		stages:       stages,
		byName:       make(map[string]*Package, len(s.Decisions)),
		byOSName:     make(map[string]*Package, len(s.Decisions)),
		conditions:   s.Distribution.ConditionVariables(),
	}
	for _, stage := range stages {
		if stage.binaries == nil {
			t.Lacking = append(t.Lacking, stage.url)
		} else {
			t.Repositories = append(t.Repositories, stage.url)
		}
	}

	for _, d := range s.Decisions {
		p := t.newPackage(d, planner.OSPackageName(t.Distro, d.Name))
		p.About = about(s.Distribution, d)
		t.Packages = append(t.Packages, p)
		t.byName[p.Name] = p
		t.byOSName[p.osName] = p
	}
	if t.isServed() {
		t.findRootCauses()
	}
	for _, p := range t.Packages {
		if p.absent() && slices.ContainsFunc(p.binaries, standing.present) {
			p.State = Regression
		}
	}
	return t
}

// newPackage looks a package up in each stage.
func (t *Target) newPackage(d *planner.Decision, osName string) *Package {
	p := &Package{
		Name:     d.Name,
		Version:  d.Version,
		Jobs:     d.Jobs,
		target:   t,
		decision: d,
		osName:   osName,
		binaries: make([]standing, len(t.stages)),
		sources:  make([]standing, len(t.stages)),
	}
	for i, r := range t.stages {
		p.binaries[i] = stand(t.Target, r.binaries, osName, wishOf(d))
		if r.binaries != nil {
			p.Stages = append(p.Stages, p.binaries[i].stage(r.name))
		}
		p.sources[i] = stand(t.Target, r.sources, osName, wishOf(d))
		if r.sources != nil {
			p.Sources = append(p.Sources, p.sources[i].stage(r.name))
		}
	}

	p.State = p.binaries[firstStage].stage("").State
	if d.State == planner.Excluded {
		p.State = Excluded
	}
	return p
}

// isServed reports whether the first stage has an index for the target.
func (t *Target) isServed() bool { return t.stages[firstStage].binaries != nil }

// hasNext reports whether the stage right after the first was read.
func (t *Target) hasNext() bool {
	return len(t.stages) > nextStage && t.stages[nextStage].binaries != nil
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
