package machine

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
)

// settle ends a sequence: the edits stop, and a farm is left to its own jobs and
// to a plain apply. Whichever comes first, the other must not undo its work.
func (w *admins) settle(rt *rapid.T) {
	farm := w.drawFarm(rt)
	farm.home.ownURL = farm.home.URL
	for _, name := range farm.home.jobsOf(farm, func(job jenkinstest.Job) bool { return job.Building }) {
		farm.home.editJob(name, func(job *jenkinstest.Job) { job.Building = false })
	}

	if rapid.Bool().Draw(rt, "the farm's jobs come first") {
		w.settleByJobs(farm)
	} else {
		w.settleByApply(farm, func(jobs []string) string { return rapid.SampledFrom(jobs).Draw(rt, "job") })
	}
}

// settleByApply checks that after a plain apply, neither the farm's jobs nor
// another apply have anything to do, except to prune. It tries one of the reconfigure jobs.
func (w *admins) settleByApply(farm *adminsFarm, choose func(jobs []string) string) {
	cron := adminApply(farm, "--quiet", "--detailed-exitcode")
	first := w.run(cron)
	if first.code == exitError {
		return // it has said why
	}

	chosen := ""
	runs := func(job jenkinstest.Job) bool { return isEnabled(job) && isReconfigureJob(job.Name) }
	if names := farm.home.jobsOf(farm, runs); len(names) > 0 {
		chosen = choose(names)
	}
	before := farm.home.Jobs()
	jobs := w.runReconfigureJobs(farm, func(name string) bool { return name == chosen })
	after := farm.home.Jobs()

	// An unmanaged job keeps a flag that the apply would have ended. Both runs have said so.
	if first.code == exitNo && first.names(chosen) && jobs.namesCarriedFlag() {
		return
	}

	for _, write := range jobs.writes {
		// A farm without a name only reports a dropped distribution, whose own jobs then retire it.
		wasReported := farm.hasDropped(write.name()) && first.names(write.name())
		onlyNoted := differInReleaseOnly(before[write.name()], after[write.name()])
		// Unlike a plain apply, the farm's jobs look behind the marker.
		keepsMarker := before[write.name()].Description == after[write.name()].Description
		repaired := w.edited[write.name()] && write.action == "config.xml" && keepsMarker
		if write.action != "doDelete" && !wasReported && !onlyNoted && !repaired {
			w.failf("the farm's jobs undo a plain apply: %v", write)
		}
	}

	last := w.run(cron)
	if len(last.writes) > 0 {
		w.failf("a second plain apply still has work: %v", last.writes)
	}
	w.checkInStep(farm, last)
	w.reach(settledByApply)
}

var releaseNote = regexp.MustCompile(` release=\S+`)

// differInReleaseOnly reports whether a job's marker has merely noted a new release,
// which a plain apply leaves to the farm's jobs.
func differInReleaseOnly(before, after jenkinstest.Job) bool {
	withoutNote := func(job jenkinstest.Job) string { return releaseNote.ReplaceAllString(job.Description, "") }
	noted := before.Description != after.Description
	return noted && before.Disabled == after.Disabled && withoutNote(before) == withoutNote(after)
}

// settleByJobs checks that the farm's jobs come to rest, and that a plain apply
// then changes nothing of which they have not told.
func (w *admins) settleByJobs(farm *adminsFarm) {
	// One round may write a new job, the next run it, and a third find nothing to do.
	const mostRounds = 4
	var jobs outcome
	for round := 1; ; round++ {
		jobs = w.runReconfigureJobs(farm, isDistributionsJob)
		if len(jobs.writes) == 0 {
			break
		}
		if round == mostRounds {
			w.failf("the farm's jobs do not come to rest: %v", jobs.writes)
		}
	}

	// A carried flag ends with a plain apply, and each run has named it.
	if jobs.code != exitSuccess || jobs.namesCarriedFlag() || !farm.runsItself() {
		return
	}

	for _, write := range w.run(adminApply(farm, "--keep-disabled")).writes {
		if !jobs.names(write.name()) {
			w.failf("the farm's jobs are green and silent, but a plain apply has work: %v", write)
		}
	}
	w.reach(settledByJobs)
}

func (o *outcome) namesCarriedFlag() bool {
	return strings.Contains(o.output, "carries --timezone=CET")
}

// runsItself reports whether each of the farm's distributions has a reconfigure job that runs.
func (f *adminsFarm) runsItself() bool {
	running := f.home.jobsOf(f, isEnabled)
	for _, distro := range f.distros {
		if !slices.Contains(running, distro+"_reconfigure-jobs") {
			return false
		}
	}
	return len(f.distros) > 0
}

// runReconfigureJobs runs those of a farm's jobs that fit, if they are still enabled when their turn comes.
func (w *admins) runReconfigureJobs(farm *adminsFarm, fits func(string) bool) outcome {
	runs := func(job jenkinstest.Job) bool { return isEnabled(job) && fits(job.Name) }

	var total outcome
	for _, name := range farm.home.jobsOf(farm, runs) {
		if slices.Contains(farm.home.jobsOf(farm, runs), name) {
			total.add(w.runJob(build{farm: farm, site: farm.home, job: name}))
		}
	}
	return total
}

// checkInStep holds a run from cron that had nothing to do to its word: what it
// does not name is as the files say, and it is green only if that goes for all planned jobs.
func (w *admins) checkInStep(farm *adminsFarm, cron outcome) {
	jobs := farm.home.Jobs()

	for _, wanted := range farm.wantedJobs() {
		fault := farm.faultOf(jobs[wanted.name], wanted)
		if wanted.certain && fault != "" && (cron.code != exitNo || !cron.names(wanted.name)) {
			w.failf("%s %s, but the run does not say so", wanted.name, fault)
		}
	}

	// A farm that was renamed without its former name has disowned what it no longer plans.
	ownName := "farm=" + farm.name + " "
	for _, name := range farm.home.jobsOf(farm, isEnabled) {
		disowned := farm.name != "" && !strings.Contains(jobs[name].Description, ownName)
		if farm.hasDropped(name) && !disowned && !cron.names(name) {
			w.failf("%s of a dropped distribution goes on running unmentioned", name)
		}
	}
}

// faultOf says how a job on the farm's controller differs from what the files ask for, or "" if it does not.
func (f *adminsFarm) faultOf(job jenkinstest.Job, wanted wantedJob) string {
	timeout := fmt.Sprintf("<timeoutMinutes>%d<", f.timeout)
	switch {
	case f.home.makers["job/"+wanted.name] != f.id:
		return "is missing, or another's"
	case job.Disabled != wanted.excluded:
		return fmt.Sprintf("has disabled=%t", job.Disabled)
	case strings.HasSuffix(wanted.name, "__binary") && !strings.Contains(job.Config, timeout):
		return "is out of date"
	}
	return ""
}

// hasDropped reports whether a job is of a distribution that the farm no longer has.
func (f *adminsFarm) hasDropped(job string) bool {
	for _, distro := range f.ownDistros {
		isOfDistro := strings.HasPrefix(job, distro+"_") || strings.HasPrefix(job, strings.ToUpper(distro[:1]))
		if isOfDistro && !slices.Contains(f.distros, distro) {
			return true
		}
	}
	return false
}
