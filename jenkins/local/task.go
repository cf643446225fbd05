package local

import (
	"cmp"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/local/internal/aptrepo"
	"github.com/rosfarm/rosfarm/planner"
)

// InstallTest is the type of the test that a package installs. Jenkins has no such job.
const InstallTest planner.Type = "install"

// task is one job of a run.
type task struct {
	name string
	typ  planner.Type
	// job is, for an install test, the binary job that it follows.
	job *planner.Job
	// position is its place in Run.tasks.
	position int
	// needs must be usable before it starts, and dependants is the reverse.
	needs      []*task
	dependants []*task

	// selection, release and upstream are set for release tasks. release names
	// the repository and version, and upstream all packages that this one needs,
	// however indirectly.
	selection *planner.Selection
	release   string
	upstream  []string

	// mount lets a source job's container clone a release repository that is on this machine.
	mount string

	// beside is what a prerelease checks out next to the job's own repository.
	beside []checkout
	// sourceName is the folder that --source takes in the workspace of a ci job.
	sourceName string
}

// checkout is a git repository in a workspace.
type checkout struct{ name, url, ref string }

// add appends a task, or returns the one that has its name already.
func (r *Run) add(t *task) *task {
	if known := r.byName[t.name]; known != nil {
		return known
	}
	t.position = len(r.tasks)
	r.tasks = append(r.tasks, t)
	r.byName[t.name] = t
	for _, needed := range t.needs {
		needed.dependants = append(needed.dependants, t)
	}
	return t
}

func installTestName(binaryJob string) string {
	return strings.TrimSuffix(binaryJob, "__binary") + "__install"
}

func (t *task) isRelease() bool { return t.selection != nil }

// imports reports whether the task puts a package into the repository.
func (t *task) imports() bool { return t.isRelease() && t.typ != InstallTest }

func (t *task) osPackage() string { return planner.OSPackageName(t.job.Distro, t.job.Package) }

// arch returns the architecture of the task's containers, or "" if it has no target.
func (t *task) arch() string {
	if t.typ == planner.SourceJob {
		return t.job.Farm.Settings.SourceArchitecture
	}
	return t.job.Target.Arch
}

// image returns the task's base image, or "" if it has no target.
func (t *task) image() string {
	switch target := t.job.Target; target.OS {
	case "":
		return ""
	case "rhel":
		return "almalinux:" + target.Code
	default:
		return target.OS + ":" + target.Code
	}
}

// usesApt reports whether the task's containers see the run's repository.
func (t *task) usesApt() bool { return t.job.On != nil && t.job.Target.Format() == "deb" }

// binaries is the index that the task's containers install from.
func (t *task) binaries() aptrepo.Index {
	return aptrepo.Index{Suite: t.job.Target.Code, Arch: t.arch()}
}

func (t *task) sources() aptrepo.Index {
	return aptrepo.Index{Suite: t.job.Target.Code, Arch: aptrepo.Source}
}

// index is where the task's package is.
func (t *task) index() aptrepo.Index {
	if t.typ == planner.SourceJob {
		return t.sources()
	}
	return t.binaries()
}

// subject is what the task builds, as a user would call it.
func (t *task) subject() string { return cmp.Or(t.job.Package, t.job.Repository, t.job.Build) }
