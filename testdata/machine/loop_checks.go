package machine

import (
	"slices"
	"strings"
)

// jobRun is a build of a job that is not a package's, and what came of it.
type jobRun struct {
	build
	outcome
	// actions are what its steps did besides calling rosfarm.
	actions    []action
	before     board
	mainBefore stage
}

func (r jobRun) did(program string) bool {
	return slices.ContainsFunc(r.actions, func(a action) bool { return a.program == program })
}

// checkJob holds a build to the invariants of its kind of job.
func (w *loop) checkJob(r jobRun) {
	w.reachIf(r.failed && w.host.outage() != "", aJobMeetsAnOutage)
	w.checkShares()

	switch {
	case r.job == mainSync:
		w.checkMainSync(r)
	case r.job == gateJob:
		w.checkGate(r)
	case strings.Contains(r.job, "_sync-packages-to-testing"):
		w.checkTestingSync(r)
	case strings.Contains(r.job, "_trigger-"):
		w.checkTrigger(r)
	case strings.HasSuffix(r.job, string(statusJob)):
		w.checkStatusPage(r)
	}
}

// canRead reports whether rosfarm can read the cache and the repositories.
func (w *loop) canRead() bool {
	return !w.farm.cache.cutOff && w.host.outage() != cacheFolder && w.host.outage() != stagesFolder
}

// lackingIndex returns those of the targets that one of the stages does not serve.
func (w *loop) lackingIndex(targets []target, names ...stageName) []target {
	var lacking []target
	for _, t := range targets {
		lacks := func(name stageName) bool { return !w.stages[name].serves(t) }
		if slices.ContainsFunc(names, lacks) {
			lacking = append(lacking, t)
		}
	}
	return lacking
}

// syncJobs returns all the jobs through which packages go from building to main.
func (f *loopFarm) syncJobs() []string {
	jobs := []string{gateJob, mainSync}
	for _, t := range f.targets {
		jobs = append(jobs, t.testingSync())
	}
	return jobs
}

func (f *loopFarm) pausesSyncs() bool { return slices.ContainsFunc(f.syncJobs(), f.pauses) }

// checkTestingSync fails if a pause waits for the next apply to take effect.
func (w *loop) checkTestingSync(r jobRun) {
	isPlanned := slices.Contains(w.farm.syncJobs(), r.job)
	if isPlanned && w.farm.pauses(r.job) {
		w.reach(aSyncMeetsAPause)
		if r.did("python3") {
			w.failf("%s synced, although the files pause it", r.job)
		}
	}
}

// checkMainSync fails if main gains anything unattended that the plan does not want.
func (w *loop) checkMainSync(r jobRun) {
	switch {
	case r.parameters.Get("automatic") != "true":
		w.reach(aSyncByHand)
		return
	case !r.did("python3"):
		w.reach(aSyncStoppedLate)
		w.countRefusal()
		return
	case w.farm.pausesSyncs():
		w.failf("main was synced, although the files pause a sync")
	}

	for _, o := range w.farm.objections(r.mainBefore, w.stages[mainStage]) {
		w.failf(string(o.harm), o.pkg, o.target)
	}
	w.reach(anAutomaticSync)
}

// checkGate fails if the automatic sync is refused without a cause.
func (w *loop) checkGate(r jobRun) {
	if len(w.whyNoSync()) > 0 {
		w.countRefusal()
		return
	}
	if r.code != exitSuccess && w.testingHasNews() {
		w.failf("the sync to main is refused, although it would do no harm")
	}
	w.reachIf(r.did("call") && w.holdsBrokenRelease(), aSyncPastABrokenRelease)
}

func (w *loop) testingHasNews() bool {
	return slices.ContainsFunc(withSources(w.farm.targets), func(t target) bool {
		return len(gains(w.stages[mainStage][t], w.stages[testingStage][t])) > 0
	})
}

func (w *loop) holdsBrokenRelease() bool {
	return slices.ContainsFunc(w.farm.released.packages(), func(pkg string) bool {
		r, _ := w.farm.released.releaseOf(pkg)
		return w.flaws[r] != flawless && w.farm.wants(pkg, w.farm.targets[0])
	})
}

// countRefusal notes the harms that a sync to main would do now.
func (w *loop) countRefusal() {
	for _, o := range w.farm.objections(w.stages[mainStage], w.mainAfterSync()) {
		w.reach(o.harm.averted())
	}
}

// whyNoSync returns a word for each good cause of refusing the sync to main. A run that gives the cause has that word.
func (w *loop) whyNoSync() []string {
	var causes []string
	if !w.canRead() {
		causes = append(causes, w.host.URL)
	}
	if w.farm.pausesSyncs() {
		causes = append(causes, "a freeze")
	}
	for _, t := range w.lackingIndex(w.farm.targets, stageNames...) {
		causes = append(causes, t.code)
	}
	for _, t := range w.farm.targets {
		if !w.meetsCriteria(building, t) || !w.meetsCriteria(testingStage, t) {
			causes = append(causes, "NOT MET")
		}
	}
	for _, o := range w.farm.objections(w.stages[mainStage], w.mainAfterSync()) {
		causes = append(causes, o.pkg)
	}
	return append(causes, w.doubtfulGains()...)
}

// doubtfulGains returns the packages that main would gain, of which a gap in the cache hides whether they are wanted.
func (w *loop) doubtfulGains() []string {
	lacksManifest := func(pkg string) bool { return !w.farm.cache.manifests[pkg] }

	var doubtful []string
	for _, t := range withSources(w.farm.targets) {
		for _, gained := range gains(w.stages[mainStage][t], w.stages[testingStage][t]) {
			hasBlacklist := w.farm.blacklisted != "" || w.farm.blacklistedOnARM != ""
			mayBeExcluded := hasBlacklist && slices.ContainsFunc(w.farm.released.chain(gained.pkg), lacksManifest)
			if lacksManifest(gained.pkg) || mayBeExcluded {
				doubtful = append(doubtful, gained.pkg)
			}
		}
	}
	return doubtful
}

// checkStatusPage fails if one target's missing index keeps the others' page from being published.
func (w *loop) checkStatusPage(r jobRun) {
	targets := w.farm.targetsOf(r.job)
	lacking := w.lackingIndex(targets, building)
	if !w.canRead() || len(lacking) == len(targets) {
		return
	}
	if !r.did("upload") {
		w.failf("no status page is published, with %d of the targets lacking an index", len(lacking))
	}
	w.reachIf(len(lacking) > 0, aPageWithoutAnIndex)
}
