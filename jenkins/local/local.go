// Package local builds a farm's jobs on this machine, with Docker and without Jenkins.
//
// [Prepare] turns names into a [Run]: the jobs to build, each after those that it
// needs. A run can then be executed, previewed, or written as a shell script. Each
// job is the XML that Jenkins would get, carried out by package freestyle. Only
// its addresses differ: the run's own apt repository comes first among the
// repositories, and indexes that are on this machine are served on loopback.
//
// Nothing leaves the machine. Uploads go to the work folder, the import job's place
// is taken by an import into the repository there, and shell steps find programs
// of ours in place of ssh, rsync, git and docker; see files/.
//
// The work folder is the only state:
//
//	apt/              the apt repository
//	repository.json   its key, its address, and how many builds it keeps
//	results/JOB.json  what a job was last built from, its result and its duration
//	logs/JOB.log
//	workspaces/JOB/
//	artifacts/JOB/
//	uploads/HOST/     what jobs would have sent to the farm's hosts
//
// A release job is built again only if its release, its XML or a package upstream
// of it differs from what its result records. That is also how a run resumes.
package local

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hashicorp/go-multierror"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

// Pull says when base images are pulled.
type Pull string

// The policies.
const (
	PullMissing Pull = "missing"
	PullAlways  Pull = "always"
	PullNever   Pull = "never"
)

// DefaultWork is the work folder of a request that names none.
const DefaultWork = "rosfarm-work"

// Request says what to build, and how. The plan's filter narrows it; without a
// kind there, packages and repositories stand for their release jobs.
type Request struct {
	// Names are jobs, packages, repositories, or ci and doc build files. A package
	// comes before a repository of the same name, unless the name ends in a slash.
	Names []string
	// All stands for every package, in the place of names. Such a run also rebuilds what
	// an official package has changed under, and checks that the packages fit together.
	All  bool
	Work string
	// WithUpstream adds dependencies and ci underlays. WithDownstream adds dependants:
	// their release jobs, or their released sources to the workspace of a commit job.
	WithUpstream   bool
	WithDownstream bool
	// Branch or Source, a working copy, replaces what a job would check out.
	Branch string
	Source string
	// Branches is by repository, and comes before Branch. A prerelease also tests those repositories.
	Branches map[string]string
	// Depth, Include and Exclude choose a prerelease's dependants, as [planner.DependantScope] says.
	// Each implies WithDownstream. A nil Depth sets no limit, or is 0 if Include names any.
	Depth   *int
	Include []string
	Exclude []string
	// Parallel is how many jobs run at a time; 0 means 1.
	Parallel int
	// KeepGoing builds all that does not depend on a job that failed.
	KeepGoing bool
	// Force also builds what is unchanged.
	Force bool
	// Pull is PullMissing if empty.
	Pull Pull
	// Parameters go to the jobs that declare them.
	Parameters map[string]string
	// StopOnFailedTests fails a binary job whose tests fail, before its package is imported.
	StopOnFailedTests bool

	// Sign names the gpg key that signs the repository, or is "none". URL is where other machines
	// find the repository, and Keep how many builds of a package it holds. The work folder
	// remembers all three for requests that leave them unset.
	Sign string
	URL  string
	Keep int
	// Prune drops the packages that have left the farm. It needs All.
	Prune bool
	// Publish is a folder that gets the binary packages if all is well. It needs All.
	Publish string
}

// Run is a set of jobs that is ready to be built.
type Run struct {
	// Notes tell of what the names lead to but the run leaves out.
	Notes []string

	request  Request
	plan     *planner.Plan
	renderer *templates.Renderer
	work     workFolder
	// tasks lists each task after those that it needs.
	tasks  []*task
	byName map[string]*task
	// whole lists the selections of which the run has all packages, as --all does.
	whole []*planner.Selection

	dependencies map[*planner.Selection]*dependencies
	// official holds what each selection's repositories offer, or nil if they could not be read.
	official map[*planner.Selection]versions
}

// Prepare selects the jobs of a request. It writes nothing.
func Prepare(plan *planner.Plan, renderer *templates.Renderer, request Request) (*Run, error) {
	if err := request.complete(); err != nil {
		return nil, err
	}
	r := &Run{
		request:  request,
		plan:     plan,
		renderer: renderer,
		work:     workFolder(request.Work),
		byName:   map[string]*task{},

		dependencies: map[*planner.Selection]*dependencies{},
		official:     map[*planner.Selection]versions{},
	}
	if err := r.selectTasks(); err != nil {
		return nil, err
	}
	return r, nil
}

// complete checks the request, fills in its defaults and makes its paths absolute.
func (q *Request) complete() error {
	q.Pull = cmp.Or(q.Pull, PullMissing)
	q.Parallel = cmp.Or(q.Parallel, 1)
	q.WithDownstream = q.WithDownstream || q.limitsDependants()
	switch {
	case len(q.Names) == 0 && !q.All:
		return errors.New("name a package, a repository or a job, or pass --all")
	case len(q.Names) > 0 && q.All:
		return errors.New("--all takes no names")
	case q.Parallel < 0:
		return fmt.Errorf("--parallel must be at least 1, not %d", q.Parallel)
	case !slices.Contains([]Pull{PullMissing, PullAlways, PullNever}, q.Pull):
		return fmt.Errorf("--pull must be missing, always or never, not %q", q.Pull)
	case q.Branch != "" && q.Source != "":
		return errors.New("--branch and --source exclude each other")
	}
	if err := q.checkRefs(); err != nil {
		return err
	}

	var err error
	q.Work, err = filepath.Abs(cmp.Or(q.Work, DefaultWork))
	if err != nil {
		return err
	}
	if strings.ContainsAny(q.Work, ":\n") {
		return fmt.Errorf("the work folder %q cannot be mounted: it has a colon or a line break", q.Work)
	}
	if err := q.completeRepository(); err != nil {
		return err
	}
	if q.Source == "" {
		return nil
	}

	if info, err := os.Stat(q.Source); err != nil || !info.IsDir() {
		return fmt.Errorf("--source %s is not a folder", q.Source)
	}
	q.Source, err = filepath.Abs(q.Source)
	return err
}

// wants reports whether names stand for jobs of a kind.
func (r *Run) wants(kind config.Kind) bool {
	if len(r.plan.Filter.Kinds) == 0 {
		return kind == config.Release
	}
	return slices.Contains(r.plan.Filter.Kinds, kind)
}

// allOf joins problems so that diag.Errors gives each on its own. It returns nil if all are nil.
func allOf(problems ...error) error {
	return multierror.Append(nil, problems...).ErrorOrNil()
}
