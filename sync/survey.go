package sync

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// State is how a package stands in a repository.
type State string

// The states. A stage has only the first three.
const (
	Current  State = "current"
	Outdated State = "outdated"
	Missing  State = "missing"
	// Blocked is missing, as is something that it depends on.
	Blocked State = "blocked"
	// Regression is missing from building, and present in a later stage that a sync would take it from.
	Regression State = "regression"
	Excluded   State = "excluded"
)

// Target is the state of one release target's packages.
type Target struct {
	planner.Ref
	// Repositories are the stages' URLs, the building repository first.
	Repositories []string `json:"repositories"`
	// Packages are in build order.
	Packages []*Package `json:"packages"`
	// RootCauses are the missing packages that wait for no other, the most blocking first.
	RootCauses []RootCause `json:"root_causes"`

	selection *planner.Selection
	byName    map[string]*Package
}

// Package is one package on one target.
type Package struct {
	Name    string `json:"name"`
	Version string `json:"release_version"`
	// State is that in the building repository.
	State  State   `json:"state"`
	Stages []Stage `json:"stages"`
	// BlockedBy is the nearest root cause upstream of it, if it is absent and has one.
	BlockedBy string   `json:"blocked_by,omitempty"`
	Jobs      []string `json:"jobs,omitempty"`

	decision *planner.Decision
}

// Stage is a package in one repository.
type Stage struct {
	Name string `json:"name"`
	// Version is as the repository has it.
	Version string `json:"version,omitempty"`
	State   State  `json:"state"`
}

// RootCause is a missing package, and the number of missing ones downstream of it.
type RootCause struct {
	Name   string `json:"name"`
	Blocks int    `json:"blocks"`
}

// planned counts held packages too: were they left out, a gap in the cache
// would make the criteria easier to meet.
func (p *Package) planned() bool { return p.State != Excluded }

func (p *Package) absent() bool { return p.planned() && p.Stages[0].State == Missing }

// Survey reads every stage of the plan's release targets.
func Survey(ctx context.Context, plan *planner.Plan, opts Options) ([]*Target, error) {
	return survey(ctx, plan, func(s *planner.Selection) []string { return opts.stages(plan.Farm, s) })
}

func survey(ctx context.Context, plan *planner.Plan, stages func(*planner.Selection) []string) ([]*Target, error) {
	selections, err := plan.ReleaseSelections()
	if err != nil {
		return nil, err
	}
	var places []place
	for _, s := range selections {
		for _, url := range stages(s) {
			places = append(places, place{url, s.On.Target})
		}
	}
	if len(places) == 0 {
		return nil, errors.New("no such list in status_page_repositories holds a target's repository")
	}
	indexes, err := readAll(ctx, places)
	if err != nil {
		return nil, err
	}
	var targets []*Target
	for _, s := range selections {
		if urls := stages(s); urls != nil {
			targets = append(targets, newTarget(s, urls, indexes))
		}
	}
	return targets, nil
}

func newTarget(s *planner.Selection, urls []string, indexes map[place]*index.Index) *Target {
	t := &Target{Ref: s.Ref(), Packages: make([]*Package, len(s.Decisions)), RootCauses: []RootCause{}, selection: s, byName: map[string]*Package{}}
	for i, d := range s.Decisions {
		t.Packages[i] = &Package{Name: d.Name, Version: d.Version, Jobs: d.Jobs, decision: d}
		t.byName[d.Name] = t.Packages[i]
	}
	for _, url := range urls {
		t.Repositories = append(t.Repositories, fetch.Redact(url))
		found, name := indexes[place{url, t.Target}], stageName(url)
		for _, p := range t.Packages {
			stage := Stage{Name: name, State: Missing}
			var current bool
			if stage.Version, current = found.Find(planner.OSPackageName(t.Distro, p.Name), p.Version); current {
				stage.State = Current
			} else if stage.Version != "" {
				stage.State = Outdated
			}
			p.Stages = append(p.Stages, stage)
		}
	}
	for _, p := range t.Packages {
		if p.State = p.Stages[0].State; p.decision.State == planner.Excluded {
			p.State = Excluded
		}
	}
	t.findRootCauses()
	for _, p := range t.Packages {
		if p.absent() && slices.ContainsFunc(p.Stages, func(s Stage) bool { return s.State != Missing }) {
			p.State = Regression
		}
	}
	return t
}

func (t *Target) findRootCauses() {
	g := t.selection.Graph
	at := func(id graph.ID) *Package { return t.byName[g.Name(id)] }
	// No job waits for an excluded package, such as one on the ignore list, or for one on a cycle.
	var edges []graph.Edge
	var absent []graph.ID
	for id := range graph.ID(g.Len()) {
		for _, e := range g.Edges(id, graph.Upstream) {
			if at(id).planned() && at(e.To).planned() && at(id).decision.Cause != planner.OnCycle {
				edges = append(edges, e)
			}
		}
		if at(id).absent() {
			absent = append(absent, id)
		}
	}
	g = g.WithEdges(edges)
	affected := g.Closure(absent, graph.Downstream, -1)
	roots := slices.DeleteFunc(slices.Clone(absent), func(id graph.ID) bool {
		return slices.ContainsFunc(g.Edges(id, graph.Upstream), func(e graph.Edge) bool { return affected.Has(e.To) })
	})
	nearest := g.Closure(roots, graph.Downstream, -1)
	for _, id := range absent {
		if root := nearest.Root(id); root != id {
			at(id).State, at(id).BlockedBy = Blocked, g.Name(root)
		}
	}
	for i, reach := range g.Reach(roots, func(id graph.ID) bool { return at(id).absent() }) {
		t.RootCauses = append(t.RootCauses, RootCause{g.Name(roots[i]), reach.All - 1})
	}
	slices.SortStableFunc(t.RootCauses, func(a, b RootCause) int { return cmp.Compare(b.Blocks, a.Blocks) })
}

// Package returns the named package, or nil.
func (t *Target) Package(name string) *Package { return t.byName[name] }

// Progress says how far a package's release has come, and where it is stuck.
func (p *Package) Progress() string {
	i := slices.IndexFunc(p.Stages, func(s Stage) bool { return s.State != Current })
	switch {
	case p.State == Excluded:
		return p.decision.Reason
	case i < 0:
		return "is current in " + p.Stages[len(p.Stages)-1].Name
	}
	stuck := "is stuck before " + p.Stages[i].Name + ", which has " + cmp.Or(p.Stages[i].Version, "no version of it")
	switch {
	case i > 0:
		return stuck + ": it waits for the sync from " + p.Stages[i-1].Name
	case p.BlockedBy != "":
		return stuck + ": it is blocked by " + p.BlockedBy
	}
	return stuck + ": " + p.Version + " has not been built"
}
