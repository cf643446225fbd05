package machine

import (
	"net/url"
	"slices"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// beginPackage begins a source or binary build. What it makes is decided now, and imported at its end.
func (w *loop) beginPackage(b board, name string) {
	w.farm.home.editJob(name, func(job *jenkinstest.Job) {
		job.Queued = false
		job.Building = true
		job.Builds++
	})
	if b.definitions[name].verifiesUpstream && b.anyUpstream(name, isUnusable) {
		w.finish(name, aborted)
		return
	}

	pkg, t := builtBy(name)
	r, _ := w.farm.cache.offers(pkg)
	if why := w.whyFails(pkg, t); why != "" {
		w.t.Logf("%s begins, and will fail: %s", name, why)
		return
	}

	made := deb{pkg: pkg, release: r}
	if w.setting.rebuilds && !t.isSource() {
		w.clock++
		made.stamp = w.clock
	}
	w.t.Logf("%s begins %s", name, made.versionOn(t))
	w.underway[name] = made
}

// whyFails says what ros_buildfarm's scripts would stumble over, or returns "".
// They build the release that the cache has, whatever the distribution says.
func (w *loop) whyFails(pkg string, t target) string {
	r, offered := w.farm.cache.offers(pkg)
	dependency := r.dependency(pkg)
	inBuilding := w.stages[building]

	switch {
	case w.host.outage() == cacheFolder || w.host.outage() == stagesFolder:
		return "the host is down"
	case !offered:
		return "the cache does not have the package"
	case !inBuilding.serves(t):
		return "building has no index"
	case w.flaws[r].breaks(r, pkg, t):
		return string(w.flaws[r])
	case t.isSource():
		return ""
	case !inBuilding[t.sources()].hasRelease(pkg, r):
		return "building lacks the source package"
	case dependency != "" && !inBuilding[t].has(dependency):
		return "building lacks " + dependency
	}
	return ""
}

// endPackage has what a build has made imported, and returns the build's result.
func (w *loop) endPackage(name string) string {
	made, isMade := w.underway[name]
	delete(w.underway, name)
	if !isMade {
		w.reach(aFailedBuild)
		return failed
	}

	// Jenkins skips a call of a job that is disabled.
	b := w.board()
	importer := b.definitions[name].imports
	if !b.runs(importer) {
		return succeeded
	}

	_, t := builtBy(name)
	w.runJob(build{
		farm:       w.farm,
		site:       w.farm.home,
		job:        importer,
		parameters: url.Values{"subfolder": {"upload"}},
		perform: func(a action, _ ft.Files) {
			if a.runs("include_folder.py") {
				w.include(made, t, slices.Contains(a.args, "--invalidate"))
				w.reach(anImport)
			}
		},
	})
	return succeeded
}
