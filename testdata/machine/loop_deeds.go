package machine

import (
	"maps"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
)

// release merges a new release of a repository, which also brings back one that was withdrawn.
func (w *loop) release(repository string, f flaw) {
	w.merge(w.nextRelease(repository), f)
}

// rename merges a release of lidar that gives its first package the other name.
func (w *loop) rename(f flaw) {
	r := w.nextRelease(lidar)
	r.renamed = !r.renamed
	w.merge(r, f)
}

func (w *loop) nextRelease(repository string) release {
	return release{
		repository: repository,
		number:     len(w.history[repository]),
		renamed:    w.farm.released[repository].renamed,
		buildsOnly: repository == app && w.setting.buildsOnly,
	}
}

func (w *loop) merge(r release, f flaw) {
	w.t.Logf("%s %s is released with %v, flaw: %q", r.repository, r.version(), r.packages(), f)
	w.history[r.repository] = append(slices.Clip(w.history[r.repository]), r)
	w.latest = r.repository
	w.flaws[r] = f
	w.publishArchive(r)
	w.farm.released[r.repository] = r
	w.farm.changed[r.repository] = true
}

// rollBack goes back to the release before a repository's present one, if there is one.
func (w *loop) rollBack(repository string) {
	if number := w.farm.released[repository].number; number > 0 {
		w.t.Logf("%s is rolled back", repository)
		w.farm.released[repository] = w.history[repository][number-1]
	}
}

func (w *loop) withdraw(repository string) {
	w.t.Logf("%s is withdrawn", repository)
	delete(w.farm.released, repository)
}

// mend ends those flaws in all releases.
func (w *loop) mend(flaws ...flaw) {
	for r, f := range w.flaws {
		if slices.Contains(flaws, f) {
			w.flaws[r] = flawless
			w.publishArchive(r)
		}
	}
}

// pause adds a pattern to the paused ones.
func (w *loop) pause(pattern string) {
	w.t.Logf("%s is paused", pattern)
	if !slices.Contains(w.farm.paused, pattern) {
		w.farm.paused = append(w.farm.paused, pattern)
	}
}

// endPauses ends those in the files, and enables what was disabled by hand.
func (w *loop) endPauses() {
	w.t.Logf("all pauses and freezes end")
	w.farm.paused = nil
	for _, name := range slices.Sorted(maps.Keys(w.farm.home.frozen)) {
		w.farm.home.thaw(name)
	}
}

// freeze disables a job by hand, and says so in its description in the words that rosfarm would use.
func (w *loop) freeze(name string) {
	if !w.board().runs(name) {
		return
	}
	w.t.Logf("%s is disabled by hand", name)
	w.meddled = true
	w.farm.home.freeze(name)
	w.farm.home.editJob(name, func(job *jenkinstest.Job) {
		job.Config = strings.Replace(job.Config, " Managed by rosfarm", " Disabled: ask me. Managed by rosfarm", 1)
	})
}

// delete deletes an idle job by hand. Jenkins then takes it out of the jobs that name it.
func (w *loop) delete(name string) {
	home := w.farm.home
	job, exists := home.Jobs()[name]
	if !exists || isBusy(job) {
		return
	}

	w.t.Logf("%s is deleted by hand", name)
	w.meddled = true
	home.delete(name)
	w.reach(aJobDeletedByHand)
}

// toggleTarget adds a target, or drops it unless it is the last.
func (w *loop) toggleTarget(toggled target) {
	targets := slices.DeleteFunc(slices.Clone(allTargets), func(t target) bool {
		return slices.Contains(w.farm.targets, t) == (t == toggled)
	})
	if len(targets) > 0 {
		w.t.Logf("the targets are now %v", targets)
		w.reachIf(len(targets) < len(w.farm.targets), aDroppedTarget)
		w.farm.targets = targets
	}
}

// provide gives stages an empty index for a target, if they have none.
func (w *loop) provide(binaries target, names ...stageName) {
	for _, name := range names {
		for _, t := range []target{binaries.sources(), binaries} {
			if !w.stages[name].serves(t) {
				w.t.Logf("%s gets an index for %s", name, t)
				w.setIndex(name, t, nil)
			}
		}
	}
}

// remove takes all versions of a binary package out of building by hand.
func (w *loop) remove(pkg string, t target) {
	if w.stages[building][t].has(pkg) {
		w.t.Logf("%s on %s is removed from building", pkg, t)
		w.setIndex(building, t, w.stages[building][t].without(func(d deb) bool { return d.pkg == pkg }))
	}
}

// takeDown puts one of the host's folders out of service, or none.
func (w *loop) takeDown(folder string) {
	w.t.Logf("out of service: %q", folder)
	w.host.takeDown(folder)
}

// start runs a job at once, as when someone presses its button.
func (w *loop) start(job string) { w.runNow(build{job: job}) }

// catchUp lets the farm follow its files as it does within a quarter of an hour, except for the slow jobs.
func (w *loop) catchUp(slow string) {
	w.fire(cacheJob)
	w.work(slow)
	w.fireEach(sourcesTrigger)
	w.work(slow)
}

// overlap runs the distribution's reconfigure job, whose nth download of the cache
// stalls. Meanwhile an admin pauses the syncs to main, and applies that.
func (w *loop) overlap(n int) {
	w.host.stallAt(n)
	defer w.host.stallAt(0)

	meanwhile := func() {
		w.reach(overlappingRuns)
		before := w.farm.paused
		w.pause(mainSync + "*")
		if w.run(adminApply(w.farm, "--keep-disabled")).code == exitError {
			w.t.Logf("the pause is taken back, since it could not be applied")
			w.farm.paused = before
		}
	}
	w.runNow(build{job: distroReconfigure, stall: &stall{reached: w.host.stalls, meanwhile: meanwhile}})
}
