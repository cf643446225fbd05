package config

import (
	"math"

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
	// SourceTimeouts and BinaryTimeouts are by package.
	SourceTimeouts map[string]Timeout `json:"source_timeout_overrides,omitempty"`
	BinaryTimeouts map[string]Timeout `json:"binary_timeout_overrides,omitempty"`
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
	// AutoTriggerMain lets a sync to main follow a sync to testing, if that does no harm.
	AutoTriggerMain bool `json:"auto_trigger_main,omitempty"`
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

func (f buildFile) readRelease() {
	r := &ReleaseBuild{
		RebuildDependants:  boolean(f.Get("abi_incompatibility_assumed"), f.rep141),
		SourceJob:          f.releaseLimits("jenkins_source_job", "jenkins_sourcedeb_job_timeout"),
		BinaryJob:          f.releaseLimits("jenkins_binary_job", "jenkins_binarydeb_job_timeout"),
		SourceTimeouts:     timeouts(f.Get("jenkins_source_job_timeout_overrides")),
		BinaryTimeouts:     timeouts(f.Get("jenkins_binary_job_timeout_overrides")),
		Weights:            weights(f.Get("jenkins_binary_job_weight_overrides")),
		Sync:               syncCriteria(f.Get("sync")),
		TargetQueue:        f.Get("target_queue").Or("/var/repos/ubuntu/building/queue"),
		UploadCredentialID: f.uploadCredential(),
		UploadHost:         sshPart(f.Get("upload_host"), ""),
	}
	f.build.Release = r
	f.build.SkipExcluded = boolean(f.Get("skip_ignored_packages"), f.rep141)

	behavior := orAbsent(f.Get("package_dependency_behavior")).Section()
	r.TestDependencies = boolean(behavior.Get("include_test_dependencies"), true)
	r.GroupDependencies = boolean(behavior.Get("include_group_dependencies"), false)
	r.RunTests = boolean(behavior.Get("run_package_tests"), true)
	behavior.Done()

	// Official farms still carry these two from the time of their Pulp server.
	f.Ignore("upload_credential_id_pulp", "upload_destination_credential_id")

	f.readTargets(f.Require("targets"), packageLists, carriedURL(f.Get("target_repository")))
	f.checkPackageFormats()
	for _, t := range f.build.Targets {
		f.checkTargetRepository(t)
	}
}

// releaseLimits is limits for a job whose timeout has a second key in REP 141.
func (f buildFile) releaseLimits(prefix, rep141TimeoutKey string) JobLimits {
	limits := f.limits(prefix)
	if f.rep141 {
		limits.Timeout = integer(f.First(prefix+"_timeout", rep141TimeoutKey), 0)
	}
	return limits
}

func weights(v doc.Value) map[string]Weight {
	byPackage := map[string]Weight{}
	for pkg, value := range v.Pairs {
		if executors := integer(value, 1); executors > 0 {
			byPackage[pkg.Text()] = Weight{Executors: executors, Pos: pkg.Pos()}
		}
	}
	return byPackage
}

// checkPackageFormats checks that the targets are all deb or all rpm, and gives
// rpm packages a host to go to.
func (f buildFile) checkPackageFormats() {
	formats := map[string]bool{}
	for _, t := range f.build.Targets {
		formats[t.Target.Format()] = true
	}

	if formats["deb"] && formats["rpm"] && !f.rep141 {
		breaksJobs(f.Get("targets"), "targets mixes deb and rpm systems; give each format a build file of its own")
	}

	release := f.build.Release
	if formats["rpm"] && release.UploadHost == "" {
		release.UploadHost = defaultUploadHost
		if !f.rep141 {
			f.Warnf("upload-host", "rpm packages need upload_host; the host %q is assumed", release.UploadHost)
		}
	}
}

// checkTargetRepository checks that a target's packages have a place to go, and
// that its jobs install from that place.
func (f buildFile) checkTargetRepository(t *BuildTarget) {
	switch {
	case t.TargetRepository == "" && !f.rep141:
		f.Require("target_repository")
	case t.TargetRepository == "":
		f.Get("targets").Warnf("target-repository", "no _config gives apt_target_repository or yum_repository "+
			"for %s %s, so its packages cannot be built", t.Target.OS, t.Target.Code)
	case t.Target.Format() == "deb" && !hasRepository(t.Repositories, t.TargetRepository):
		f.Get("target_repository").Warnf("target-repository", "target_repository is not exactly one of "+
			"repositories.urls, so binary jobs will not find their source packages")
	}
}

func syncCriteria(v doc.Value) SyncCriteria {
	s := optionalSection(v)
	defer s.Done()

	percent := percentage(s.Get("package_percent"))
	criteria := SyncCriteria{
		Pos:                   v.Pos(),
		Packages:              entries(s.Get("packages")),
		PackageCount:          integer(s.Get("package_count"), 0),
		PackagePercent:        int(percent),
		RequireCurrentVersion: s.Get("require_current_version").Bool(false),
		MaxRegressions:        s.Get("max_regressions").Number(0, mostOfAnything),
		AutoTriggerMain:       s.Get("auto_trigger_main").Bool(false),
	}
	if percent != math.Trunc(percent) {
		criteria.FractionalPercent = percent
	}
	return criteria
}
