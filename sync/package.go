package sync

import "github.com/rosfarm/rosfarm/planner"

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
	// Loss says so if a stage after testing has the package, or its source package, and the one before lacks it.
	Loss string `json:"loss,omitempty"`
	About

	target   *Target
	decision *planner.Decision
	// osName is the name of its deb or rpm.
	osName string
	// binaries and sources have its standing in each of the target's stages, also in those that lack the target.
	binaries, sources []standing
}

// Stage is a package in one repository.
type Stage struct {
	Name string `json:"name"`
	// Version is the one that an installer would take, as the repository has it.
	Version string `json:"version,omitempty"`
	State   State  `json:"state"`
	// ProvidedBy is the OS package that provides the name, if it is not a package itself.
	ProvidedBy string `json:"provided_by,omitempty"`
}

// planned counts held packages too: were they left out, a gap in the cache
// would make the criteria easier to meet.
func (p *Package) planned() bool { return p.State != Excluded }

// absent reports whether the first stage should have the package and does not.
func (p *Package) absent() bool { return p.planned() && p.binaries[firstStage].position == absent }
