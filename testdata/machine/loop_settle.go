package machine

import (
	"maps"
	"slices"
	"strings"
)

// settle ends a sequence: the edits and outages stop, builds succeed, and the farm is left
// to its timers. If the admins are helpful, they first clear all else out of its way.
func (w *loop) settle(helpful bool) {
	w.t.Logf("the edits stop")
	w.takeDown("")
	w.mend(sourceFails, binariesFail, lastFails)
	if helpful {
		w.mend(unfetchable, lacksFirst)
		w.endPauses()
		for _, t := range w.farm.targets {
			w.provide(t, stageNames...)
		}
	}

	w.comeToRest()
	w.checkCacheAtRest()
	for _, t := range w.farm.targets {
		for _, pkg := range w.farm.released.packages() {
			if w.farm.wants(pkg, t) {
				w.checkPackageAtRest(pkg, t)
			}
		}
	}
}

// comeToRest lets the timers fire, day after day, until nothing more is started.
func (w *loop) comeToRest() {
	w.fire(cacheJob)
	w.fire(distroReconfigure)
	// The nightly jobs have more to do than that one only after a change by hand.
	if w.meddled {
		w.fireEach(nightlyReconfigure)
	}

	// Without rebuilds, each package of the longest chain may fail for a day for want of its dependency.
	const mostDays = 5
	for day := 1; ; day++ {
		w.fire(cacheJob)
		w.work("")
		var triggers outcome
		for _, trigger := range []fileJob{sourcesTrigger, missedTrigger, brokenTrigger} {
			triggers.add(w.fireEach(trigger))
			w.work("")
		}

		if len(triggers.started()) == 0 {
			break
		}
		if day == mostDays {
			w.failf("these builds are started without end: %v", triggers.started())
		}
	}

	for _, name := range w.farm.syncJobs() {
		if w.hasTimer(name) {
			w.enqueue(name)
		}
	}
	w.work("")
}

// fire runs a job if it has a timer.
func (w *loop) fire(name string) outcome {
	if !w.hasTimer(name) {
		return outcome{}
	}
	return w.runNow(build{job: name})
}

// fireEach fires a job for each of the build files.
func (w *loop) fireEach(job fileJob) outcome {
	total := w.fire(job.of(nobleAMD))
	total.add(w.fire(job.of(nobleARM)))
	return total
}

func (w *loop) hasTimer(name string) bool {
	job, exists := w.farm.home.Jobs()[name]
	return exists && w.steps.definitionOf(job).hasTimer
}

// isStopped reports whether a person has stopped a job, and so knows of it.
func (w *loop) isStopped(job string) bool {
	isDisabled := w.farm.home.Jobs()[job].Disabled
	_, wasFrozen := w.farm.home.frozen[job]
	return w.farm.pauses(job) || (wasFrozen && isDisabled)
}

// checkCacheAtRest fails if the cache lacks a release that can be fetched, or its job is silent about another.
func (w *loop) checkCacheAtRest() {
	if w.isStopped(cacheJob) {
		return
	}

	// With --kind=release in reconfigure_args, it takes a whole cache to end the pause of the cache's job.
	b := w.board()
	needsCache := strings.Contains(b.definitions[distroReconfigure].script, "--kind=release")
	if w.farm.cache.cutOff && needsCache && !b.runs(cacheJob) {
		w.needTelling([]string{distroReconfigure}, cachePath)
		return
	}

	var lacking, hidden []string
	for _, pkg := range w.farm.released.packages() {
		r, _ := w.farm.released.releaseOf(pkg)
		switch {
		case w.isCached(pkg):
		case w.flaws[r].hides(r, pkg):
			hidden = append(hidden, pkg)
		default:
			lacking = append(lacking, pkg)
		}
	}

	// What the cache had before it was cut off may be all that is left of a release.
	mayWait := w.farm.cache.cutOff && len(hidden) > 0
	if len(lacking) > 0 && !mayWait {
		w.failf("the cache never gets the release of %v", lacking)
	}
	for _, pkg := range hidden {
		if !strings.Contains(w.logs[cacheJob], pkg) {
			w.failf("the cache job does not say that it cannot fetch %s", pkg)
		}
	}
}

// isCached reports whether the agents build the release of a package that the files name.
func (w *loop) isCached(pkg string) bool {
	cached, offered := w.farm.cache.offers(pkg)
	return offered && cached == w.farm.released[repositoryOf(pkg)]
}

// checkPackageAtRest fails unless a wanted package has reached main, or it is known why not.
func (w *loop) checkPackageAtRest(pkg string, t target) {
	wanted, _ := w.farm.released.releaseOf(pkg)
	built, _ := w.stages[building][t].installs(pkg)
	synced, _ := w.stages[mainStage][t].installs(pkg)

	if w.isObstructed(pkg, t) {
		w.reachIf(synced.release != wanted, restBehindAnObstacle)
		return
	}

	dependency, _ := w.stages[building][t].installs(wanted.dependency(pkg))
	switch {
	case built.release != wanted:
		w.failf("building never gets the release of %s on %s", pkg, t)
	case built.stamp < dependency.stamp:
		w.failf("%s on %s is never rebuilt after its dependency", pkg, t)
	case synced == built:
		w.reach(restInMain)
	case slices.ContainsFunc(w.farm.syncJobs(), w.isStopped):
		w.reach(restBehindAnObstacle)
	default:
		causes := w.whyNoSync()
		if len(causes) == 0 {
			w.failf("main never gets %s on %s, although nothing stands in its way", pkg, t)
		}
		w.needTelling(w.farm.syncJobs(), causes...)
		w.reach(restAfterARefusal)
	}
}

// isObstructed reports whether something keeps a package, or one that it needs, from
// being built. It fails if neither a person is the cause nor a run has told of it.
func (w *loop) isObstructed(pkg string, t target) bool {
	allJobs := slices.Collect(maps.Keys(w.logs))
	chain := w.farm.released.chain(pkg)
	for _, needed := range chain {
		jobs := []string{t.sources().job(needed), t.job(needed), importJob}
		if !w.isCached(needed) || slices.ContainsFunc(jobs, w.isStopped) {
			return true
		}
	}

	if !w.stages[building].serves(t) {
		w.needTelling(allJobs, t.code)
		return true
	}
	for _, needed := range chain {
		highest, _ := w.stages[building][t].installs(needed)
		if w.setting.keepsVersions && highest.number > w.farm.released[repositoryOf(needed)].number {
			w.needTelling(allJobs, needed)
			w.reach(restBesideAHigherVersion)
			return true
		}
	}
	return false
}

// needTelling fails unless the last build of one of the jobs has one of the words in its log.
func (w *loop) needTelling(jobs []string, words ...string) {
	for _, job := range jobs {
		for _, word := range words {
			if strings.Contains(w.logs[job], word) {
				return
			}
		}
	}
	w.failf("main stays behind the plan, and no run says why: none has any of %q", words)
}
