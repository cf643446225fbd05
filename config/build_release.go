package config

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// ReleaseBuild holds the keys of a release build file.
type ReleaseBuild struct {
	// RebuildDependants is abi_incompatibility_assumed: a package's build starts
	// those of its dependants, and versions carry a timestamp.
	RebuildDependants bool      `json:"abi_incompatibility_assumed"`
	SourceJob         JobLimits `json:"source_job"`
	BinaryJob         JobLimits `json:"binary_job"`
	// Weights gives the executors that a package's binary job takes, if not 1.
	Weights           map[string]Weight `json:"weight_overrides,omitempty"`
	TestDependencies  bool              `json:"include_test_dependencies"`
	GroupDependencies bool              `json:"include_group_dependencies"`
	RunTests          bool              `json:"run_package_tests"`
	Sync              SyncCriteria      `json:"sync"`
	// TargetQueue is the folder that the import job reads.
	TargetQueue        string `json:"target_queue"`
	UploadCredentialID string `json:"upload_credential_id"`
	// UploadHost receives rpm packages.
	UploadHost string `json:"upload_host,omitempty"`
}

// Weight is a number of executors, and where it was set.
type Weight struct {
	Executors int      `json:"executors"`
	Pos       diag.Pos `json:"-"`
}

// SyncCriteria must all hold before a target is synced to testing.
type SyncCriteria struct {
	Pos          diag.Pos `json:"-"`
	Packages     []Entry  `json:"packages,omitempty"`
	PackageCount int      `json:"package_count,omitempty"`
	// PackagePercent is package_percent without its fraction; see [SyncCriteria.Percent].
	PackagePercent int `json:"package_percent,omitempty"`
	// FractionalPercent is package_percent if that is no whole number, and else 0.
	FractionalPercent float64 `json:"package_percent_exact,omitempty"`
	// RequireCurrentVersion counts a package only at its release version.
	RequireCurrentVersion bool `json:"require_current_version,omitempty"`
	// MaxRegressions bounds the planned packages that testing would lose; nil sets no bound.
	MaxRegressions *int `json:"max_regressions,omitempty"`
}

// Percent returns package_percent as it was written, or 0 if there is none.
func (c SyncCriteria) Percent() float64 {
	if c.FractionalPercent != 0 {
		return c.FractionalPercent
	}
	return float64(c.PackagePercent)
}

// NeededForPercent returns how many of the planned packages package_percent
// asks for. Like ros_buildfarm, it rounds down.
func (c SyncCriteria) NeededForPercent(planned int) int {
	// Without the margin, 32.3% of 1,000 would be 322.99999999999994 and round to 322.
	const margin = 1e-9
	return int(float64(planned)*c.Percent()/100 + margin)
}

func (f buildFile) release() {
	behavior := f.Get("package_dependency_behavior").Section()
	r := &ReleaseBuild{
		RebuildDependants:  f.Get("abi_incompatibility_assumed").Bool(f.rep141),
		SourceJob:          f.limits("jenkins_source_job", f.inREP141("jenkins_sourcedeb_job_timeout")...),
		BinaryJob:          f.limits("jenkins_binary_job", f.inREP141("jenkins_binarydeb_job_timeout")...),
		Weights:            map[string]Weight{},
		TestDependencies:   behavior.Get("include_test_dependencies").Bool(true),
		GroupDependencies:  behavior.Get("include_group_dependencies").Bool(false),
		RunTests:           behavior.Get("run_package_tests").Bool(true),
		Sync:               syncCriteria(f.Get("sync").Section()),
		TargetQueue:        f.Get("target_queue").Or("/var/repos/ubuntu/building/queue"),
		UploadCredentialID: f.uploadCredential(),
		UploadHost:         sshPart(f.Get("upload_host"), ""),
	}
	behavior.Done()
	for pkg, weight := range f.Get("jenkins_binary_job_weight_overrides").Pairs {
		r.Weights[pkg.Text()] = Weight{weight.Int(1, mostOfAnything), pkg.Pos()}
	}
	f.build.Release, f.build.SkipExcluded = r, f.Get("skip_ignored_packages").Bool(f.rep141)
	// Official farms still carry these two from the time of their Pulp server.
	f.Ignore("upload_credential_id_pulp", "upload_destination_credential_id")

	repository, targets := f.Get("target_repository"), f.Require("targets")
	f.targets(targets, "package", carriedURL(repository))
	for _, t := range f.build.Targets {
		f.checkReleaseTarget(t, targets, repository)
	}
}

func (f buildFile) inREP141(keys ...string) []string {
	if f.rep141 {
		return keys
	}
	return nil
}

func (f buildFile) checkReleaseTarget(t *BuildTarget, targets, repository doc.Value) {
	r, format, first := f.build.Release, t.Target.Format(), f.build.Targets[0].Target.Format()
	if format != first && format != "" && first != "" && !f.rep141 {
		targets.Errorf("targets mixes deb and rpm systems; give each format a build file of its own")
	}
	if format == "rpm" && r.UploadHost == "" {
		r.UploadHost = "repo"
		if !f.rep141 {
			f.Warnf("upload-host", "rpm packages need upload_host; the host %q is assumed", r.UploadHost)
		}
	}
	listed := slices.ContainsFunc(t.Repositories, func(p PackageRepository) bool { return p.URL == t.TargetRepository })
	switch {
	case t.TargetRepository == "" && !f.rep141:
		f.Require("target_repository")
	case t.TargetRepository == "":
		targets.Warnf("target-repository", "no _config gives apt_target_repository or yum_repository for %s %s, so its packages cannot be built", t.Target.OS, t.Target.Code)
	case format == "deb" && !listed:
		repository.Warnf("target-repository", "target_repository is not exactly one of repositories.urls, so binary jobs will not find their source packages")
	}
}

func syncCriteria(s *doc.Section) SyncCriteria {
	defer s.Done()

	percent := percentage(s.Get("package_percent"))
	criteria := SyncCriteria{
		Pos:                   s.Pos(),
		Packages:              entries(s.Get("packages")),
		PackageCount:          s.Get("package_count").Int(0, mostOfAnything),
		PackagePercent:        int(percent),
		RequireCurrentVersion: s.Get("require_current_version").Bool(false),
		MaxRegressions:        s.Get("max_regressions").Number(0, mostOfAnything),
	}
	if percent != math.Trunc(percent) {
		criteria.FractionalPercent = percent
	}
	return criteria
}

// percentage reads a number from 0 to 100, which may have a fraction.
func percentage(v doc.Value) float64 {
	text := v.Text()
	if text == "" {
		return 0
	}

	percent, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	if err != nil || math.IsNaN(percent) || percent < 0 || percent > 100 {
		v.Errorf("%s must be a number between 0 and 100, not %q", v.Name(), text)
		return 0
	}
	return percent
}
