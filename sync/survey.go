package sync

import (
	"context"
	"errors"
	"slices"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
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

	selection *planner.Selection
	// byName has every package, even after OnlyProblems has narrowed Packages.
	byName map[string]*Package
	// whole is the target that OnlyProblems narrowed to this one, or nil.
	whole *Target
	// hasTesting says that the stage right after building was read.
	hasTesting bool
}

// Package returns the named package, or nil.
func (t *Target) Package(name string) *Package { return t.byName[name] }

// Survey reads every stage of the plan's release targets. A stage after building
// may lack a target, as it does until the first sync; see [Target.Lacking].
func Survey(ctx context.Context, plan *planner.Plan, opts Options) ([]*Target, error) {
	routes, err := routesOf(plan, opts)
	if err != nil {
		return nil, err
	}
	return survey(ctx, routes)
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

	routes, err := routesOf(plan, opts)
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

// route is a release target and the stages that its packages pass through.
type route struct {
	selection *planner.Selection
	stages    []place
	// required counts the stages, from the first on, that must have the target.
	required int
}

func routesOf(plan *planner.Plan, opts Options) ([]*route, error) {
	selections, err := plan.ReleaseSelections()
	if err != nil {
		return nil, err
	}

	var routes []*route
	for _, s := range selections {
		r := &route{selection: s, required: 1}
		for _, url := range opts.stages(plan.Farm, s) {
			r.stages = append(r.stages, place{url: url, target: s.On.Target})
		}
		if len(r.stages) > 0 {
			routes = append(routes, r)
		}
	}
	if len(routes) == 0 {
		return nil, errors.New("no such list in status_page_repositories holds a target's repository")
	}
	return routes, nil
}

func survey(ctx context.Context, routes []*route) ([]*Target, error) {
	var places []place
	for _, r := range routes {
		places = append(places, r.stages...)
	}
	read := readAll(ctx, places)

	var needed []place
	for _, r := range routes {
		for i, p := range r.stages {
			lacksTarget := errors.Is(read[p].err, index.ErrNoIndex)
			if i < r.required || !lacksTarget {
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
	t := newTarget(r.selection)
	for i, p := range r.stages {
		if read[p].err != nil {
			t.addLackingStage(p.url)
			continue
		}
		t.addStage(p.url, read[p].index)
		if i == testingStage {
			t.hasTesting = true
		}
	}

	for _, p := range t.Packages {
		p.State = p.Stages[buildingStage].State
		if p.decision.State == planner.Excluded {
			p.State = Excluded
		}
	}
	t.findRootCauses()
	for _, p := range t.Packages {
		if p.absent() && slices.ContainsFunc(p.Stages, Stage.present) {
			p.State = Regression
		}
	}
	return t
}

func newTarget(s *planner.Selection) *Target {
	t := &Target{
		Ref:        s.Ref(),
		Packages:   []*Package{},
		RootCauses: []RootCause{},
		selection:  s,
		byName:     map[string]*Package{},
	}
	for _, d := range s.Decisions {
		p := &Package{Name: d.Name, Version: d.Version, Jobs: d.Jobs, decision: d}
		t.Packages = append(t.Packages, p)
		t.byName[d.Name] = p
	}
	return t
}

func (t *Target) addStage(url string, found *index.Index) {
	t.Repositories = append(t.Repositories, fetch.Redact(url))
	name := stageName(url)
	for _, p := range t.Packages {
		stage := lookUp(found, t.Distro, p.decision)
		stage.Name = name
		p.Stages = append(p.Stages, stage)
		p.route = append(p.route, stage)
	}
}

func (t *Target) addLackingStage(url string) {
	t.Lacking = append(t.Lacking, fetch.Redact(url))
	stage := Stage{Name: stageName(url), State: Missing}
	for _, p := range t.Packages {
		p.route = append(p.route, stage)
	}
}
