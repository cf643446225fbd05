package planner

import (
	"reflect"

	"github.com/rosfarm/rosfarm/config"
)

// repositoryLabel is the one-executor agent on the repository host.
const repositoryLabel = "building_repository"

// sharedSetting is a key on which the users of one job may disagree.
type sharedSetting struct {
	key   string
	value func(user) any
}

var sourceSettings = []sharedSetting{
	{"jenkins_source_job_label", func(u user) any { return u.build.Release.SourceJob.Label }},
	{"jenkins_source_job_priority", func(u user) any { return u.build.Release.SourceJob.Priority }},
	{"jenkins_source_job_timeout", func(u user) any { return u.build.Release.SourceJob.Timeout }},
	{"upload_credential_id", func(u user) any { return u.build.Release.UploadCredentialID }},
	{"upload_host", func(u user) any { return u.build.Release.UploadHost }},
	{"repositories", func(u user) any { return u.on.Repositories }},
}

var importSettings = []sharedSetting{
	{"target_queue", func(u user) any { return u.build.Release.TargetQueue }},
	{"abi_incompatibility_assumed", func(u user) any { return u.build.Release.RebuildDependants }},
}

// agree warns where users differ. The last user governs: the build whose name
// sorts last. That is what ros_buildfarm leaves behind when it works through a
// sorted index, so a farm that moves over keeps its settings.
func (p *planner) agree(what string, users []user, settings []sharedSetting) {
	governing := users[len(users)-1]
	for _, s := range settings {
		for _, u := range users {
			if !reflect.DeepEqual(s.value(u), s.value(governing)) {
				p.diags.Warnf("shared-job", u.build.Pos, "builds %s and %s conflict on %s for %s; the value of %s (%s) is used, as its name sorts last",
					u.build.Name, governing.build.Name, s.key, what, governing.build.Name, governing.on.Target)
			}
		}
	}
}

func importJobName(distro string) string { return prefix(distro, "rel", "") + "_import-package" }

func syncToTestingName(distro string, t config.Target) string {
	name := prefix(distro, "rel", "") + "_sync-packages-to-testing_"
	if t.Format() == "rpm" {
		name += t.OS + "_"
	}
	return name + t.Code + "_" + t.Arch
}

func formatOf(u user) string { return u.on.Target.Format() }

// repositoryJobs plans the import and sync jobs, which run on the repository host.
func (p *planner) repositoryJobs(d *config.Distribution, users []user) {
	add := func(name string, typ Type, users []user) *Job {
		r := p.recipe(typ, config.Release, d, users...)
		r.Label, r.Format = repositoryLabel, formatOf(users[0])
		return p.addJob(name, r)
	}
	toMain := prefix(d.Name, "rel", "") + "_sync-packages-to-main"
	for _, sharing := range groupBy(users, formatOf) {
		if formatOf(sharing[0]) == "deb" {
			p.agree("the import job", sharing, importSettings)
			add(importJobName(d.Name), ImportJob, sharing)
			add(toMain, SyncToMainJob, sharing)
			continue
		}
		job := add(toMain+"-rpm", SyncToMainJob, sharing)
		job.Upstream, job.Platforms = []string{toMain}, platformsOf(sharing)
	}
	for _, sharing := range groupBy(users, func(u user) string { return u.on.Target.String() }) {
		target := sharing[0].on.Target
		job := add(syncToTestingName(d.Name, target), SyncToTestingJob, sharing)
		job.Target, job.Platforms = target, platformsOf(sharing)
		job.Args = []string{"--distro", d.Name}
		for _, u := range sharing {
			job.Args = append(job.Args, "--build", u.build.Name)
		}
		job.Args = append(job.Args, "--target", target.String())
	}
}

func platformsOf(users []user) []Platform {
	var platforms []Platform
	for _, sharing := range groupBy(users, func(u user) string { return platformOf(u).String() }) {
		var arches []string
		for _, u := range sharing {
			arches = append(arches, u.on.Target.Arch)
		}
		platforms = append(platforms, Platform{sharing[0].on.Target.OS, sharing[0].on.Target.Code, sortedSet(arches)})
	}
	return platforms
}
