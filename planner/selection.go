package planner

import (
	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/graph"
)

// State is the outcome for a package or repository.
type State string

// The states.
const (
	Built    State = "built"
	Excluded State = "excluded"
	// Held means unknown: jobs that exist are neither retired nor taken for removed.
	Held State = "held"
)

// Cause names the rule behind a decision.
type Cause string

// The causes. With [Decision.Root] set, the rule applied to that package and
// spread to this one along dependencies.
const (
	NoList          Cause = "no-list"
	Whitelisted     Cause = "whitelisted"
	NotWhitelisted  Cause = "not-whitelisted"
	Blacklisted     Cause = "blacklisted"
	Ignored         Cause = "ignored"
	NoVersion       Cause = "no-version"
	TagFiltered     Cause = "tag-filtered"
	TestsOff        Cause = "tests-off"
	MissingManifest Cause = "missing-manifest"
	StaleManifest   Cause = "stale-manifest"
	OnCycle         Cause = "cycle"
)

const tagFilteredReason = "its distribution file does not pass the build file's tag lists"

// Decision is the outcome for one package or repository on one target.
type Decision struct {
	Name       string `json:"name"`
	Repository string `json:"repository"`
	// Version is the release version, or the branch of a source or doc entry.
	Version string `json:"version,omitempty"`
	State   State  `json:"state"`
	// Enabled says that it has an enabled job. Every built package has, and so
	// has one that is held with a stale manifest: it keeps the jobs of that manifest.
	Enabled bool   `json:"enabled"`
	Cause   Cause  `json:"cause"`
	Reason  string `json:"reason"`
	// Unsure says that it may be excluded through Root, whose manifest is missing.
	// It is then held, and Enabled holds only for jobs that are enabled already.
	Unsure bool `json:"unsure,omitempty"`
	// Paused is the reason that the setting paused gives, if it matches one of its jobs.
	Paused string `json:"paused,omitempty"`
	// Root is the package that the cause applied to, if not this one. Via is the
	// next package on the shortest way there, and Edge the dependency between the two.
	Root string `json:"root,omitempty"`
	Via  string `json:"via,omitempty"`
	Edge string `json:"edge,omitempty"`
	// Entry is the list entry behind the decision, if there is one.
	Entry *config.Entry `json:"entry,omitempty"`
	// Jobs names its jobs, enabled or not. A source job comes before its binary job.
	Jobs []string `json:"jobs,omitempty"`
}

// Selection is what one build file does on one target.
type Selection struct {
	Distribution *config.Distribution
	Build        *config.Build
	On           *config.BuildTarget
	// Decisions are in build order for packages, and by name for repositories.
	Decisions []*Decision
	// Graph holds the dependencies that count for this build file. Only release
	// builds have it, and LongestChain and Costs. It may have cycles, but none on
	// which enabled jobs wait for each other.
	Graph *graph.Graph
	// Cyclic holds those of two graphs that have a cycle: the one by which ros_buildfarm
	// sorts packages, which has all test and group dependencies, and Graph if jobs wait along it.
	Cyclic []*graph.Graph
	// LongestChain is a longest sequence of packages that wait for each other.
	LongestChain []string
	// Costs lists the blacklist's entries, dearest first.
	Costs []Cost

	byName map[string]*Decision
	// spread holds the walk by which each cause reached other packages.
	spread map[Cause]walk
}

// Cost is what a blacklist entry excludes.
type Cost struct {
	config.Entry
	// Packages counts the entry and its dependants.
	Packages int `json:"packages"`
	// Alone counts those that would be built if just this entry were removed.
	Alone int `json:"alone"`
}

// Decision returns the decision on a package or repository, or nil.
func (s *Selection) Decision(name string) *Decision { return s.byName[name] }

// Count returns the number of decisions in a state.
func (s *Selection) Count(state State) int {
	n := 0
	for _, d := range s.Decisions {
		if d.State == state {
			n++
		}
	}
	return n
}

// hasJob reports whether the decision on a package gives it a job, enabled or not.
func (s *Selection) hasJob(d *Decision) bool {
	if d.Enabled {
		return true
	}
	released := d.Version != "" && d.Cause != TagFiltered
	return d.State == Excluded && released && !s.Build.SkipExcluded
}

func (s *Selection) add(d *Decision) {
	if s.byName == nil {
		s.byName = map[string]*Decision{}
	}
	s.Decisions = append(s.Decisions, d)
	s.byName[d.Name] = d
}

func (d *Decision) set(state State, cause Cause, reason string) {
	d.State = state
	d.Cause = cause
	d.Reason = reason
	d.Enabled = state == Built
}

// entryIndex finds the entries of a build file's list by name.
type entryIndex map[string]*config.Entry

// byEntryName indexes a list. The first of equal entries wins.
func byEntryName(list []config.Entry) entryIndex {
	index := make(entryIndex, len(list))
	for i := range list {
		if index[list[i].Name] == nil {
			index[list[i].Name] = &list[i]
		}
	}
	return index
}

// Ref names a selection in JSON.
type Ref struct {
	Distro string        `json:"distro"`
	Kind   config.Kind   `json:"kind"`
	Build  string        `json:"build"`
	Target config.Target `json:"target"`
}

// Ref returns the selection's name.
func (s *Selection) Ref() Ref {
	return Ref{
		Distro: s.Distribution.Name,
		Kind:   s.Build.Kind,
		Build:  s.Build.Name,
		Target: s.On.Target,
	}
}

// String returns, for instance, "jazzy release default on ubuntu:noble:amd64".
func (r Ref) String() string {
	return r.Distro + " " + string(r.Kind) + " " + r.Build + " on " + r.Target.String()
}
