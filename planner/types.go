package planner

import (
	"cmp"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// Type says what a job does. It names the job's template, and has [Traits].
type Type string

// The types of job. Each is described in allTraits, below.
const (
	SourceJob         Type = "source"
	BinaryJob         Type = "binary"
	ImportJob         Type = "import"
	SyncToTestingJob  Type = "sync-to-testing"
	SyncToMainJob     Type = "sync-to-main"
	AutoSyncJob       Type = "auto-sync"
	CommitJob         Type = "commit"
	PullRequestJob    Type = "pull-request"
	DocJob            Type = "doc"
	CIJob             Type = "ci"
	ManifestDocJob    Type = "doc-manifests"
	IndependentDocJob Type = "doc-independent"
	CacheJob          Type = "cache"
	ReconfigureJob    Type = "reconfigure"
	TriggerJob        Type = "trigger"
	StatusPageJob     Type = "status-page"
	ComparisonPageJob Type = "comparison-page"
	ImportUpstreamJob Type = "import-upstream"
	CheckAgentsJob    Type = "check-agents"
	FailingJobsJob    Type = "failing-jobs"
	DashboardJob      Type = "dashboard"
	UploadJob         Type = "upload"
)

// Role says what a type of job works on.
type Role string

// The roles.
const (
	// BuildRole jobs build or test software, or its documentation, in containers.
	BuildRole Role = "build"
	// ImportRole jobs put packages into a package repository.
	ImportRole Role = "import"
	// SyncRole jobs copy packages from one package repository to the next.
	SyncRole Role = "sync"
	// ManagementRole jobs look after the farm itself.
	ManagementRole Role = "management"
)

// Retention is how much of a job's history Jenkins keeps. -1 sets no limit.
type Retention struct {
	Days   int
	Builds int
	// Artifacts is the number of builds that keep their artifacts.
	Artifacts int
}

// Traits is what holds for every job of one type. Code that treats a type
// specially asks for a trait, and does not compare types.
type Traits struct {
	Type Type
	Role Role
	// Kind is the value of [Filter.Kinds] that selects the jobs.
	Kind      config.Kind
	Retention Retention

	// CallsJenkins says that the job runs a rosfarm command that needs Jenkins credentials.
	CallsJenkins bool
	// Triggerable says that "rosfarm trigger" starts the job.
	Triggerable bool
	// Forceable says that the job skips unchanged input unless its "force" parameter is set.
	Forceable bool
	// SourcePackage says that the job makes a source package. It serves every
	// architecture, and so runs on the farm's source architecture.
	SourcePackage bool
	// PullRequests says that pull requests start the job.
	PullRequests bool
	// WaitsForUpstream keeps a build in the queue while an upstream job is building. Jenkins
	// searches the whole queue for each such build, so it is only for jobs that have an upstream job.
	WaitsForUpstream bool
	// NeedsSuccess says that an unstable build of an upstream job does not start the job.
	NeedsSuccess bool
	// Concurrent lets several builds of one job run at once.
	Concurrent bool
	// Compiles says that the job can use a shared ccache.
	Compiles bool
	// Silent says that the job mails nobody.
	Silent bool
	// MayBeLeftover says that the first release had no such jobs, so that a farm
	// which moved to it may still run ros_buildfarm's.
	MayBeLeftover bool

	// limits returns the label, priority and timeout that a build file sets for
	// the type. It is nil if build files have no say.
	limits func(*config.Build) config.JobLimits
	// label returns the label expression of a job whose build file sets none.
	label func(*Recipe) string
	// priority is the fixed priority; 0 means none.
	priority int
	// schedule is the timer, and poll the schedule for looking at the checkout.
	schedule, poll string
	// credentials returns the ids for the job's ssh agent. It is nil if there are none.
	credentials func(*Job) []string
}

// The labels of the agents that are not for building.
const (
	controllerLabel = "built-in || master"
	managerLabel    = "agent_on_master"
	anyAgentLabel   = "agent_on_master||buildagent"
	// repositoryLabel is the one-executor agent on the repository host.
	repositoryLabel = "building_repository"
)

// allTraits describes every type of job. docs/architecture.md says how to add one.
var allTraits = []Traits{
	{
		Type:          SourceJob,
		Role:          BuildRole,
		Kind:          config.Release,
		Retention:     Retention{Days: 730, Builds: 30, Artifacts: -1},
		Triggerable:   true,
		SourcePackage: true,
		limits:        func(b *config.Build) config.JobLimits { return b.Release.SourceJob },
		label: func(r *Recipe) string {
			return buildAgentOr(r.Distro + "_source" + r.On.Target.Format())
		},
		credentials: func(j *Job) []string {
			ids := []string{j.Config.Release.UploadCredentialID}
			if j.Format == "deb" {
				ids = append(ids, j.Farm.GitCredentialID)
			}
			return ids
		},
	},
	{
		Type:             BinaryJob,
		Role:             BuildRole,
		Kind:             config.Release,
		Retention:        Retention{Days: 730, Builds: 30, Artifacts: -1},
		Triggerable:      true,
		WaitsForUpstream: true,
		Compiles:         true,
		limits:           func(b *config.Build) config.JobLimits { return b.Release.BinaryJob },
		label: func(r *Recipe) string {
			return buildAgentOr(r.Distro + "_binary" + r.On.Target.Format() + "_" + r.Build)
		},
		credentials: func(j *Job) []string { return []string{j.Config.Release.UploadCredentialID} },
	},
	{
		Type:      ImportJob,
		Role:      ImportRole,
		Kind:      config.Release,
		Retention: Retention{Days: 30, Builds: 10000, Artifacts: -1},
		Silent:    true,
		label:     fixedLabel(repositoryLabel),
	},
	{
		Type:             SyncToTestingJob,
		Role:             SyncRole,
		Kind:             config.Release,
		Retention:        Retention{Days: 100, Builds: 100, Artifacts: -1},
		WaitsForUpstream: true,
		label:            fixedLabel(repositoryLabel),
		credentials:      gitCredential,
	},
	{
		Type:        SyncToMainJob,
		Role:        SyncRole,
		Kind:        config.Release,
		Retention:   Retention{Days: 100, Builds: 100, Artifacts: -1},
		label:       fixedLabel(repositoryLabel),
		credentials: automaticCredential,
	},
	{
		Type:             AutoSyncJob,
		Role:             SyncRole,
		Kind:             config.Release,
		Retention:        Retention{Days: 100, Builds: 100, Artifacts: -1},
		WaitsForUpstream: true,
		NeedsSuccess:     true,
		label:            fixedLabel(repositoryLabel),
		credentials:      gitCredential,
	},
	{
		Type:        CommitJob,
		Role:        BuildRole,
		Kind:        config.Source,
		Retention:   Retention{Days: 730, Builds: 100, Artifacts: -1},
		Triggerable: true,
		Concurrent:  true,
		Compiles:    true,
		limits:      func(b *config.Build) config.JobLimits { return b.Source.CommitJob },
		label:       buildFileLabel("devel"),
		poll:        "H * * * *",
		credentials: gitCredential,
	},
	{
		Type:         PullRequestJob,
		Role:         BuildRole,
		Kind:         config.Source,
		Retention:    Retention{Days: 730, Builds: 100, Artifacts: -1},
		PullRequests: true,
		Concurrent:   true,
		Compiles:     true,
		limits:       func(b *config.Build) config.JobLimits { return b.Source.PullRequestJob },
		label:        buildFileLabel("devel"),
		credentials:  gitCredential,
	},
	{
		Type:        DocJob,
		Role:        BuildRole,
		Kind:        config.Doc,
		Retention:   Retention{Days: 365, Builds: 100, Artifacts: -1},
		Triggerable: true,
		Forceable:   true,
		limits:      func(b *config.Build) config.JobLimits { return b.Doc.Job },
		label:       buildFileLabel("doc"),
		poll:        "H 3 H/3 * *",
		credentials: docCredentials,
	},
	{
		// Each build file has a schedule of its own.
		Type:        CIJob,
		Role:        BuildRole,
		Kind:        config.CI,
		Retention:   Retention{Days: 730, Builds: 100, Artifacts: 30},
		Triggerable: true,
		Concurrent:  true,
		Compiles:    true,
		limits:      func(b *config.Build) config.JobLimits { return b.CI.Job },
		label:       func(r *Recipe) string { return buildAgentOr(cmp.Or(r.Distro, "global") + "_ci") },
	},
	{
		Type:        ManifestDocJob,
		Role:        BuildRole,
		Kind:        config.Manage,
		Retention:   Retention{Days: 365, Builds: 100, Artifacts: -1},
		limits:      func(b *config.Build) config.JobLimits { return b.Doc.Job },
		label:       buildFileLabel("doc"),
		schedule:    "H 3 H/3 * *",
		credentials: indexCredential,
	},
	{
		Type:        IndependentDocJob,
		Role:        BuildRole,
		Kind:        config.Manage,
		Retention:   Retention{Days: 365, Builds: 100, Artifacts: -1},
		limits:      func(b *config.Build) config.JobLimits { return b.Doc.Job },
		label:       fixedLabel("buildagent"),
		schedule:    "H 3 * * *",
		credentials: docCredentials,
	},
	{
		Type:        CacheJob,
		Role:        ManagementRole,
		Kind:        config.Manage,
		Retention:   Retention{Days: 100, Builds: 100, Artifacts: -1},
		label:       fixedLabel(controllerLabel),
		priority:    10,
		schedule:    "H/5 * * * *",
		credentials: gitCredential,
	},
	{
		Type:         ReconfigureJob,
		Role:         ManagementRole,
		Kind:         config.Manage,
		Retention:    Retention{Days: 100, Builds: 100, Artifacts: -1},
		CallsJenkins: true,
		label:        fixedLabel(managerLabel),
		priority:     30,
		schedule:     "0 23 * * *",
		credentials:  gitCredential,
	},
	{
		// Those of a release build file have a timer and a label each; see releaseTriggers.
		Type:         TriggerJob,
		Role:         ManagementRole,
		Kind:         config.Manage,
		Retention:    Retention{Days: 100, Builds: 100, Artifacts: -1},
		CallsJenkins: true,
		label:        fixedLabel(controllerLabel),
		priority:     35,
		credentials:  gitCredential,
	},
	{
		// The job for a release build file's page has a faster timer; see manageRelease.
		Type:        StatusPageJob,
		Role:        ManagementRole,
		Kind:        config.Manage,
		Retention:   Retention{Days: 100, Builds: 100, Artifacts: -1},
		label:       fixedLabel(anyAgentLabel),
		priority:    20,
		schedule:    "H * * * *",
		credentials: gitCredential,
	},
	{
		// The job that compares versions runs half an hour later; see comparisonPages.
		Type:          ComparisonPageJob,
		Role:          ManagementRole,
		Kind:          config.Manage,
		Retention:     Retention{Days: 100, Builds: 100, Artifacts: -1},
		MayBeLeftover: true,
		label:         fixedLabel(anyAgentLabel),
		priority:      20,
		schedule:      "5 H/6 * * *",
		credentials:   gitCredential,
	},
	{
		Type:      ImportUpstreamJob,
		Role:      ImportRole,
		Kind:      config.Manage,
		Retention: Retention{Days: 1095, Builds: 1000, Artifacts: -1},
		label:     fixedLabel(repositoryLabel),
		priority:  20,
	},
	{
		Type:      CheckAgentsJob,
		Role:      ManagementRole,
		Kind:      config.Manage,
		Retention: Retention{Days: 100, Builds: 100, Artifacts: -1},
		label:     fixedLabel(controllerLabel),
		priority:  20,
		schedule:  "H * * * *",
	},
	{
		Type:      FailingJobsJob,
		Role:      ManagementRole,
		Kind:      config.Manage,
		Retention: Retention{Days: 100, Builds: 100, Artifacts: -1},
		label:     fixedLabel(controllerLabel),
		priority:  20,
		schedule:  "0 5 * * *",
	},
	{
		Type:          DashboardJob,
		Role:          ManagementRole,
		Kind:          config.Manage,
		Retention:     Retention{Days: 100, Builds: 100, Artifacts: -1},
		MayBeLeftover: true,
		label:         fixedLabel(controllerLabel),
		priority:      20,
		schedule:      "0 H/6 * * *",
	},
	{
		Type:          UploadJob,
		Role:          SyncRole,
		Kind:          config.Manage,
		Retention:     Retention{Days: -1, Builds: -1, Artifacts: -1},
		MayBeLeftover: true,
		NeedsSuccess:  true,
		label:         fixedLabel(repositoryLabel),
	},
}

// Types returns every type of job, in the order in which reports list them.
func Types() []Type {
	types := make([]Type, len(allTraits))
	for i, traits := range allTraits {
		types[i] = traits.Type
	}
	return types
}

// Traits returns what holds for the jobs of the type. It is zero for an unknown type.
func (t Type) Traits() Traits {
	for i := range allTraits {
		if allTraits[i].Type == t {
			return allTraits[i]
		}
	}
	return Traits{}
}

// Arch returns the architecture of the job's containers.
func (j *Job) Arch() string {
	if j.Type.Traits().SourcePackage {
		return j.Farm.Settings.SourceArchitecture
	}
	return cmp.Or(j.Target.Arch, "amd64")
}

// Credentials returns the ids that the job's ssh agent holds.
func (j *Job) Credentials() []string {
	credentials := j.Type.Traits().credentials
	if credentials == nil {
		return nil
	}
	ids := slices.DeleteFunc(credentials(j), func(id string) bool { return id == "" })
	return slices.Compact(ids)
}

// gitCredential is for the jobs that clone the distribution's repositories, and
// for all that run rosfarm: any of the farm's files may be in git.
func gitCredential(j *Job) []string { return []string{j.Farm.GitCredentialID} }

// automaticCredential is for a sync to main, which runs rosfarm only if it can be automatic.
func automaticCredential(j *Job) []string {
	if !j.Automatic {
		return nil
	}
	return gitCredential(j)
}

// indexCredential is for a job that checks out the farm's index for the agent scripts.
func indexCredential(j *Job) []string {
	if fetch.InGit(j.Farm.Settings.IndexURL) == nil {
		return nil
	}
	return gitCredential(j)
}

// docCredentials adds the git credential for a job that pushes to a tag index or
// clones further repositories.
func docCredentials(j *Job) []string {
	ids := []string{j.Config.Doc.UploadCredentialID}
	if j.Config.Doc.TagIndex != nil || len(j.Beside) > 0 {
		ids = append(ids, j.Farm.GitCredentialID)
	}
	if j.Config.Doc.Type == config.RosdocLite {
		ids = append(ids, indexCredential(j)...)
	}
	return ids
}

func fixedLabel(label string) func(*Recipe) string {
	return func(*Recipe) string { return label }
}

// buildFileLabel admits any build agent, and those labelled DISTRO_WORD_BUILD.
func buildFileLabel(word string) func(*Recipe) string {
	return func(r *Recipe) string { return buildAgentOr(r.Distro + "_" + word + "_" + r.Build) }
}

func buildAgentOr(label string) string { return "buildagent || " + label }
