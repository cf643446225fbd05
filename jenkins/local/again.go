package local

// This file decides which jobs must be built again.

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/jenkins/freestyle"
	"github.com/rosfarm/rosfarm/jenkins/local/internal/aptrepo"
	"github.com/rosfarm/rosfarm/planner"
)

// inputs is what a release job was built from. Each part but the version is a hash.
type inputs struct {
	Version string `json:"version"`
	Release string `json:"release"`
	Job     string `json:"job"`
	// Own is the package that the job starts from: a source package, or the binary one that it installs.
	Own      string `json:"own,omitempty"`
	Upstream string `json:"upstream,omitempty"`
}

// hash returns a short digest of some texts, or "" for none.
func hash(texts ...string) string {
	if len(texts) == 0 {
		return ""
	}
	return fmt.Sprintf("%.16x", sha256.Sum256([]byte(strings.Join(texts, "\x00"))))
}

// inputs returns what a release task would be built from now. The job is hashed as
// Jenkins would get it, so that the port of the run's server makes no difference.
func (r *Run) inputs(t *task, repository *aptrepo.Repository) (inputs, error) {
	in := inputs{Release: hash(t.release), Upstream: upstreamBuilds(t, repository)}
	in.Version, _, _ = strings.Cut(t.release, " ")
	if t.typ == InstallTest {
		in.Job = hash(installCommand(t.job))
		in.Own = repository.Build(t.binaries(), t.osPackage())
		return in, nil
	}

	document, err := r.renderer.Job(nil, t.job)
	if err != nil {
		return in, err
	}
	definition := []string{string(document.XML)}
	for _, name := range slices.Sorted(maps.Keys(r.request.Parameters)) {
		definition = append(definition, name, r.request.Parameters[name])
	}
	in.Job = hash(definition...)
	if t.typ == planner.BinaryJob {
		in.Own = repository.Build(t.sources(), t.osPackage())
	}
	return in, nil
}

// upstreamBuilds identifies the packages of the repository that a task may install.
func upstreamBuilds(t *task, repository *aptrepo.Repository) string {
	if !t.isRelease() {
		return repository.Digest(t.binaries())
	}
	var builds []string
	for _, name := range t.upstream {
		if build := repository.Build(t.binaries(), planner.OSPackageName(t.job.Distro, name)); build != "" {
			builds = append(builds, name, build)
		}
	}
	return hash(builds...)
}

// verdict says whether a task must be built.
type verdict struct {
	// reason is empty if it need not be.
	reason string
	inputs inputs
	// official is what the task would be built with now.
	official versions
	last     record
}

func (r *Run) judge(t *task, repository *aptrepo.Repository) (verdict, error) {
	last := r.work.record(t.name)
	if !t.isRelease() {
		return verdict{reason: "jobs of its kind always run", last: last}, nil
	}
	now, err := r.inputs(t, repository)
	v := verdict{inputs: now, official: r.officialVersions(t, repository), last: last}
	officialChange := v.official.changeSince(last.Official)
	lost := t.imports() &&
		(repository.Build(t.index(), t.osPackage()) != last.Output || !repository.Whole(t.index(), t.osPackage()))

	switch before := last.Inputs; {
	case last.Result == "":
		v.reason = "it has not been built yet"
	case before.Version != now.Version:
		v.reason = "there is a new release, " + now.Version
	case before.Release != now.Release:
		v.reason = "its release repository changed"
	case !last.Result.Usable():
		v.reason = "its last build failed"
	case before.Job != now.Job:
		v.reason = "its job or parameters changed"
	case before.Own != now.Own:
		v.reason = "its package was rebuilt"
	case before.Upstream != now.Upstream:
		v.reason = "a package upstream was rebuilt"
	case lost:
		v.reason = "its package is not in the repository"
	case r.request.All && officialChange != "":
		v.reason = officialChange
	case r.request.StopOnFailedTests && len(last.FailedTests) > 0:
		v.reason = "its tests failed"
	case r.request.Force:
		v.reason = "it is forced"
	}
	return v, err
}

// forecast is what a run will do if nothing fails.
type forecast struct {
	report *Report
	// pending lists the tasks that will be built, and commands the texts of their steps.
	pending  []*task
	commands []string
}

// forecast also checks all that can be checked of the pending jobs without this machine.
func (r *Run) forecast(ctx context.Context, repository *aptrepo.Repository) (*forecast, error) {
	f := &forecast{report: r.newReport()}
	if r.request.Prune {
		f.report.Pruned = r.departed(repository)
	} else {
		f.report.Departed = r.departed(repository)
	}
	if r.request.All {
		// What has never been built has nothing to compare.
		isNew := func(t *task) bool { return !r.work.record(t.name).Result.Usable() }
		f.report.Warnings = r.readOfficial(ctx, slices.DeleteFunc(slices.Clone(r.tasks), isNew), repository)
	}

	for _, t := range r.tasks {
		v, err := r.judge(t, repository)
		if err != nil {
			return nil, err
		}
		for _, needed := range t.needs {
			if v.reason == "" && f.report.Jobs[needed.position].Status == Pending {
				v.reason = "it follows " + needed.name
			}
		}

		entry := &f.report.Jobs[t.position]
		if v.reason == "" {
			*entry = r.unchanged(t, v.last)
			continue
		}
		entry.Status = Pending
		entry.Reason = v.reason
		f.pending = append(f.pending, t)
	}

	var err error
	f.commands, err = r.checkJobs(f.pending)
	return f, allOf(err, r.checkUnderlays(f.pending), ctx.Err())
}

// checkJobs makes sure that every step of some tasks is known, and that every
// parameter has a job that takes it. It returns the texts of the steps.
func (r *Run) checkJobs(tasks []*task) ([]string, error) {
	var commands, declared []string
	problems := map[string]error{} // by text: the jobs of one template share their problems
	for _, t := range tasks {
		if t.typ == InstallTest {
			continue
		}
		job, err := r.parse(t.job)
		if err != nil {
			if problems[err.Error()] == nil {
				problems[err.Error()] = fmt.Errorf("%s: %w", t.name, err)
			}
			continue
		}
		commands = append(commands, job.Commands()...)
		for _, parameter := range job.Parameters {
			declared = append(declared, parameter.Name)
			value, given := r.request.Parameters[parameter.Name]
			if err := parameter.Check(value); given && err != nil {
				problems[err.Error()] = err
			}
		}
	}

	var all []error
	for _, text := range slices.Sorted(maps.Keys(problems)) {
		all = append(all, problems[text])
	}
	if len(all) == 0 && len(commands) > 0 {
		slices.Sort(declared)
		given := slices.Sorted(maps.Keys(r.request.Parameters))
		all = append(all, diag.Unknown("parameter", given, slices.Compact(declared)))
	}
	return commands, allOf(all...)
}

func (r *Run) parse(job *planner.Job) (*freestyle.Job, error) {
	document, err := r.renderer.Job(nil, job)
	if err != nil {
		return nil, err
	}
	return freestyle.Parse(document.XML)
}

// checkUnderlays reports the underlays that neither this run nor an earlier one builds.
func (r *Run) checkUnderlays(tasks []*task) error {
	var problems []error
	for _, t := range tasks {
		for _, name := range t.job.Underlays {
			if _, err := os.Stat(r.work.artifacts(name)); err != nil && r.byName[name] == nil {
				const format = "%s builds on %s, which has not been built in %s; add --with-upstream"
				problems = append(problems, fmt.Errorf(format, t.name, name, r.work))
			}
		}
	}
	return allOf(problems...)
}

// Preview reports what Execute would build, and why. It writes nothing and needs no Docker.
func (r *Run) Preview() (*Report, error) { return r.PreviewContext(context.Background()) }

// PreviewContext is Preview with a context, for reading the official repositories.
func (r *Run) PreviewContext(ctx context.Context) (*Report, error) {
	if err := r.work.checkOurs(); err != nil {
		return nil, err
	}
	repository, err := aptrepo.Open(r.work.path("apt"), aptrepo.Options{})
	if err != nil {
		return nil, err
	}
	f, err := r.forecast(ctx, repository)
	if err != nil {
		return nil, err
	}
	r.describeRepository(f.report, r.work.path("apt"), aptrepo.Options{})
	f.report.Repository = nil
	f.report.DryRun = true
	for _, t := range r.tasks {
		f.report.Jobs[t.position].Checkouts = r.checkouts(t)
	}
	return f.report, nil
}
