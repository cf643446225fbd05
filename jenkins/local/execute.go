package local

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"time"

	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/jenkins/freestyle"
	"github.com/rosfarm/rosfarm/jenkins/internal/files"
	"github.com/rosfarm/rosfarm/jenkins/local/internal/aptrepo"
	"github.com/rosfarm/rosfarm/planner"
)

// Execute builds the run's jobs, and tells progress, if not nil, of each start and end.
// Jobs that fail are in the report and are no error. If ctx ends, the running jobs
// are stopped, their containers removed, and the report comes with ctx's error.
func (r *Run) Execute(ctx context.Context, progress func(Progress)) (*Report, error) {
	if err := allOf(r.work.checkOurs(), r.checkKeyIsKept()); err != nil {
		return nil, err
	}
	if isRoot() {
		// Nothing is written, since a work folder of root's would be of no use to the user.
		return nil, allOf(errRoot, r.checkMachine(ctx, r.tasks, nil))
	}
	lock, err := r.work.lock()
	if err != nil {
		return nil, err
	}
	defer lock.Close()

	options, err := r.repositoryOptions()
	if err != nil {
		return nil, err
	}
	repository, err := aptrepo.Open(r.work.path("apt"), options)
	if err != nil {
		return nil, err
	}
	f, err := r.forecast(ctx, repository)
	if err != nil {
		return nil, err
	}

	wasSignedByHand := repository.IsSignedByHand()
	if len(f.pending) == 0 {
		err = repository.Provide()
	} else {
		err = r.buildPending(ctx, f, repository, progress)
	}
	if err != nil {
		return nil, err
	}
	if wasSignedByHand && options.Key == nil && !repository.IsSignedByHand() {
		const warning = "the repository's signatures no longer held, and were removed; --sign KEY renews them"
		f.report.Warnings = append(f.report.Warnings, warning)
	}
	if ctx.Err() != nil {
		r.describeRepository(f.report, r.work.path("apt"), options)
		return f.report, errors.Join(ctx.Err(), repository.Tidy())
	}
	return f.report, r.finish(f.report, repository, options)
}

// buildPending builds the pending tasks of a forecast, and enters the results in its report.
func (r *Run) buildPending(
	ctx context.Context, f *forecast, repository *aptrepo.Repository, progress func(Progress),
) error {
	if err := r.checkMachine(ctx, f.pending, f.commands); err != nil {
		return err
	}

	listener, err := listen()
	if err != nil {
		return err
	}
	defer listener.Close()
	s, err := r.newSite(ctx, "http://"+listener.Addr().String(), f.pending)
	if err != nil {
		return err
	}
	if err := s.checkPasswords(); err != nil {
		return err
	}
	e := &execution{site: s, repository: repository}
	if err := e.setUp(ctx, f.pending); err != nil {
		return err
	}
	defer s.serve(listener).Close()
	f.report.Warnings = append(f.report.Warnings, r.readOfficial(ctx, f.pending, repository)...)

	tasks := scheduler{
		report:    f.report,
		chains:    r.chains(f.pending),
		progress:  progress,
		keepGoing: r.request.KeepGoing,
		build:     e.build,
	}
	tasks.run(ctx, f.pending, r.request.Parallel)
	f.report.Outdated = e.outdated(f.report)
	return nil
}

// execution is a run in progress.
type execution struct {
	*site
	repository *aptrepo.Repository
	// env is what the tools in files/ need to know.
	env []string
}

func (e *execution) setUp(ctx context.Context, pending []*task) error {
	// A run that was killed outright may have left containers.
	if err := e.removeContainers(""); err != nil {
		return err
	}
	if err := e.repository.Provide(indexesOf(pending)...); err != nil {
		return err
	}
	if err := errors.Join(writeTools(e.work.path(".tools")), os.RemoveAll(e.work.path(".incoming"))); err != nil {
		return err
	}
	e.env = []string{
		"ROSFARM_PATH=" + os.Getenv("PATH"),
		"ROSFARM_WORK=" + e.work.path(),
		"ROSFARM_PULL=" + string(e.request.Pull),
		"ROSFARM_APT=" + e.aptURL(),
		"ROSFARM_PIN=" + pinCommand,
	}
	if e.request.Source != "" {
		return e.snapshot(ctx)
	}
	return nil
}

// indexesOf returns the indexes that the containers of some tasks ask for.
func indexesOf(tasks []*task) []aptrepo.Index {
	var indexes []aptrepo.Index
	for _, t := range tasks {
		for _, index := range []aptrepo.Index{t.sources(), t.binaries()} {
			if t.usesApt() && !slices.Contains(indexes, index) {
				indexes = append(indexes, index)
			}
		}
	}
	return indexes
}

// snapshot commits the working copy to a repository of its own, which jobs then check out.
func (e *execution) snapshot(ctx context.Context) error {
	dir := e.work.path(".snapshot")
	if err := files.RemoveAll(dir); err != nil {
		return err
	}
	script := embeddedFile("snapshot.sh") + `snapshot "$@"`
	output, err := exec.CommandContext(ctx, "sh", "-c", script, "sh", e.request.Source, dir).CombinedOutput()
	if err != nil {
		return fmt.Errorf("copying %s: %w\n%s", e.request.Source, cmp.Or(ctx.Err(), err), output)
	}

	settings, _ := strconv.Atoi(os.Getenv("GIT_CONFIG_COUNT")) // unset means none
	e.env = append(e.env,
		"ROSFARM_MOUNT="+dir+":"+snapshotPath+":ro",
		fmt.Sprintf("GIT_CONFIG_KEY_%d=url.%s.insteadOf", settings, dir),
		fmt.Sprintf("GIT_CONFIG_VALUE_%d=%s", settings, snapshotURL),
		fmt.Sprintf("GIT_CONFIG_COUNT=%d", settings+1),
	)
	return nil
}

// build builds one task, unless it turns out to be unchanged after all.
func (e *execution) build(ctx context.Context, t *task, executor int) JobReport {
	report := t.newReport()
	v, err := e.judge(t, e.repository)
	if err == nil && v.reason == "" {
		return e.unchanged(t, v.last)
	}
	if err == nil {
		err = files.RemoveAll(e.work.workspace(t.name))
	}
	if err != nil {
		return report.failed(err)
	}

	started := time.Now()
	job := e.jobs[t]
	outcome := job.Run(ctx, freestyle.Build{
		Name:       t.name,
		Number:     v.last.Number + 1,
		Executor:   executor,
		Workspace:  e.work.workspace(t.name),
		Log:        e.work.log(t.name),
		Artifacts:  e.work.artifacts(t.name),
		Parameters: job.parameters,
		Env:        e.envOf(t, v),
		Tools:      e.work.path(".tools"),
		Farm:       &localFarm{execution: e, task: t},
	})
	report.describe(outcome, time.Since(started))
	report.Log = e.work.log(t.name)
	if t.typ == planner.BinaryJob {
		report.noteFailedTests(failedTests(report.Log))
	}

	if err := errors.Join(e.cleanUp(t, &report), e.remember(t, v, outcome, report)); err != nil {
		return report.failed(err)
	}
	return report
}

func (e *execution) envOf(t *task, v verdict) []string {
	env := append(slices.Clone(e.env), "ROSFARM_UPSTREAM="+upstreamBuilds(t, e.repository)+v.official.hash())
	if t.mount != "" {
		env = append(env, "ROSFARM_MOUNT="+t.mount)
	}
	return env
}

// cleanUp removes what a build no longer needs, and notes in the report what stays.
func (e *execution) cleanUp(t *task, report *JobReport) error {
	if report.Status == Failed || report.Status == Interrupted {
		report.Workspace = e.work.workspace(t.name)
		report.Tail = tail(report.Log)
		return e.removeContainers(t.name)
	}
	if t.isRelease() && e.request.Parameters["skip_cleanup"] != "true" {
		return files.RemoveAll(e.work.workspace(t.name))
	}
	report.Workspace = e.work.workspace(t.name)
	return nil
}

// remember records a build. An interrupted one leaves the earlier record.
func (e *execution) remember(t *task, v verdict, outcome freestyle.Outcome, report JobReport) error {
	if report.Status == Interrupted {
		return nil
	}
	latest := record{
		SchemaVersion: planner.SchemaVersion,
		Job:           t.name,
		Type:          t.typ,
		Number:        v.last.Number + 1,
		Result:        outcome.Result,
		Seconds:       v.last.Seconds,
		Version:       report.Version,
		Inputs:        v.inputs,
		Official:      v.official,
		FailedTests:   report.FailedTests,
	}
	if outcome.Result.Usable() {
		latest.Seconds = report.Seconds
	}
	if t.imports() {
		latest.Output = e.repository.Build(t.index(), t.osPackage())
	}
	return e.work.keep(latest)
}

// outdated lists the packages of the repository that were built against an earlier
// build of a package that this run replaced.
func (e *execution) outdated(report *Report) []string {
	var names []string
	for _, t := range e.tasks {
		if t.typ != planner.BinaryJob || !report.Jobs[t.position].Status.built() {
			continue
		}
		for _, name := range related(e.dependenciesOf(t.selection).own, t.job.Package, graph.Downstream) {
			d := t.selection.Decision(name)
			build := e.repository.Build(t.binaries(), planner.OSPackageName(t.job.Distro, name))
			if d == nil || !d.Enabled || build == "" {
				continue
			}
			inRun := e.byName[d.Jobs[1]]
			if inRun == nil || !report.Jobs[inRun.position].Status.usable() {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func minutes(n int) time.Duration { return time.Duration(n) * time.Minute }
