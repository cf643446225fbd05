package planner

import "github.com/rosfarm/rosfarm/config"

// importSettings are the keys on which the users of an import job should agree.
var importSettings = []sharedSetting{
	{key: "target_queue", value: func(u user) any { return u.build.Release.TargetQueue }},
	{key: "abi_incompatibility_assumed", value: func(u user) any { return u.build.Release.RebuildDependants }},
}

// publishingJobs plans the import and sync jobs, which run on the repository host.
func (p *planner) publishingJobs(d *config.Distribution, users []user) {
	var toMain []*Job
	for _, sharing := range groupBy(users, byFormat) {
		if byFormat(sharing[0]) == "deb" {
			p.checkAgreement("the import job", sharing, importSettings)
			p.publishingJob(importJobName(d.Name), ImportJob, d, sharing)
		}
		toMain = append(toMain, p.syncToMainJob(d, sharing))
	}

	var toTesting []*Job
	for _, sharing := range groupBy(users, byTarget) {
		toTesting = append(toTesting, p.syncToTestingJob(d, sharing))
	}
	p.autoSync(d, toTesting, toMain)
}

// syncToMainJob plans the one job of all the users of a package format.
func (p *planner) syncToMainJob(d *config.Distribution, users []user) *Job {
	format := byFormat(users[0])
	job := p.publishingJob(syncToMainName(d.Name, format), SyncToMainJob, d, users)
	if format != "deb" {
		job.Upstream = []string{syncToMainName(d.Name, "deb")}
		job.Platforms = platformsOf(users)
	}
	return job
}

// syncToTestingJob plans the one job of all the users of a target.
func (p *planner) syncToTestingJob(d *config.Distribution, users []user) *Job {
	target := users[0].on.Target
	job := p.publishingJob(syncToTestingName(d.Name, target), SyncToTestingJob, d, users)
	job.Target = target
	job.Platforms = platformsOf(users)

	job.Args = []string{"--distro", d.Name}
	for _, u := range users {
		job.Args = append(job.Args, "--build", u.build.Name)
	}
	job.Args = append(job.Args, "--target", target.String())
	return job
}

func (p *planner) publishingJob(name string, typ Type, d *config.Distribution, users []user) *Job {
	r := p.recipe(typ, d, users...)
	r.Format = users[0].on.Target.Format()
	return p.addJob(name, r)
}

func importJobName(distro string) string { return prefix(distro, "rel", "") + "_import-package" }

func syncToMainName(distro, format string) string {
	name := prefix(distro, "rel", "") + "_sync-packages-to-main"
	if format != "deb" {
		name += "-" + format
	}
	return name
}

func syncToTestingName(distro string, t config.Target) string {
	name := prefix(distro, "rel", "") + "_sync-packages-to-testing_"
	if t.Format() == "rpm" {
		name += t.OS + "_"
	}
	return name + t.Code + "_" + t.Arch
}
