package local

import (
	"slices"
	"time"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/freestyle"
	"github.com/rosfarm/rosfarm/planner"
)

// Status says what became of a job.
type Status string

// The statuses. Only a preview has Pending, and only progress has Running.
const (
	Pending   Status = "pending"
	Running   Status = "running"
	Unchanged Status = "unchanged"
	Succeeded Status = "succeeded"
	// Unstable means built, but with failed tests or with warnings.
	Unstable    Status = "unstable"
	Failed      Status = "failed"
	Blocked     Status = "blocked"
	Interrupted Status = "interrupted"
	NotStarted  Status = "not-started"
)

func (s Status) built() bool { return s == Succeeded || s == Unstable }

func (s Status) usable() bool { return s.built() || s == Unchanged }

// Report is the result of a run or of its preview.
type Report struct {
	SchemaVersion int    `json:"schema_version"`
	DryRun        bool   `json:"dry_run"`
	Work          string `json:"work"`
	// AptSources holds a line of sources.list for each suite that the run builds packages for.
	AptSources []string `json:"apt_sources,omitempty"`
	// Jobs are in build order.
	Jobs []JobReport `json:"jobs"`
	// Outdated lists packages in the repository that depend on one that was
	// rebuilt, and were not rebuilt themselves.
	Outdated []string `json:"outdated,omitempty"`
	// Departed lists the binary packages in the repository that have left the farm,
	// and Pruned those that were dropped for it.
	Departed []string `json:"departed,omitempty"`
	Pruned   []string `json:"pruned,omitempty"`
	Clashes  []Clash  `json:"clashes,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	// Repository is set if the run has left packages to install.
	Repository *RepositoryReport `json:"repository,omitempty"`
}

// Clash is two binary packages that install the same files, and do not declare it.
type Clash struct {
	Target   config.Target `json:"target"`
	Packages [2]string     `json:"packages"`
	Files    []string      `json:"files"`
}

// RepositoryReport describes the apt repository to install from.
type RepositoryReport struct {
	Folder string `json:"folder"`
	// HasSources says that it holds the source packages too.
	HasSources bool `json:"has_sources"`
	// SignedBy is a key's fingerprint, or empty.
	SignedBy string `json:"signed_by,omitempty"`
	// Pin, Key and SourcesFiles name files in the folder. Only a signed repository has the last two.
	Pin          string   `json:"pin"`
	Key          string   `json:"key,omitempty"`
	SourcesFiles []string `json:"sources_files,omitempty"`
}

// JobReport is one job of a report.
type JobReport struct {
	Name string       `json:"name"`
	Type planner.Type `json:"type"`
	// Subject is its package, else its repository, else its build file.
	Subject string        `json:"subject"`
	Target  config.Target `json:"target,omitzero"`
	Status  Status        `json:"status"`
	// Reason says why a job is pending or running, or why it did not succeed.
	Reason  string  `json:"reason,omitempty"`
	Version string  `json:"version,omitempty"`
	Seconds float64 `json:"seconds,omitempty"`
	Log     string  `json:"log,omitempty"`
	// Checkouts is, in the preview of a prerelease, all that its workspace would hold.
	Checkouts []config.NamedCheckout `json:"checkouts,omitempty"`
	// Workspace is set if it was kept.
	Workspace string           `json:"workspace,omitempty"`
	Tests     *freestyle.Tests `json:"tests,omitempty"`
	// FailedTests names the tests that failed when a binary job last built its package.
	FailedTests []string `json:"failed_tests,omitempty"`
	// Tail holds the last lines of a failed job's log, and Blocks the jobs that it kept from running.
	Tail   []string `json:"tail,omitempty"`
	Blocks []string `json:"blocks,omitempty"`
}

// Progress tells that a job has started or ended.
type Progress struct {
	Job     JobReport
	Running []JobReport
	// Left counts the jobs that have yet to start.
	Left int
}

// Count returns the number of jobs with a status.
func (r *Report) Count(status Status) int {
	count := 0
	for _, job := range r.Jobs {
		if job.Status == status {
			count++
		}
	}
	return count
}

// TestsFailed reports whether any job published a failing test. Binary jobs publish none.
func (r *Report) TestsFailed() bool {
	return slices.ContainsFunc(r.Jobs, func(job JobReport) bool { return job.Tests != nil && job.Tests.Failed > 0 })
}

func (r *Run) newReport() *Report {
	report := &Report{SchemaVersion: planner.SchemaVersion, Work: r.work.path(), Jobs: []JobReport{}}
	for _, t := range r.tasks {
		report.Jobs = append(report.Jobs, t.newReport())
	}
	return report
}

// unchanged returns the report of a task whose last build stands.
func (r *Run) unchanged(t *task, last record) JobReport {
	report := t.newReport()
	report.Status = Unchanged
	report.Version = last.Version
	report.FailedTests = last.FailedTests
	if len(last.FailedTests) > 0 {
		report.Log = r.work.log(t.name)
	}
	return report
}

func (t *task) newReport() JobReport {
	return JobReport{Name: t.name, Type: t.typ, Subject: t.subject(), Target: t.job.Target}
}

var statusOf = map[freestyle.Result]Status{
	freestyle.Success:  Succeeded,
	freestyle.Unstable: Unstable,
	freestyle.Failure:  Failed,
	freestyle.Aborted:  Interrupted,
}

func (j *JobReport) describe(outcome freestyle.Outcome, took time.Duration) {
	j.Status = statusOf[outcome.Result]
	j.Reason = outcome.Reason
	j.Version = outcome.Description
	j.Tests = outcome.Tests
	j.Seconds = took.Round(time.Millisecond).Seconds()
}

func (j *JobReport) noteFailedTests(names []string) {
	j.FailedTests = names
	if len(names) > 0 && j.Status.built() {
		j.Status = Unstable
		j.Reason = "its tests failed"
	}
}

// failed returns the report of a job whose own steps are not to blame.
func (j *JobReport) failed(err error) JobReport {
	j.Status = Failed
	j.Reason = err.Error()
	return *j
}
