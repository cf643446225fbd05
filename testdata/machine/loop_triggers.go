package machine

import (
	"slices"
	"strings"
)

// started returns the jobs of which a run has asked for a build.
func (o *outcome) started() []string {
	var names []string
	for _, write := range o.writes {
		if strings.HasPrefix(write.action, "build") {
			names = append(names, write.name())
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// checkTrigger fails if a trigger job starts what cannot succeed, or overlooks what can.
func (w *loop) checkTrigger(r jobRun) {
	missingOnly := !strings.HasSuffix(r.job, string(brokenTrigger))
	started := r.started()
	for _, name := range started {
		w.checkStart(r.before, name, missingOnly)
	}
	w.reachIf(!r.before.runs(importJob) || w.pausesSomeBuild(), aTriggerMeetsAPause)
	if !missingOnly || !w.canRead() {
		return
	}

	targets := w.farm.targetsOf(r.job)
	for _, t := range targets {
		for _, pkg := range w.farm.released.packages() {
			name := t.sources().job(pkg)
			if w.isDue(r.before, pkg, t) && !slices.Contains(started, name) {
				w.failf("%s is not started, although it can succeed and building lacks its package", name)
			}
			cached, _ := w.farm.cache.offers(pkg)
			w.reachIf(cached != w.farm.released[repositoryOf(pkg)], aTriggerMeetsAStaleCache)
		}
	}
	w.reachIf(len(w.lackingIndex(targets, building)) > 0 && len(started) > 0, aTriggerWithoutAnIndex)
}

func (w *loop) pausesSomeBuild() bool {
	return slices.ContainsFunc(w.farm.wantedJobs(), func(job wantedJob) bool { return w.farm.pauses(job.name) })
}

// checkStart fails if a build is bound to fail because a job is stopped, or would make what is there.
func (w *loop) checkStart(b board, name string, missingOnly bool) {
	pkg, t := builtBy(name)
	r, _ := w.farm.cache.offers(pkg)
	inBuilding := w.stages[building]
	hasSource := inBuilding[t.sources()].hasRelease(pkg, r)
	dependency := r.dependency(pkg)

	switch {
	case !b.runs(importJob):
		w.failf("%s is started, although the import is stopped", name)
	case t.isSource() && hasSource && missingOnly:
		w.failf("%s is started, although building has the release that it would build", name)
	case t.isSource():
	case !hasSource && !b.runs(t.sources().job(pkg)):
		w.failf("%s is started, although its source package is missing and that job is stopped", name)
	case dependency != "" && !inBuilding[t].has(dependency) && !b.runs(t.job(dependency)):
		w.failf("%s is started, although its dependency is missing and that job is stopped", name)
	}
}

// isDue reports whether nothing speaks against building a source package that a target lacks.
func (w *loop) isDue(b board, pkg string, t target) bool {
	name := t.sources().job(pkg)
	_, offered := w.farm.cache.offers(pkg)
	isLacking := w.stages[building].serves(t) && !w.stages[building][t.sources()].has(pkg)
	isStopped := func(job string) bool { return !b.runs(job) || w.farm.pauses(job) }
	isIdle := !isBusy(b.jobs[name]) && b.jobs[name].Result != failed

	return offered && w.farm.surelyWants(pkg, t) && isLacking && isIdle && !isStopped(name) && !isStopped(importJob)
}
