package machine

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// The loop's packages. The repository lidar has sdk, and driver, which depends on it. A
// release may rename sdk to kit. app depends on driver, and tool on nothing. Those two
// each have a repository of their own name.
const (
	lidar  = "lidar"
	sdk    = "sdk"
	kit    = "kit"
	driver = "driver"
	app    = "app"
	tool   = "tool"
)

func repositoryOf(pkg string) string {
	if pkg == app || pkg == tool {
		return pkg
	}
	return lidar
}

// release is one version of a repository.
type release struct {
	repository string
	number     int
	// renamed says that lidar has kit in the place of sdk.
	renamed bool
	// buildsOnly says that app needs driver only in order to build.
	buildsOnly bool
}

func (r release) upstreamVersion() string { return fmt.Sprintf("1.%d.0", r.number) }
func (r release) version() string         { return r.upstreamVersion() + "-1" }

// packages returns them in build order.
func (r release) packages() []string {
	switch {
	case r.repository != lidar:
		return []string{r.repository}
	case r.renamed:
		return []string{kit, driver}
	}
	return []string{sdk, driver}
}

// dependency returns the package that one of the release's needs in order to build, or "".
func (r release) dependency(pkg string) string {
	switch pkg {
	case driver:
		return r.packages()[0]
	case app:
		return driver
	}
	return ""
}

// runDependency returns the package that it needs in order to be installed, or "".
func (r release) runDependency(pkg string) string {
	if r.buildsOnly {
		return ""
	}
	return r.dependency(pkg)
}

func (r release) manifest(pkg string) string {
	switch {
	case r.dependency(pkg) == "":
		return ft.Manifest(pkg, r.upstreamVersion())
	case r.buildsOnly:
		return ft.Manifest(pkg, r.upstreamVersion(), "build_depend="+r.dependency(pkg))
	}
	return ft.Manifest(pkg, r.upstreamVersion(), r.dependency(pkg))
}

// flaw is what is wrong with a release until someone mends it.
type flaw string

const (
	flawless     flaw = ""
	unfetchable  flaw = "its archive is missing"
	lacksFirst   flaw = "its archive lacks the first package"
	sourceFails  flaw = "the last package's source build fails"
	binariesFail flaw = "all its binary builds fail"
	lastFails    flaw = "the last package's binary builds fail"
)

// hides reports whether the flaw keeps a package's manifest from the cache.
func (f flaw) hides(r release, pkg string) bool {
	return f == unfetchable || (f == lacksFirst && pkg == r.packages()[0])
}

// breaks reports whether the flaw makes a build fail.
func (f flaw) breaks(r release, pkg string, t target) bool {
	isLast := pkg == r.packages()[len(r.packages())-1]
	if t.isSource() {
		return f == sourceFails && isLast
	}
	return f == binariesFail || (f == lastFails && isLast)
}

// catalogue holds the release of each repository, as a distribution file or a cache has it.
type catalogue map[string]release

func (c catalogue) packages() []string {
	var all []string
	for _, repository := range slices.Sorted(maps.Keys(c)) {
		all = append(all, c[repository].packages()...)
	}
	return all
}

func (c catalogue) releaseOf(pkg string) (r release, released bool) {
	r, released = c[repositoryOf(pkg)]
	return r, released && slices.Contains(r.packages(), pkg)
}

// chain returns a package and all that it depends on.
func (c catalogue) chain(pkg string) []string {
	var all []string
	for pkg != "" {
		all = append(all, pkg)
		pkg = c[repositoryOf(pkg)].dependency(pkg)
	}
	return all
}

// target is an architecture of a release of Ubuntu, or that release's source packages.
type target struct{ code, arch string }

var (
	nobleAMD = target{code: "noble", arch: "amd64"}
	nobleARM = target{code: "noble", arch: "arm64"}
	jammyAMD = target{code: "jammy", arch: "amd64"}

	allTargets = []target{nobleAMD, nobleARM, jammyAMD}
)

func (t target) String() string  { return t.code + ":" + t.arch }
func (t target) sources() target { return target{code: t.code, arch: "source"} }
func (t target) isSource() bool  { return t == t.sources() }

// withSources returns the targets, after those of their source packages.
func withSources(targets []target) []target {
	var sources []target
	for _, t := range targets {
		if !slices.Contains(sources, t.sources()) {
			sources = append(sources, t.sources())
		}
	}
	return append(sources, targets...)
}

// The jobs that take packages to main.
const (
	cacheJob          = "test_rosdistro-cache"
	distroReconfigure = "test_reconfigure-jobs"
	importJob         = "Trel_import-package"
	gateJob           = "Trel_sync-packages-to-main-auto"
	mainSync          = "Trel_sync-packages-to-main"
)

// fileJob is a management job of which each release build file has its own.
type fileJob string

const (
	nightlyReconfigure fileJob = "reconfigure-jobs"
	sourcesTrigger     fileJob = "trigger-jobs"
	missedTrigger      fileJob = "trigger-missed-jobs"
	brokenTrigger      fileJob = "trigger-broken-with-non-broken-upstream"
	statusJob          fileJob = "release-status-page"
)

// of returns the name of the job for a target's build file.
func (j fileJob) of(t target) string { return t.prefix("Trel_") + string(j) }

// prefix adds the name of the target's build file to that of a kind of job.
// As on real farms, ARM has a build file of its own.
func (t target) prefix(kind string) string {
	if t == nobleARM {
		return kind + "arm_"
	}
	return kind
}

func (t target) testingSync() string {
	return "Trel_sync-packages-to-testing_" + t.code + "_" + t.arch
}

// job returns the name of the job that builds a package for the target.
func (t target) job(pkg string) string {
	short := "u" + strings.ToUpper(t.code[:1])
	if t.isSource() {
		return "Tsrc_" + short + "__" + pkg + "__ubuntu_" + t.code + "__source"
	}
	short += map[string]string{"amd64": "64", "arm64": "v8"}[t.arch]
	return t.prefix("Tbin_") + short + "__" + pkg + "__ubuntu_" + t.code + "_" + t.arch + "__binary"
}

// builtBy returns what a source or binary job builds.
func builtBy(job string) (pkg string, t target) {
	parts := strings.Split(job, "__")
	platform := strings.Split(parts[2]+"_source", "_")
	return parts[1], target{code: platform[1], arch: platform[2]}
}

func isPackageJob(name string) bool {
	return strings.HasSuffix(name, "__source") || strings.HasSuffix(name, "__binary")
}
