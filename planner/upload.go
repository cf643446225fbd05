package planner

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
)

// uploadOwner stands in the place of a build file's name in the upload jobs' markers.
// Unlike check_agents, they serve just one farm, and the name lets a filter retire them.
const uploadOwner = "upload_jobs"

// uploadJobs plans the jobs that push testing and main to the mirrors after each
// change. They are made from the build files alone, which are read under every
// filter. Jenkins ignores an upstream job that turns out not to exist.
func (p *planner) uploadJobs() {
	var users []user
	var afterTesting, afterMain []string
	for _, d := range p.Farm.Distributions {
		for _, u := range usersOf(ofKind(config.Release, d.Builds)...) {
			format := u.on.Target.Format()
			users = append(users, u)
			afterTesting = append(afterTesting, importUpstreamName(format), syncToTestingName(d.Name, u.on.Target))
			afterMain = append(afterMain, importUpstreamName(format), syncToMainName(d.Name, format))
		}
	}
	if len(users) == 0 {
		return
	}

	p.uploadJob("testing", users, afterTesting)

	// The wait lets one upload follow the syncs of both formats. But an automatic sync puts
	// every build of its distribution upstream, and a busy farm would never end the wait.
	toMain := p.uploadJob("main", users, afterMain)
	toMain.Waits = !slices.ContainsFunc(users, user.autoSyncs)
}

func (p *planner) uploadJob(stage string, users []user, upstream []string) *Job {
	job := p.manage("upload_"+stage, UploadJob, nil)
	job.Build = uploadOwner
	job.Controllers = p.origin(config.Manage, nil, users...).Controllers
	job.Upstream = sortedSet(upstream)

	// Debian and Ubuntu share a repository, and each other OS has its own.
	for _, u := range users {
		repository := stage
		if u.on.Target.Format() != "deb" {
			repository = u.on.Target.OS + "-" + stage
		}
		job.Uploads = append(job.Uploads, repository)
	}
	job.Uploads = sortedSet(job.Uploads)
	return job
}

// followsSyncWithin reports whether a job is an upload that is started by a sync within
// the filter. It is then within the filter too, so that a run which gives a new target its
// sync job also adds that job to the upload's triggers.
func (p *Plan) followsSyncWithin(job *Job) bool {
	if len(job.Uploads) == 0 {
		return false
	}
	return slices.ContainsFunc(job.Upstream, func(name string) bool {
		above := p.Job(name)
		return above != nil && above.Type.Traits().Role == SyncRole && p.Filter.wantsOrigin(&above.Origin)
	})
}
