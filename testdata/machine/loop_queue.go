package machine

import (
	"maps"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// The results of builds.
const (
	succeeded = "SUCCESS"
	failed    = "FAILURE"
	aborted   = "ABORTED"
)

// board is the controller's jobs at one moment, and how they start each other.
type board struct {
	jobs        map[string]jenkinstest.Job
	definitions map[string]*definition
}

func (w *loop) board() board {
	b := board{jobs: w.farm.home.Jobs(), definitions: map[string]*definition{}}
	for name, job := range b.jobs {
		b.definitions[name] = w.steps.definitionOf(job)
	}
	return b
}

// runs reports whether a job is there and enabled.
func (b board) runs(name string) bool {
	job, exists := b.jobs[name]
	return exists && !job.Disabled
}

func (b board) starts(upstream, downstream string) bool {
	return slices.Contains(b.definitions[upstream].downstream, downstream) ||
		slices.Contains(b.definitions[downstream].upstream, upstream)
}

// anyUpstream reports whether test holds for a job anywhere upstream of the named one.
func (b board) anyUpstream(name string, test func(jenkinstest.Job) bool) bool {
	for other, job := range b.jobs {
		if b.starts(other, name) && (test(job) || b.anyUpstream(other, test)) {
			return true
		}
	}
	return false
}

func isBusy(job jenkinstest.Job) bool { return job.Building || job.Queued }

func isUnusable(job jenkinstest.Job) bool { return isBusy(job) || job.Result != succeeded }

// movable returns the sorted names of the jobs whose build can end, or can leave the queue.
func (b board) movable() []string {
	var names []string
	for name, job := range b.jobs {
		if job.Building || (job.Queued && !b.waits(name)) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func (b board) waits(name string) bool {
	return b.definitions[name].waits && b.anyUpstream(name, isBusy)
}

// enqueue asks for a build, unless the job is absent or disabled.
func (w *loop) enqueue(name string, parameters ...string) {
	job, exists := w.farm.home.Jobs()[name]
	if exists && !job.Disabled {
		w.farm.home.editJob(name, func(job *jenkinstest.Job) {
			job.Queued = true
			job.Parameters = strings.Join(parameters, "&")
		})
	}
}

// work works off the queue, except for the jobs that match a pattern. Those
// stay in the queue, or if they are a package's, begin and do not end.
func (w *loop) work(slow string) {
	const mostSteps = 1000
	for range mostSteps {
		b := w.board()
		names := slices.DeleteFunc(b.movable(), func(name string) bool {
			return matches(slow, name) && (b.jobs[name].Building || !isPackageJob(name))
		})
		if len(names) == 0 {
			return
		}
		w.advance(b, names[0])
	}
	w.failf("the jobs start each other without end")
}

// advance takes one of the movable jobs a step further. The build of a
// package takes two steps, and any other build one.
func (w *loop) advance(b board, name string) {
	switch {
	case b.jobs[name].Building:
		w.finish(name, w.endPackage(name))
	case b.jobs[name].Disabled:
		w.farm.home.editJob(name, func(job *jenkinstest.Job) { job.Queued = false })
	case isPackageJob(name):
		w.beginPackage(b, name)
	default:
		parameters := ft.Must(url.ParseQuery(b.jobs[name].Parameters))(w.test)
		w.runNow(build{job: name, parameters: parameters})
	}
}

// runNow runs a job that is not a package's, if it is there and enabled, and checks what it did.
func (w *loop) runNow(b build) outcome {
	if !w.board().runs(b.job) {
		return outcome{}
	}
	w.farm.home.editJob(b.job, func(job *jenkinstest.Job) { job.Queued = false })

	run := jobRun{before: w.board(), mainBefore: maps.Clone(w.stages[mainStage])}
	b.farm = w.farm
	b.site = w.farm.home
	b.perform = func(a action, workspace ft.Files) {
		run.actions = append(run.actions, a)
		w.perform(a, workspace)
	}
	run.build = b
	run.outcome = w.runJob(b)
	w.logs[b.job] = run.output
	w.checkJob(run)

	result := succeeded
	if run.failed {
		result = failed
	}
	w.finish(b.job, result)
	return run.outcome
}

// perform does what a step asks of Jenkins or of the repository host.
func (w *loop) perform(a action, workspace ft.Files) {
	w.t.Logf("%s %s", a.program, strings.Join(a.args, " "))
	switch {
	case a.program == "call":
		w.enqueue(a.args[0], a.args[1:]...)
	case a.program == "upload" && a.args[0] == "rosdistro_cache":
		w.publishCache(workspace[a.args[1]])
	case a.runs("sync_ros_packages.py"):
		w.copyStage(a.args[2:])
	}
}

// runs reports whether the action is "python3 -u SCRIPT".
func (a action) runs(script string) bool {
	return a.program == "python3" && path.Base(a.args[1]) == script
}

// finish ends a build, and starts the jobs that follow a success.
func (w *loop) finish(name, result string) {
	w.t.Logf("%s ends with %s", name, result)
	w.farm.home.editJob(name, func(job *jenkinstest.Job) {
		job.Building = false
		job.Result = result
	})
	if result != succeeded {
		return
	}

	b := w.board()
	for other := range b.jobs {
		if b.starts(name, other) {
			w.enqueue(other)
		}
	}
}
