package planner

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// nightlySync is the timer of the syncs to testing that an automatic sync follows. They are otherwise
// started only by builds, so a release that met a pause or an outage would wait for the next one.
const nightlySync = "H 5 * * *"

// autoSync plans what sync.auto_trigger_main asks for. A job of its own follows every
// sync to testing, and starts the sync to main only if that would do no harm. So a
// refusal is no failure of the sync to main, and no success that an upload would follow.
//
// toMain has the distribution's syncs to main, that of the debs first. As when an admin
// starts it, each leads to the next. It is enough that one build file asks for the first.
func (p *planner) autoSync(d *config.Distribution, toTesting, toMain []*Job) {
	first := slices.IndexFunc(toMain, func(j *Job) bool { return slices.ContainsFunc(j.users, user.autoSyncs) })
	if first < 0 {
		return
	}
	chain := toMain[first:]

	var users []user
	for i, job := range chain {
		users = append(users, job.users...)
		job.Automatic = true
		job.Platforms = platformsOf(job.users)
		job.Args = []string{"--distro", d.Name}
		for _, sharing := range groupBy(job.users, byTarget) {
			job.Args = append(job.Args, "--target", byTarget(sharing[0]))
		}

		// Only a call can tell the next job that nobody is watching.
		if i > 0 {
			chain[i-1].Calls = job.Name
			job.Upstream = nil
		}
	}

	gate := p.addJob(syncToMainName(d.Name, "deb")+"-auto", p.recipe(AutoSyncJob, d, users...))
	gate.Automatic = true
	gate.Calls = chain[0].Name
	gate.Args = []string{"--distro", d.Name}
	for _, job := range toTesting {
		if slices.Contains(users, job.users[0]) {
			gate.Upstream = append(gate.Upstream, job.Name)
			job.Schedule = nightlySync
		}
	}
	gate.Upstream = sortedSet(gate.Upstream)
	p.checkAutoSyncConsent(gate)

	// Only within one controller's queue can no sync to testing come between the last check and the copy.
	if len(gate.Controllers) > 1 {
		p.diags.Errorf(d.Pos, "auto_trigger_main needs the syncs of %s on one controller, but its build files name %s",
			d.Name, strings.Join(gate.Controllers, " and "))
	}
}

func (u user) autoSyncs() bool { return u.build.Release.Sync.AutoTriggerMain }

// checkAutoSyncConsent warns of each build file whose packages go along without its asking.
func (p *planner) checkAutoSyncConsent(gate *Job) {
	asking := gate.users[slices.IndexFunc(gate.users, user.autoSyncs)]
	for _, u := range gate.users {
		if !u.autoSyncs() {
			p.diags.Warnf("shared-job", u.build.Pos,
				"build %s sets auto_trigger_main, and the sync to main takes the packages of %s too; "+
					"set it in both files, or in neither", asking.build.Name, u.build.Name)
		}
	}
}

// CheckAutoSyncStages returns an error unless the farm's files say which repositories an automatic sync of the
// selection copies and replaces. list names the entry of status_page_repositories to use, or is empty for any.
func (s *Selection) CheckAutoSyncStages(farm *config.Farm, list string) error {
	const buildingTestingAndMain = 3
	if len(farm.Stages(s.On.TargetRepository, list)) == buildingTestingAndMain {
		return nil
	}
	return fmt.Errorf("auto_trigger_main needs a list in status_page_repositories that has just testing and main after %s",
		fetch.RedactMessage(s.On.TargetRepository))
}
