package sync

import (
	"slices"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// State is how a package stands in a repository.
type State string

// The states. A stage has only the first three.
const (
	Current State = "current"
	// Outdated is present in another version, or provided without one.
	Outdated State = "outdated"
	Missing  State = "missing"
	// Blocked is missing, as is something that it depends on.
	Blocked State = "blocked"
	// Regression is missing from building, and present in a later stage that a sync would take it from.
	Regression State = "regression"
	Excluded   State = "excluded"
	// Unreleased is in a repository, and is no package of the distribution.
	Unreleased State = "unreleased"
)

// problemStates are the states that call for a build.
var problemStates = []State{Outdated, Missing, Blocked, Regression}

// Package is one package on one target.
type Package struct {
	Name    string `json:"name"`
	Version string `json:"release_version"`
	// State is that in the building repository.
	State State `json:"state"`
	// Stages has an element for each of the target's Repositories.
	Stages []Stage `json:"stages"`
	// BlockedBy is the nearest root cause upstream of it, if it is absent and has one.
	BlockedBy string   `json:"blocked_by,omitempty"`
	Jobs      []string `json:"jobs,omitempty"`
	// Sources is its source package in each stage that has an index of those; see [Options.Sources].
	Sources []Stage `json:"source_stages,omitempty"`
	About

	decision *planner.Decision
	// osName is the name of its deb or rpm.
	osName string
	// route is Stages, with the stages that lack the target in their places.
	route []Stage
}

// Stage is a package in one repository.
type Stage struct {
	Name string `json:"name"`
	// Version is as the repository has it.
	Version string `json:"version,omitempty"`
	State   State  `json:"state"`
	// ProvidedBy is the OS package that provides the name, if it is not a package itself.
	ProvidedBy string `json:"provided_by,omitempty"`
}

// lookUp says how a package stands in an index. The caller names the stage.
func lookUp(in *index.Index, osName, release string) Stage {
	offer, found := in.Find(osName, release)
	stage := Stage{Version: offer.Version, ProvidedBy: offer.Provider}
	switch {
	case !found:
		stage.State = Missing
	case offer.IsOf(release):
		stage.State = Current
	default:
		stage.State = Outdated
	}
	return stage
}

// stageNamed returns one of the stages. One that is not among them has nothing.
func stageNamed(stages []Stage, name string) Stage {
	for _, stage := range stages {
		if stage.Name == name {
			return stage
		}
	}
	return Stage{Name: name, State: Missing}
}

func (s Stage) present() bool { return s.State != Missing }

// unversioned reports whether the stage has the name only as one that is provided without a version.
func (s Stage) unversioned() bool { return s.present() && s.Version == "" }

// planned counts held packages too: were they left out, a gap in the cache
// would make the criteria easier to meet.
func (p *Package) planned() bool { return p.State != Excluded }

// absent reports whether the building repository should have the package and does not.
func (p *Package) absent() bool { return p.planned() && !p.Stages[buildingStage].present() }

// Progress says how far a package's release has come, and where it is stuck.
func (p *Package) Progress() string {
	if p.State == Excluded || p.State == Unreleased {
		return p.decision.Reason
	}
	route := p.route
	if route == nil { // the package is not from a survey
		route = p.Stages
	}

	next := slices.IndexFunc(route, func(s Stage) bool { return s.State != Current })
	if next < 0 {
		return "is current in " + route[len(route)-1].Name
	}

	stuck := "is stuck before " + route[next].Name + ", which has " + route[next].holding()
	switch {
	case next != buildingStage:
		return stuck + ": it waits for the sync from " + route[next-1].Name
	case p.BlockedBy != "":
		return stuck + ": it is blocked by " + p.BlockedBy
	default:
		return stuck + ": " + p.Version + " has not been built"
	}
}

// holding completes the words "the stage has".
func (s Stage) holding() string {
	switch {
	case !s.present():
		return "no version of it"
	case s.unversioned():
		return "only its name, which " + s.ProvidedBy + " provides without a version"
	case s.ProvidedBy != "":
		return s.Version + ", provided by " + s.ProvidedBy
	default:
		return s.Version
	}
}
