package templates

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
)

// jobData is what a job's template sees: the job, and values derived from it.
type jobData struct {
	planner.Job
	// URL and Version are those of Checkout.
	URL, Version string
	// Subject is the package or repository, as image tags can hold it.
	Subject      string
	OSPackage    string
	UpstreamList string
	// Recipients is the static addresses, a tab, then the maintainers.
	Recipients string
	// Organisation owns the GitHub repository.
	Organisation string
}

func newJobData(job *planner.Job) *jobData {
	d := &jobData{
		Job:          *job,
		Subject:      imageName(cmp.Or(job.Package, job.Repository)),
		UpstreamList: strings.Join(job.Upstream, ","),
		Recipients:   strings.Join(job.Emails, " "),
	}
	if len(job.Maintainers) > 0 {
		d.Recipients += "\t" + strings.Join(job.Maintainers, " ")
	}
	if job.Package != "" {
		d.OSPackage = planner.OSPackageName(job.Distro, job.Package)
	}
	if job.Checkout != nil {
		d.URL, d.Version = job.Checkout.URL, job.Checkout.Version
		if rest, ok := strings.CutPrefix(d.URL, "https://github.com/"); ok {
			d.Organisation, _, _ = strings.Cut(rest, "/")
		}
	}
	return d
}

func imageName(s string) string { return strings.ReplaceAll(strings.ToLower(s), "+", "-") }

// ImageName returns a name as an image tag can hold it.
func (*jobData) ImageName(name string) string { return imageName(name) }

// Settings returns the farm's settings.
func (d *jobData) Settings() config.Settings { return d.Farm.Settings }

// OverrideFlags returns the flags that repeat this run's overrides.
func (d *jobData) OverrideFlags() []string { return d.Farm.Settings.OverrideFlags() }

// Pinned reports whether the agent scripts' version is a commit, which a shallow clone cannot name.
func (d *jobData) Pinned() bool { return config.IsCommitHash(d.Farm.Settings.AgentScriptsVersion) }

// Arch returns the containers' architecture.
func (d *jobData) Arch() string {
	if d.Type == planner.SourceJob {
		return d.Farm.Settings.SourceArchitecture
	}
	return cmp.Or(d.Target.Arch, "amd64")
}

// Image returns the target's base image, or "" for a job without a target.
func (d *jobData) Image() string {
	switch d.Target.OS {
	case "":
		return ""
	case "rhel":
		return "almalinux:" + d.Target.Code
	}
	return d.Target.OS + ":" + d.Target.Code
}

// Tag returns the end of the job's image tags.
func (d *jobData) Tag() string {
	parts := []string{cmp.Or(d.Distro, "global")}
	if d.Package != "" {
		parts = append(parts, d.Target.String())
	}
	tag := imageName(strings.ReplaceAll(strings.Join(parts, "_"), ":", "_"))
	if d.Subject != "" {
		tag += "_" + d.Subject
	}
	return tag
}

// ROSVersion returns 1 or 2. A ci job without a distribution counts as ROS 2.
func (d *jobData) ROSVersion() int {
	if d.Distribution == nil {
		return 2
	}
	return d.Distribution.ROSVersion()
}

// Repositories returns the package repositories of the job's containers.
func (d *jobData) Repositories() []config.PackageRepository {
	if d.On == nil {
		return d.Farm.Prerequisites
	}
	return d.On.Repositories
}

// Workspace returns the build settings of a commit, pull request or ci job.
func (d *jobData) Workspace() config.Workspace {
	if d.Config.CI != nil {
		return d.Config.CI.Workspace
	}
	return d.Config.Source.Workspace
}

// Credentials returns the ids that the job's ssh agent holds.
func (d *jobData) Credentials() []string {
	var ids []string
	git := d.Farm.GitCredentialID
	switch d.Type {
	case planner.SourceJob, planner.BinaryJob:
		if ids = append(ids, d.Config.Release.UploadCredentialID); d.Type == planner.SourceJob && d.Format == "deb" {
			ids = append(ids, git)
		}
	case planner.DocJob, planner.IndependentDocJob:
		if ids = append(ids, d.Config.Doc.UploadCredentialID); d.Config.Doc.TagIndex != nil || len(d.Beside) > 0 {
			ids = append(ids, git)
		}
	case planner.CommitJob, planner.PullRequestJob, planner.CacheJob:
		ids = append(ids, git)
	}
	return slices.Compact(slices.DeleteFunc(ids, func(id string) bool { return id == "" }))
}

// CallsJenkins reports whether the job runs a rosfarm command that needs Jenkins credentials.
func (d *jobData) CallsJenkins() bool {
	return d.Type == planner.ReconfigureJob || d.Type == planner.TriggerJob
}

// retention is how many days and builds are kept, and how many builds' artifacts.
type retention struct{ Days, Builds, Artifacts int }

// Keep returns the job's retention.
func (d *jobData) Keep() retention {
	switch d.Type {
	case planner.SourceJob, planner.BinaryJob:
		return retention{730, 30, -1}
	case planner.ImportJob:
		return retention{30, 10000, -1}
	case planner.CommitJob, planner.PullRequestJob:
		return retention{730, 100, -1}
	case planner.CIJob:
		return retention{730, 100, 30}
	case planner.DocJob, planner.ManifestDocJob, planner.IndependentDocJob:
		return retention{365, 100, -1}
	case planner.ImportUpstreamJob:
		return retention{1095, 1000, -1}
	}
	return retention{100, 100, -1}
}

// Archive returns the file name of a ci job's result, without its ending.
func (d *jobData) Archive() string {
	return fmt.Sprintf("ros%d-%s-linux-%s-%s-ci", d.ROSVersion(), cmp.Or(d.Distro, "global"), d.Target.Code, d.Target.Arch)
}

// Mount returns where a ci job's containers see workspace i. The underlays come first.
func (d *jobData) Mount(i int) string {
	if i == 0 {
		return "/tmp/ws"
	}
	return fmt.Sprintf("/tmp/ws%d", i+1)
}

// testReport is a pattern of test results and the xunit element that reads them.
type testReport struct{ Element, Pattern string }

// TestReports returns the test results that the job publishes.
func (d *jobData) TestReports() []testReport {
	if d.ROSVersion() == 1 {
		return []testReport{{"GoogleTestType", "**/*.xml"}}
	}
	pytest := "GoogleTestType" // the pytest of other systems does not write valid JUnit
	if d.Target.OS == "ubuntu" && d.Target.Code != "bionic" {
		pytest = "JUnitType"
	}
	return []testReport{{"CTestType", "*/Testing/*/Test.xml"}, {"GoogleTestType", "**/*.gtest.xml"}, {pytest, "*/pytest.xml"}, {pytest, "**/*.xunit.xml"}}
}

// The types below carry the arguments of the templates in parts/.

type parameter struct {
	Type, Name, Description string
	Default                 any
}

// Flag describes a boolean parameter.
func (*jobData) Flag(name string, value bool, description string) parameter {
	return parameter{"Boolean", name, description, value}
}

// Text describes a string parameter.
func (*jobData) Text(name, value, description string) parameter {
	return parameter{"String", name, description, value}
}

type upload struct{ Server, Directory, Prefix, Files string }

// Upload describes a transfer of files, without their prefix, to a directory on a server.
func (*jobData) Upload(server, directory, prefix, files string) upload {
	return upload{server, directory, prefix, files}
}

type gitCheckout struct {
	URL, Branch, Directory, Credential string
	// MergeInto is the target branch of a pull request.
	MergeInto string
	// Full asks for the whole history.
	Full bool
}

// Git describes a checkout.
func (*jobData) Git(url, branch, directory, credential, mergeInto string) gitCheckout {
	return gitCheckout{url, branch, directory, credential, mergeInto, false}
}

// AgentScripts describes the checkout of ros_buildfarm.
func (d *jobData) AgentScripts() gitCheckout {
	s := d.Farm.Settings
	return gitCheckout{URL: s.AgentScriptsURL, Branch: s.AgentScriptsVersion, Directory: "ros_buildfarm", Full: d.Pinned()}
}
