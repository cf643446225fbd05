package setup

import (
	"path"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
)

// hosts is what the jobs need of the machines around a controller. Its lists are sorted.
type hosts struct {
	// Architectures are those that containers run on. Without any, no agent builds.
	Architectures []string
	// Checkouts names the version control systems that jobs use, other than git.
	Checkouts []string
	// Queues holds each target_queue that the jobs import from.
	Queues []string
	// Mirrors names the repositories that the upload jobs push.
	Mirrors []string

	// Apt and RPMFolders are for the whole farm, whatever the filter or controller:
	// a repository that is set up without one of its suites stops serving it.
	Apt        aptRepositories
	RPMFolders []string
}

// aptRepositories is what reprepro-updater must know of the three stages.
type aptRepositories struct {
	Suites, Architectures []string
	// Signed says that builds expect a signature.
	Signed bool
}

// Stages returns the stages, in the order in which packages pass them.
func (hosts) Stages() []string { return []string{"building", "testing", "main"} }

// Folders returns the remote folder of an upload server. There are several only
// if build files disagree on target_queue.
func (h hosts) Folders(server string) []string {
	if server == "repo" && len(h.Queues) > 0 {
		return h.Queues
	}
	return []string{"/var/repos/" + server}
}

func hostsOf(plan *planner.Plan, controller string) hosts {
	var h hosts
	for _, job := range plan.Jobs {
		if job.BelongsOn(controller) && !job.Disabled {
			h.addJob(job)
		}
	}
	for _, build := range plan.Farm.AllBuilds() {
		if build.Kind != config.Release {
			continue
		}
		for _, on := range build.Targets {
			h.addRepositories(on)
		}
	}
	return h
}

func (h *hosts) addJob(job *planner.Job) {
	if job.Type.Traits().Role == planner.BuildRole {
		insert(&h.Architectures, job.Arch())
	}
	if job.Checkout != nil && job.Checkout.Type != "git" {
		insert(&h.Checkouts, job.Checkout.Type)
	}
	if job.Kind == config.Release && job.Format == "deb" {
		insert(&h.Queues, job.Config.Release.TargetQueue)
	}
	for _, repository := range job.Uploads {
		insert(&h.Mirrors, repository)
	}
}

func (h *hosts) addRepositories(on *config.BuildTarget) {
	target := on.Target
	if target.Format() == "rpm" {
		release := path.Join("/var/repos", target.OS, "STAGE", target.Code)
		for _, folder := range []string{"SRPMS", target.Arch, target.Arch + "/debug"} {
			insert(&h.RPMFolders, path.Join(release, folder))
		}
		return
	}

	insert(&h.Apt.Suites, target.Code)
	insert(&h.Apt.Architectures, target.Arch)
	for _, repository := range on.Repositories {
		if repository.URL == on.TargetRepository && repository.Key != "" {
			h.Apt.Signed = true
		}
	}
}

// insert adds an item to a sorted list, unless it is there.
func insert(list *[]string, item string) {
	if at, found := slices.BinarySearch(*list, item); !found {
		*list = slices.Insert(*list, at, item)
	}
}
