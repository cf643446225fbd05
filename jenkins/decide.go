package jenkins

import (
	"cmp"
	"fmt"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

// The functions in this file say what a run does about one job or view. They make no request.

// wanted is a job or view of the plan.
type wanted struct {
	// One of job and view is nil.
	job  *planner.Job
	view *planner.View
	// marker is the one that it should have.
	marker templates.Marker
	// released says that the job's package has a release that is newer than its source job.
	released bool
}

func (w wanted) object() Object {
	if w.view != nil {
		return View
	}
	return Job
}

// decision is a change, or the reason to leave something as it is. It has both for
// a job that stays disabled while its definition is kept up to date.
type decision struct {
	// change has no action if the marker shows nothing to do.
	change *Change
	left   *Left
}

func leave(object Object, name, reason string) decision {
	return decision{left: &Left{Object: object, Name: name, Reason: reason}}
}

func leaveInTrouble(job, reason string, trouble Trouble) decision {
	return decision{left: &Left{Object: Job, Name: job, Reason: reason, Trouble: trouble}}
}

// decide says what a planned job or view needs. p is nil if the controller has nothing of its name.
func decide(r *run, w wanted, p *present) decision {
	if p == nil {
		return decideAbsent(w)
	}
	if p.whose != ours && !r.takesOver(w, p) {
		return decideForeign(r.plan, w, p)
	}

	d := decideOurs(r, w, p)
	if r.outlived != "" && d.change != nil && d.change.Action != "" {
		return leave(p.object, p.name, "not updated by "+r.outlived)
	}
	return d
}

func decideAbsent(w wanted) decision {
	if w.job != nil && w.job.Unsure != "" {
		return leave(Job, w.job.Name, "not created: it "+w.job.Unsure)
	}

	change := w.newChange(w.marker.Name)
	change.Action = Create
	change.Reason = "not on the controller"
	change.rewrite = true
	return decision{change: change}
}

func (w wanted) newChange(name string) *Change {
	return &Change{Object: w.object(), Name: name, Outcome: Pending, job: w.job, view: w.view}
}

// decideForeign explains why something that has a planned name is left to its owner.
func decideForeign(plan *planner.Plan, w wanted, p *present) decision {
	switch {
	case w.marker.Shared() && p.marker.Shared():
		return leave(p.object, p.name, "one serves the whole controller, and it is that of the farm "+p.marker.Farm)
	case p.object == View:
		return leave(View, p.name, p.obstacle(plan))
	case p.whose == leftover && !defiesPause(w.job, p):
		d := leave(Job, p.name, "left over from ros_buildfarm; take over with --adopt when it suits you")
		d.left.Leftover = true
		return d
	}
	return leaveInTrouble(p.name, p.obstacle(plan), Unmanaged)
}

// defiesPause reports whether an upload job goes on publishing, though the farm has paused it.
func defiesPause(job *planner.Job, p *present) bool {
	return len(job.Uploads) > 0 && job.Paused != "" && !p.disabled()
}

// decideOurs decides about something that is the farm's, or that the run takes over.
func decideOurs(r *run, w wanted, p *present) decision {
	// Whoever disabled it, the lists may exclude it by now.
	if p.disabled() && w.job.Unsure != "" {
		return leave(Job, p.name, "not enabled: it "+w.job.Unsure)
	}

	var d decision
	frozen := isFrozen(r, w, p)
	if frozen {
		d = leave(Job, p.name, r.whyKept(w.job))
		if w.job.Disabled {
			// If the plan's disabling were written too, its end would end this one as well.
			return d
		}
	}

	have := p.marker
	if !r.notesReleases() {
		have.Release = w.marker.Release
	}
	change := w.newChange(p.name)
	change.class = p.class
	change.adopted = !p.marked
	change.keptDisabled = frozen
	change.sameMarker = have == w.marker
	change.Action, change.Reason = actionFor(change, w, p, have)
	if frozen && change.sameMarker {
		change.description = p.description
	}

	// A pull request trigger starts only when an enabled job is loaded, which /enable does not do.
	needsLoading := change.Action == Enable && w.job.Type.Traits().PullRequests
	change.rewrite = !change.sameMarker || needsLoading

	d.change = change
	return d
}

// isFrozen reports whether someone else has disabled a job, and the run respects that.
func isFrozen(r *run, w wanted, p *present) bool {
	// ros_buildfarm disables the same jobs as the plan does, and leaves no note of it.
	excludedBefore := !p.marked && w.job != nil && w.job.Disabled
	return p.disabledBy == someoneElse && !excludedBefore && r.keeps(w.job, w.released)
}

// actionFor returns what a change does and why, or "" if the listing shows nothing to do.
// have is the present marker, as far as it counts for the run.
func actionFor(change *Change, w wanted, p *present, have templates.Marker) (Action, string) {
	mustDisable := change.wantsDisabled() && !p.disabled()
	mustEnable := !change.wantsDisabled() && p.disabled()

	switch {
	case p.whose == unmarked:
		return Update, "reclaimed"
	case !p.marked:
		return Update, "adopted from ros_buildfarm"
	case mustDisable:
		return Disable, w.job.Reason
	case mustEnable && change.sameMarker:
		return Enable, "disabled on the controller, but not in the plan"
	case mustEnable:
		return Enable, "the plan builds it"
	case change.sameMarker:
		return "", ""
	case have.Hash == incompleteHash:
		return Update, "the controller dropped a part of it when it was last written"
	case have.Hash == w.marker.Hash && have.Release != w.marker.Release:
		return Update, "it notes its package's release"
	}
	return Update, "its definition changed"
}

// decideUnplanned says what becomes of a job or view that carries the farm's name, given
// its standing in the plan and, if it is obsolete, why.
func decideUnplanned(r *run, p *present, standing planner.Standing, why string) decision {
	owner := p.marker.Owner
	runs := p.object == Job && !p.disabled()

	switch {
	case standing == planner.Wanted:
		return decision{}
	case standing == planner.Unknown:
		return leave(p.object, p.name, "held, since the state of its package is unknown")
	case standing == planner.Obsolete && r.prune:
		return retirement(Delete, p, why)
	case standing == planner.Obsolete && runs:
		return retirement(Disable, p, why)
	case standing == planner.Obsolete:
		return leave(p.object, p.name, "obsolete; delete with --prune")
	case runs && r.plan.Dropped(owner):
		// It is reported whatever the filter, since no management job is left to look after it.
		return leaveInTrouble(p.name, howToRetire(r.plan, owner), Dropped)
	case standing == planner.Stranger && !owner.Shared():
		return leave(p.object, p.name, howToRetire(r.plan, owner))
	}
	return decision{}
}

func retirement(action Action, p *present, why string) decision {
	change := &Change{Action: action, Object: p.object, Name: p.name, Reason: "obsolete: " + why, Outcome: Pending}
	return decision{change: change}
}

func howToRetire(plan *planner.Plan, owner planner.Owner) string {
	flag := plan.HowToClaim(owner)
	if plan.Owns(owner, false) {
		return fmt.Sprintf("still enabled, although %s was dropped; retire with %s", owner.Distro, flag)
	}

	origin := fmt.Sprintf("of %s, which is not in the index", cmp.Or(owner.Distro, owner.Build, "a build file"))
	if flag == "" {
		return origin + "; if this farm dropped it, delete it by hand"
	}
	return origin + "; if this farm dropped it, retire with " + flag
}

// takesOver reports whether the run claims something that is not yet the farm's.
// Nothing claims what a named farm has marked.
func (r *run) takesOver(w wanted, p *present) bool {
	switch p.whose {
	case unmarked:
		return r.reclaims(p.name)
	case rosBuildfarms, leftover:
		return r.adopt || r.reclaims(p.name)
	case anotherFarms:
		return r.adopt && p.marker.Farm == config.DefaultFarmName && p.marker.Distro == w.marker.Distro
	default:
		return false
	}
}
