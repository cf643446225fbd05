package diff

import (
	"cmp"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
)

// finding is why a job differs, and the target to report it under.
type finding struct {
	cause  string
	target config.Target
}

// gainOrLoss is a job that only one side builds.
type gainOrLoss struct {
	job *planner.Job
	// with is the side that builds it, and without the other.
	with, without *side
	// gained says that with is the new side.
	gained bool
}

// recordGainOrLoss records a job that appears, disappears, or is turned on or off.
func (d *differ) recordGainOrLoss(change Change, job *planner.Job) {
	g := gainOrLoss{job: job, with: d.before, without: d.after}
	if change == Added || change == Enabled {
		g = gainOrLoss{job: job, with: d.after, without: d.before, gained: true}
	}
	d.record(change, job, g.explain())
}

func (g gainOrLoss) explain() finding {
	job := g.job
	name := cmp.Or(job.Package, job.Repository)

	f := finding{cause: "a change of the farm's settings", target: job.Target}
	if s := g.selectionOf(name); s != nil {
		f = finding{cause: g.causeIn(s, name), target: s.On.Target}
	}

	if other := g.without.Job(job.Name); other != nil && other.Paused != "" {
		f.cause = g.addingOrDroppingPause(other.Paused)
	}

	// The arrival or removal of a whole build file or target explains more than a decision does.
	switch {
	case job.Config != nil && !g.without.hasBuildOf(job):
		f.cause = g.addingOrDropping("the " + string(job.Config.Kind) + " build " + job.Config.Name)
	case name == "" && job.Target != (config.Target{}):
		f.cause = g.addingOrDropping("the target " + job.Target.String())
	}
	return f
}

// selectionOf returns the selection that has the job, or nil. Of those that
// share a source job, it prefers one in which the package is built.
func (g gainOrLoss) selectionOf(name string) *planner.Selection {
	var found *planner.Selection
	for _, s := range g.with.Selections {
		decision := s.Decision(name)
		if decision == nil || !slices.Contains(decision.Jobs, g.job.Name) {
			continue
		}
		if decision.Enabled {
			return s
		}
		found = s
	}
	return found
}

// causeIn reads the cause from the same selection on the side that does not build the job.
func (g gainOrLoss) causeIn(s *planner.Selection, name string) string {
	other := g.without.selections[s.Ref()]
	if other == nil {
		return g.addingOrDropping("the target")
	}

	decision := other.Decision(name)
	switch {
	case decision == nil && g.job.Package != "":
		return g.addingOrDropping("releases")
	case decision == nil:
		return g.addingOrDropping(string(g.job.Kind) + " entries")
	case !decision.Enabled && isByDependency(decision, other, s):
		return g.addingOrDroppingDependency(decision)
	case !decision.Enabled && g.gained:
		return editsBehind(decision).lifting
	case !decision.Enabled:
		return editsBehind(decision).imposing
	case g.job.Type.Traits().PullRequests:
		return "a change of test_pull_requests"
	default:
		return "a change of test_commits"
	}
}

// isByDependency reports whether a package is left out of one selection and built in the
// other although the two agree on what leaves it out. The dependencies then differ.
func isByDependency(leftOut *planner.Decision, without, with *planner.Selection) bool {
	if leftOut.Cause == planner.NotWhitelisted {
		sameName := func(a, b config.Entry) bool { return a.Name == b.Name }
		return slices.EqualFunc(without.On.Whitelist, with.On.Whitelist, sameName)
	}
	root := with.Decision(leftOut.Root)
	return root != nil && root.Cause == leftOut.Cause && root.Root == ""
}

func (g gainOrLoss) addingOrDroppingDependency(leftOut *planner.Decision) string {
	if leftOut.Cause == planner.NotWhitelisted {
		return g.addingOrDropping("a dependency of the whitelist")
	}
	dependency := "dependency on " + leftOut.Root + " (" + string(leftOut.Cause) + ")"
	if g.gained {
		return "dropping a " + dependency
	}
	return "a new " + dependency
}

func (g gainOrLoss) addingOrDropping(what string) string {
	if g.gained {
		return "adding " + what
	}
	return "dropping " + what
}

func (g gainOrLoss) addingOrDroppingPause(reason string) string {
	if g.gained {
		return "ending the pause (" + reason + ")"
	}
	return "a pause (" + reason + ")"
}

// oppositeEdits names the edit that brings a decision about, and the one that undoes it.
type oppositeEdits struct {
	imposing string
	lifting  string
}

func editsBehind(d *planner.Decision) oppositeEdits {
	root := cmp.Or(d.Root, d.Name)
	switch d.Cause {
	case planner.Blacklisted:
		return oppositeEdits{imposing: "blacklisting " + root, lifting: "taking " + root + " off the blacklist"}
	case planner.Ignored:
		return oppositeEdits{imposing: "ignoring " + root, lifting: "no longer ignoring " + root}
	case planner.NotWhitelisted:
		return oppositeEdits{imposing: "narrowing the whitelist", lifting: "widening the whitelist"}
	case planner.NoVersion:
		return oppositeEdits{imposing: "removing the version of " + root, lifting: "giving " + root + " a version"}
	case planner.TagFiltered:
		return oppositeEdits{imposing: "a change of tags", lifting: "a change of tags"}
	case planner.TestsOff:
		return oppositeEdits{imposing: "turning tests off", lifting: "turning tests on"}
	case planner.MissingManifest:
		return oppositeEdits{imposing: "a gap in the cache", lifting: "filling a gap in the cache"}
	case planner.OnCycle:
		return oppositeEdits{imposing: "the dependency cycle at " + root, lifting: "breaking the cycle at " + root}
	default:
		return oppositeEdits{}
	}
}
