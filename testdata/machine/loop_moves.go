package machine

import (
	"pgregory.net/rapid"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
)

// moves returns all that can happen. What is listed twice happens twice as often.
func (w *loop) moves() map[string]func(*rapid.T) {
	return map[string]func(*rapid.T){
		"a release":       w.drawRelease,
		"another release": w.drawRelease,
		"a retreat":       w.drawRetreat,
		"an edit":         w.drawEdit,
		"another edit":    w.drawEdit,
		"by hand":         w.drawDeed,
		"trouble":         w.drawTrouble,
		"a timer":         w.drawTimer,
		"builds":          w.drawBuilds,
		"a rebuild":       w.drawRebuild,
	}
}

// pick draws each of the values about equally often, where rapid would favour the first.
func pick[T any](rt *rapid.T, label string, values ...T) T {
	n := 0
	for _, coin := range rapid.SliceOfN(rapid.Bool(), 6, 6).Draw(rt, label) {
		n *= 2
		if coin {
			n++
		}
	}
	return values[n%len(values)]
}

// drawSlow draws the pattern of the jobs that take their time.
func drawSlow(rt *rapid.T) string {
	return pick(rt, "slow", "", gateJob, gateJob, mainSync, "*_sync-*", "Tbin_*__app__*", "Tbin_*__driver__*", "Tsrc_*")
}

func (w *loop) drawRelease(rt *rapid.T) {
	f := flawless
	if oneIn(rt, 2, "flawed") {
		f = pick(rt, "flaw", unfetchable, lastFails, binariesFail, lacksFirst, sourceFails)
	}

	if oneIn(rt, 8, "renames") {
		w.rename(f)
	} else {
		w.release(pick(rt, "repository", lidar, app, tool), f)
	}
	if !oneIn(rt, 4, "unnoticed") {
		w.catchUp(drawSlow(rt))
	}
	if oneIn(rt, 8, "regretted") {
		w.rollBack(w.latest)
	}
}

// drawRetreat takes a release or a package back.
func (w *loop) drawRetreat(rt *rapid.T) {
	switch pick(rt, "retreat", "rollback", "rollback", "withdrawal", "blacklist", "blacklist on ARM", "ignore list") {
	case "rollback":
		w.rollBack(w.latest)
	case "withdrawal":
		w.withdraw(pick(rt, "repository", app, tool))
	case "blacklist":
		w.farm.blacklisted = pick(rt, "blacklisted", sdk, app, tool, driver, "")
	case "blacklist on ARM":
		w.farm.blacklistedOnARM = pick(rt, "blacklisted", sdk, app, "")
	case "ignore list":
		w.farm.ignoresTool = !w.farm.ignoresTool
	}
	w.logLists()
	w.drawAftermath(rt)
}

func (w *loop) logLists() {
	f := w.farm
	w.t.Logf("blacklisted: %q, on ARM: %q, tool is ignored: %t", f.blacklisted, f.blacklistedOnARM, f.ignoresTool)
}

// drawAftermath draws how far the farm follows an edit at once.
func (w *loop) drawAftermath(rt *rapid.T) {
	switch pick(rt, "aftermath", "none", "the queue", "a sync", "a reconfigure job", "all") {
	case "the queue":
		w.work("")
	case "a sync":
		w.start(w.farm.targets[0].testingSync())
		w.work("")
	case "a reconfigure job":
		w.fire(distroReconfigure)
	case "all":
		w.enqueue(distroReconfigure)
		w.catchUp(drawSlow(rt))
	}
}

var pausePatterns = []string{
	mainSync + "*", "*-to-testing_*", nobleAMD.testingSync(), nobleARM.testingSync(), importJob, cacheJob,
	"Tsrc_*__sdk__*", "Tsrc_*__app__*", "Tbin_*__driver__*",
}

func (w *loop) drawEdit(rt *rapid.T) {
	switch pick(rt, "edit", "pause", "pause", "pause", "end of pauses", "target", "target", "target", "flags") {
	case "pause":
		w.pause(pick(rt, "paused", pausePatterns...))
	case "end of pauses":
		w.endPauses()
	case "target":
		t := pick(rt, "target", nobleARM, nobleARM, jammyAMD, jammyAMD, nobleAMD)
		w.toggleTarget(t)
		w.provide(t, stageNames[:pick(rt, "stages with an index", 0, 0, 1, 3, 3)]...)
		if t == jammyAMD {
			w.fire(statusJob.of(t))
		}
	case "flags":
		w.farm.jobFlags = pick(rt, "reconfigure_args", "", "--prune --kind=ci --kind=release")
	}
	w.drawAftermath(rt)
}

// drawDeed does something to the controller or the repositories by hand.
func (w *loop) drawDeed(rt *rapid.T) {
	t := pick(rt, "target", w.farm.targets...)
	deeds := []string{"freeze", "freeze", "sync", "sync", "deletion", "deletion", "removal", "index", "mending", "apply"}
	switch pick(rt, "deed", deeds...) {
	case "freeze":
		w.freeze(pick(rt, "job", mainSync, t.testingSync(), importJob, t.sources().job(driver), t.job(sdk)))
	case "deletion":
		w.delete(pick(rt, "job", importJob, mainSync, t.testingSync(), t.sources().job(driver), t.job(driver)))
	case "sync":
		w.start(pick(rt, "sync", mainSync, mainSync, gateJob, t.testingSync()))
	case "removal":
		w.remove(pick(rt, "package", driver, sdk, app), t)
	case "index":
		w.provide(t, stageNames...)
	case "mending":
		w.mend(unfetchable, lacksFirst, sourceFails, binariesFail, lastFails)
	case "apply":
		w.run(adminApply(w.farm))
	}
}

func (w *loop) drawTrouble(rt *rapid.T) {
	if w.setting.split && rapid.Bool().Draw(rt, "with one controller") {
		w.applyDespite(pick(rt, "hindrance", heldLock, noPassword, unavailable), pick(rt, "controller", w.sites[:]...))
		return
	}

	switch pick(rt, "trouble", "outage", "outage", "recovery", "cut-off cache", "overlap", "mishap") {
	case "outage":
		w.takeDown(pick(rt, "folder", archivesFolder, stagesFolder, cacheFolder))
		w.catchUp("")
	case "recovery":
		w.takeDown("")
	case "cut-off cache":
		w.cutOffCache()
	case "overlap":
		w.overlap(pick(rt, "download", 1, 2))
	case "mishap":
		w.farm.timeout++
		kind := pick(rt, "mishap", killedBeforeWrite, controllerDown)
		w.runNow(build{job: distroReconfigure, mishap: mishap{kind: kind, at: pick(rt, "writes before it", 0, 1, 3)}})
	}
}

func (w *loop) drawTimer(rt *rapid.T) {
	job := pick(rt, "timer", sourcesTrigger, missedTrigger, brokenTrigger, nightlyReconfigure, statusJob)
	w.fire(job.of(pick(rt, "target", w.farm.targets...)))
}

// drawRebuild has someone build a package again, while something gets in the way of its dependants.
func (w *loop) drawRebuild(rt *rapid.T) {
	t := pick(rt, "target", w.farm.targets...)
	w.enqueue(t.job(pick(rt, "package", driver, sdk)))

	switch pick(rt, "meanwhile", "a freeze", "a removal", "a release") {
	case "a freeze":
		w.freeze(t.job(app))
	case "a removal":
		w.work("*_sync-*")
		w.remove(sdk, t)
	case "a release":
		w.work(mainSync)
		w.release(lidar, flawless)
	}
	w.work("")
}

// drawBuilds lets some builds begin and end, in any order. If all is quiet, someone starts one.
func (w *loop) drawBuilds(rt *rapid.T) {
	if len(w.board().movable()) == 0 {
		name := drawJob(rt, w.farm.home, w.farm, func(job jenkinstest.Job) bool {
			return isEnabled(job) && isPackageJob(job.Name)
		})
		w.enqueue(name)
	}

	for range pick(rt, "steps", 1, 3, 8, 20) {
		b := w.board()
		if names := b.movable(); len(names) > 0 {
			w.advance(b, rapid.SampledFrom(names).Draw(rt, "next"))
		}
	}
}
