package machine

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
)

// effect is a run, and what it did to its controller.
type effect struct {
	invocation
	outcome
	before, after map[string]jenkinstest.Job
	viewsBefore   map[string]string
}

// changed returns the sorted names of the jobs for which test holds. after is zero for a deleted job.
func (e effect) changed(test func(before, after jenkinstest.Job) bool) []string {
	var names []string
	for name, job := range e.before {
		if test(job, e.after[name]) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func wasDeleted(_, after jenkinstest.Job) bool { return after.Name == "" }

func wasDisabled(before, after jenkinstest.Job) bool { return !before.Disabled && after.Disabled }

func wasEnabled(before, after jenkinstest.Job) bool {
	return before.Disabled && !after.Disabled && after.Name != ""
}

// check holds a run to the invariants, and then brings the test's records up to date.
func (s *sequence) check(e effect) {
	if e.has("--dry-run") && len(e.writes) > 0 {
		s.failf("a dry run wrote: %v", e.writes)
	}
	if e.code == exitError && e.output == "" {
		s.failf("the run failed without a word")
	}

	s.checkNothingForeign(e)
	s.checkDeletions(e)
	s.checkLimits(e)
	s.checkFreezes(e)

	e.site.note(e)
}

// checkNothingForeign fails if a run so much as tried to change or start what another has made.
func (s *sequence) checkNothingForeign(e effect) {
	for _, write := range e.writes {
		maker := e.site.makers[write.item]
		switch {
		case maker == "" || maker == e.farm.maker():
		case maker == byRosBuildfarm && e.has("--adopt") && write.action == "config.xml":
		case e.has("--reclaim="+write.name()) && write.action == "config.xml":
		case servesController(write.name()) && e.farm.mayMistake(maker, e.has("--adopt")) && write.action != "doDelete":
		default:
			s.failf("the %s farm sent %s to %s, which %s made", e.farm.maker(), write.action, write.item, maker)
		}
	}
}

func servesController(name string) bool {
	return slices.Contains([]string{"check_agents", "dashboard", "import_upstream", "Manage", "Queue"}, name)
}

// checkDeletions fails if history is lost that nobody has given up.
func (s *sequence) checkDeletions(e effect) {
	for _, name := range e.changed(wasDeleted) {
		isWanted := slices.ContainsFunc(e.farm.wantedJobs(), func(job wantedJob) bool { return job.name == name })
		switch {
		case !e.has("--prune"):
			s.failf("%s was deleted without --prune", name)
		case e.before[name].Building:
			s.failf("%s was deleted while it was building", name)
		case isWanted:
			s.failf("%s was deleted, although the files ask for it", name)
		}
	}
}

func (s *sequence) checkLimits(e effect) {
	disabled := e.changed(wasDisabled)
	if limit, given := e.limit("--max-disable"); given && len(disabled) > limit {
		s.failf("more than %d jobs were disabled: %v", limit, disabled)
	}

	deleted := e.changed(wasDeleted)
	if limit, given := e.limit("--max-delete"); given {
		if len(deleted) > limit {
			s.failf("more than %d jobs were deleted: %v", limit, deleted)
		}
		return
	}

	owned := e.changed(func(job, _ jenkinstest.Job) bool { return e.site.makers["job/"+job.Name] == e.farm.maker() })
	wholeFarm := func(string) string { return "the farm" }
	for _, partOf := range []func(string) string{wholeFarm, jobGroup} {
		sizes := countBy(partOf, owned)
		for part, n := range countBy(partOf, deleted) {
			if n > max(20, sizes[part]/10) {
				s.failf("%d of the %d jobs of %s were deleted", n, sizes[part], part)
			}
		}
	}
}

// jobGroup returns a job's name without its package, which is the same for one build file and target.
func jobGroup(name string) string {
	prefix, rest, _ := strings.Cut(name, "__")
	_, target, _ := strings.Cut(rest, "__")
	return prefix + " " + target
}

func countBy(key func(string) string, names []string) map[string]int {
	counts := map[string]int{}
	for _, name := range names {
		counts[key(name)]++
	}
	return counts
}

// checkFreezes fails if a run enables a job that the files or a person have stopped.
func (s *sequence) checkFreezes(e effect) {
	for _, name := range e.changed(wasEnabled) {
		isExcluded := func(job wantedJob) bool { return job.name == name && job.excluded }
		switch {
		case e.farm.pauses(name) || slices.ContainsFunc(e.farm.wantedJobs(), isExcluded):
			s.failf("%s was enabled, although the files stop it", name)
		case e.site.frozen[name] && !e.mayThaw(name):
			s.failf("%s was disabled by hand, and is enabled again", name)
		}
	}
}

// mayThaw reports whether the run is one that gives a job that was disabled by hand another try.
func (r invocation) mayThaw(name string) bool {
	switch {
	case r.job == "":
		return !r.has("--keep-disabled")
	case !isBuildJob(name):
		return false
	case isDistributionsJob(r.job):
		pkg := strings.Split(name, "__")[1]
		return r.farm.hasReleased(pkg)
	}
	return true // the nightly job of a build file
}

// note records what a run has made, deleted and enabled.
func (s *site) note(e effect) {
	views := s.Views()
	for _, write := range e.writes {
		name := write.name()
		job, exists := e.after[name]
		rewritten := job.Description != e.before[name].Description
		if strings.HasPrefix(write.item, "view/") {
			_, exists = views[name]
			rewritten = views[name] != e.viewsBefore[name]
		}

		switch {
		case !exists:
			delete(s.makers, write.item)
		case rewritten:
			s.makers[write.item] = e.farm.maker()
		}

		// A run that would have enabled the job also ends its freeze by writing it as the plan disables it.
		freezeEnds := !job.Disabled || (rewritten && e.job == "" && e.mayThaw(name))
		if strings.HasPrefix(write.item, "job/") && freezeEnds {
			delete(s.frozen, name)
		}
	}
}

// count notes what a run has reached.
func (s *sequence) count(e effect) {
	s.reach(aRun)
	s.reachIf(e.job != "", aRunOfAJob)
	s.reachIf(e.site != e.farm.controller(), aRunElsewhere)
	s.reachIf(e.code == exitError, aFailedRun)
	s.reachIf(e.killed, aKilledRun)
	s.reachIf(len(e.changed(wasDeleted)) > 0, aDeletion)
	s.reachIf(len(e.changed(wasEnabled)) > 0, anEnabling)
	s.reachIf(strings.Contains(e.output, "refusing to"), aRefusal)
	s.reachIf(strings.Contains(e.output, "disabled by hand"), aFreezeMet)
}
