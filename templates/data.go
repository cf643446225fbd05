package templates

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
)

// jobData is what a job's template sees: the job with its methods, and values
// derived from it. Users' templates rely on the names of its fields and methods.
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
	// CheckoutCredential is the id that the index gives for Checkout in particular, if any.
	CheckoutCredential string
	Passwords          planner.Passwords
	// onCommit says that Version may name a commit, which a shallow clone need not have.
	onCommit bool
}

// commitHash matches a git hash, which may be abbreviated.
var commitHash = regexp.MustCompile(`^[0-9a-f]{7,40}$`)

func newJobData(job *planner.Job) *jobData {
	d := &jobData{
		Job:          *job,
		Subject:      imageName(cmp.Or(job.Package, job.Repository)),
		UpstreamList: strings.Join(job.Upstream, ","),
		Recipients:   strings.Join(job.Emails, " "),
		Passwords:    job.Passwords(),
	}
	if len(job.Maintainers) > 0 {
		d.Recipients += "\t" + strings.Join(job.Maintainers, " ")
	}
	if job.Package != "" {
		d.OSPackage = planner.OSPackageName(job.Distro, job.Package)
	}
	if job.Checkout != nil {
		d.URL = job.Checkout.URL
		d.Version = job.Checkout.Version
		d.Organisation = githubOrganisation(job.ProjectURL)
		d.onCommit = commitHash.MatchString(d.Version)
		d.CheckoutCredential = job.Farm.CheckoutCredentialID(*job.Checkout)
	}
	return d
}

// githubOrganisation returns the owner in the address of a repository's page on GitHub, or "".
func githubOrganisation(page string) string {
	organisation, _, _ := strings.Cut(strings.TrimPrefix(page, "https://github.com/"), "/")
	return organisation
}

func imageName(s string) string { return strings.ReplaceAll(strings.ToLower(s), "+", "-") }

// ImageName returns a name as an image tag can hold it.
func (*jobData) ImageName(name string) string { return imageName(name) }

// Settings returns the farm's settings.
func (d *jobData) Settings() config.Settings { return d.Farm.Settings }

// OverrideFlags returns the flags that repeat this run's overrides of what the index leaves unset.
func (d *jobData) OverrideFlags() []string { return d.Farm.Settings.CarriedFlags() }

// ReconfigureFlags returns what the index adds to the command of a reconfigure job.
func (d *jobData) ReconfigureFlags() []string { return d.Farm.Settings.ReconfigureFlags() }

// Pinned reports whether the agent scripts' version is a commit, which a shallow clone cannot name.
func (d *jobData) Pinned() bool {
	return config.IsCommitHash(d.Farm.Settings.AgentScriptsVersion)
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
	tag := cmp.Or(d.Distro, "global")
	if d.Package != "" {
		tag += "_" + strings.ReplaceAll(d.Target.String(), ":", "_")
	}
	tag = imageName(tag)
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

// Workspace returns the build settings of a commit, pull request or ci job.
func (d *jobData) Workspace() config.Workspace {
	if d.Config.CI != nil {
		return d.Config.CI.Workspace
	}
	return d.Config.Source.Workspace
}

// CallsJenkins reports whether the job runs a rosfarm command that needs Jenkins credentials.
func (d *jobData) CallsJenkins() bool { return d.Type.Traits().CallsJenkins }

// Keep returns how much of the job's history is kept.
func (d *jobData) Keep() planner.Retention { return d.Type.Traits().Retention }

// Archive returns the file name of a ci job's result, without its ending.
func (d *jobData) Archive() string {
	distro := cmp.Or(d.Distro, "global")
	return fmt.Sprintf("ros%d-%s-linux-%s-%s-ci", d.ROSVersion(), distro, d.Target.Code, d.Target.Arch)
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
		return []testReport{{Element: "GoogleTestType", Pattern: "**/*.xml"}}
	}

	pytest := "GoogleTestType" // the pytest of other systems does not write valid JUnit
	if d.Target.OS == "ubuntu" && d.Target.Code != "bionic" {
		pytest = "JUnitType"
	}
	return []testReport{
		{Element: "CTestType", Pattern: "*/Testing/*/Test.xml"},
		{Element: "GoogleTestType", Pattern: "**/*.gtest.xml"},
		{Element: pytest, Pattern: "*/pytest.xml"},
		{Element: pytest, Pattern: "**/*.xunit.xml"},
	}
}
