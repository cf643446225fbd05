package sync

import (
	"net/url"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// Progress says how far a package's release has come, and where it is stuck.
func (p *Package) Progress() string {
	if p.Loss != "" {
		return p.progress() + "; " + p.Loss
	}
	return p.progress()
}

func (p *Package) progress() string {
	t := p.target
	switch {
	case t == nil: // the package is not from a survey
		return p.progressThrough(p.Stages, p.Version+" has not been built")
	case p.State == Excluded || p.State == Unreleased:
		return p.decision.Reason
	case !t.isServed():
		return "is unknown: " + t.counts()
	}

	var stages []Stage
	for i, s := range p.binaries {
		stages = append(stages, s.stage(t.stages[i].name))
	}
	if p.State != Current {
		return p.progressThrough(stages, t.whyNotBuilt(p))
	}
	if why := t.whyBuildAgain(p); why != "" {
		return p.progressThrough(stages, "") + "; " + why
	}
	return p.progressThrough(stages, "")
}

// whyBuildAgain says why a package that building has at its release still waits for a job, or returns "".
func (t *Target) whyBuildAgain(p *Package) string {
	if t.building.sources != nil && t.isDue(p, t.building.sources) {
		return t.building.name + " lacks its source package"
	}
	if later := t.builtAfter(p); len(later) > 0 {
		return "it has to be built again, since it dates from before " + later[0].Name
	}
	return ""
}

func (p *Package) progressThrough(stages []Stage, whyNotBuilt string) string {
	next := slices.IndexFunc(stages, func(s Stage) bool { return s.State != Current })
	if next < 0 {
		return "is current in " + stages[len(stages)-1].Name
	}

	stuck := "is stuck before " + stages[next].Name + ", which has " + stages[next].holding()
	switch {
	case next != firstStage:
		return stuck + ": it waits for the sync from " + stages[next-1].Name
	case p.BlockedBy != "":
		return stuck + ": it is blocked by " + p.BlockedBy
	default:
		return stuck + ": " + whyNotBuilt
	}
}

// holding completes the words "the stage has".
func (s Stage) holding() string {
	switch {
	case s.State == Missing:
		return "no version of it"
	case s.Version == "":
		return "only its name, which " + s.ProvidedBy + " provides without a version"
	case s.ProvidedBy != "":
		return s.Version + ", provided by " + s.ProvidedBy
	default:
		return s.Version
	}
}

// whyNotBuilt says why building does not offer a package's release.
func (t *Target) whyNotBuilt(p *Package) string {
	switch {
	case t.isShadowed(p, t.building.binaries, p.Version):
		return "installers prefer that to " + p.Version + " beside it, so remove it"
	case t.cachedRelease(p) != p.Version:
		return p.Version + " cannot be built until the cache has it"
	}
	if why := t.nextJobOf(p).why; why != "" {
		return p.Version + " has not been built (" + why + ")"
	}
	return p.Version + " has not been built"
}

// progressAndNextJob adds to a package's progress the job that has to succeed next, if it waits for a build.
func (t *Target) progressAndNextJob(p *Package) string {
	waitsForBuild := slices.Contains(problemStates, p.State) || (p.State == Current && t.whyBuildAgain(p) != "")
	if !t.isServed() || !waitsForBuild {
		return p.Progress()
	}

	first := p
	if p.BlockedBy != "" {
		first = t.byName[p.BlockedBy]
	}
	next := t.nextJobOf(first)
	if next.url == "" {
		return p.Progress()
	}
	return p.Progress() + "; the job to succeed next is " + next.url
}

// inBuilding returns a package's standing in one of building's indexes.
func (t *Target) inBuilding(p *Package, in *index.Index) standing {
	return stand(t.Target, in, p.osName, wish{release: p.Version})
}

// isShadowed reports whether an index has a release of a package, and another version that installers take instead.
func (t *Target) isShadowed(p *Package, in *index.Index, release string) bool {
	return !stand(t.Target, in, p.osName, wish{release: release}).isRelease && in.Keeps(t.Target, p.osName, release)
}

// nextJob is the job that has to succeed next for a package.
type nextJob struct {
	// url is empty if the package has no job, or no build would help.
	url string
	// why is empty if building's source packages are unknown.
	why string
}

func (t *Target) nextJobOf(p *Package) nextJob {
	source, binary := t.jobsOf(p)
	switch {
	case binary == nil, t.isShadowed(p, t.building.binaries, p.Version):
		return nextJob{}
	case t.building.sources == nil:
		return nextJob{url: t.urlOf(binary)}
	case t.inBuilding(p, t.building.binaries).isRelease && t.route.skipsBuilding:
		return nextJob{url: t.urlOf(binary), why: "built since the last sync"}
	case t.building.sources.Keeps(t.Target, p.osName, p.Version):
		return nextJob{url: t.urlOf(binary), why: "the source package is there, the binary package is not"}
	default:
		return nextJob{url: t.urlOf(source), why: "the source package is missing"}
	}
}

// jobsOf returns a package's two jobs, or nil twice.
func (t *Target) jobsOf(p *Package) (source, binary *planner.Job) {
	if len(p.Jobs) == 0 {
		return nil, nil
	}
	return t.plan.Job(p.Jobs[0]), t.plan.Job(p.Jobs[1])
}

func (t *Target) urlOf(job *planner.Job) string {
	controller := strings.TrimRight(fetch.RedactMessage(t.selection.Build.JenkinsURL), "/")
	return controller + "/job/" + url.PathEscape(job.Name) + "/"
}
