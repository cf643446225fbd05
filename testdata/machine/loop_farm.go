package machine

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// loopFarm is what the files of the loop's farm say, and what its cache says.
type loopFarm struct {
	whereabouts
	setting setting
	hostURL string

	released catalogue
	// changed holds the repositories whose release has changed.
	changed map[string]bool
	targets []target
	// blacklisted holds a package for all targets, and blacklistedOnARM one for nobleARM. Each may be empty.
	blacklisted, blacklistedOnARM string
	ignoresTool                   bool
	paused                        []string
	jobFlags                      string
	timeout                       int

	// cache is the last one that was published.
	cache publishedCache
}

func (f *loopFarm) files() ft.Files {
	files := ft.Files{"distribution.yaml": f.distribution()}
	byFile := map[string][]target{}
	for _, t := range f.targets {
		name := "default"
		if t == nobleARM {
			name = "arm"
		}
		byFile[name] = append(byFile[name], t)
	}

	var builds []string
	for _, name := range slices.Sorted(maps.Keys(byFile)) {
		files[name+".yaml"] = f.releaseBuild(byFile[name])
		builds = append(builds, name+": "+name+".yaml")
	}
	buildFiles := "release_builds: {" + strings.Join(builds, ", ") + "}"
	contents := "distribution: [distribution.yaml], distribution_cache: '" + f.hostURL + cachePath + "'"

	// Only REP 141's files can name several controllers.
	var index lines
	if f.setting.split {
		index.add("type: index\nversion: 2")
		index.add("distributions: {test: {%s, %s, source_builds: [source.yaml]}}", contents, buildFiles)
		files["source.yaml"] = f.sourceBuild()
	} else {
		index.add("type: buildfarm\nversion: 1\njenkins_url: %s\nrosdistro_index_url: rosdistro.yaml", f.home.URL)
		index.add("distributions: {test: {%s}}", buildFiles)
		files["rosdistro.yaml"] = "type: index\nversion: 4\ndistributions: {test: {" + contents + "}}\n"
	}
	files["index.yaml"] = index.String() + f.settings()
	return files
}

// lines is a file in the making.
type lines struct{ strings.Builder }

func (l *lines) add(format string, args ...any) { fmt.Fprintf(l, format+"\n", args...) }

// settings returns what both kinds of index have.
func (f *loopFarm) settings() string {
	var file lines
	file.add("status_page_repositories:")
	file.add("  default: ['%s', '%s', '%s']", f.stageURL(building), f.stageURL(testingStage), f.stageURL(mainStage))

	file.add("rosfarm:")
	file.add("  name: %s", f.id)
	file.add("  reconfigure_args: [%s]", strings.Join(slices.Concat(everyRunsFlags, strings.Fields(f.jobFlags)), ", "))
	file.add("  paused:")
	for _, pattern := range f.paused {
		file.add("    '%s': a freeze", pattern)
	}
	return file.String()
}

func (f *loopFarm) stageURL(name stageName) string { return f.hostURL + name.path() }

func (f *loopFarm) releaseBuild(targets []target) string {
	var file lines
	file.add("type: release-build\nversion: 2\nupload_credential_id: upload")
	file.add("jenkins_binary_job_timeout: %d", f.timeout)
	file.add("abi_incompatibility_assumed: %t", f.setting.rebuilds)
	file.add("target_repository: %s", f.stageURL(building))
	file.add("repositories: {urls: ['%s'], keys: ['']}", f.stageURL(building))
	file.add("package_blacklist: [%s]", f.blacklisted)
	if f.ignoresTool {
		file.add("package_ignore_list: [%s]", tool)
	}

	file.add("sync:\n  auto_trigger_main: true\n  package_count: 1")
	if f.setting.needsAll {
		file.add("  package_percent: 100")
	}

	if f.setting.split {
		file.add("jenkins_url: %s\nskip_ignored_packages: false", f.home.URL)
	}

	file.add("targets:\n  ubuntu:")
	for _, t := range targets {
		file.add("    %s:\n      %s:", t.code, t.arch)
		if t == nobleARM {
			file.add("        _config: {package_blacklist: [%s]}", f.blacklistedOnARM)
		}
	}
	return file.String()
}

func (f *loopFarm) sourceBuild() string {
	var file lines
	file.add("type: source-build\nversion: 3\ntargets: {ubuntu: {noble: {amd64: }}}")
	file.add("jenkins_url: %s\njenkins_job_timeout: %d", f.second.URL, f.timeout)
	return file.String()
}

func (f *loopFarm) distribution() string {
	var file lines
	file.add("type: distribution\nversion: 2\nrelease_platforms: {ubuntu: [jammy, noble]}\nrepositories:")
	for _, name := range slices.Sorted(maps.Keys(f.released)) {
		r := f.released[name]
		file.add("  %s:\n    release:", name)
		file.add("      type: tar\n      url: %s", f.hostURL+archivePath(r))
		file.add("      version: %s\n      tags: {release: '{package}'}", r.version())
		file.add("      packages: [%s]", strings.Join(r.packages(), ", "))
		if name == lidar {
			file.add("    source: {type: git, url: '%s/lidar.git', version: main}", f.hostURL)
		}
	}
	return file.String()
}

func (f *loopFarm) pauses(job string) bool {
	return slices.ContainsFunc(f.paused, func(pattern string) bool { return matches(pattern, job) })
}

func matches(pattern, job string) bool {
	matched, _ := path.Match(pattern, job)
	return matched
}

func (f *loopFarm) hasReleased(pkg string) bool { return f.changed[repositoryOf(pkg)] }

func (f *loopFarm) mayMistake(string, bool) bool { return false }

// targetsOf returns the targets of the build file whose job has that name.
func (f *loopFarm) targetsOf(job string) []target {
	isForARM := strings.HasPrefix(job, nobleARM.prefix("Trel_"))
	return slices.DeleteFunc(slices.Clone(f.targets), func(t target) bool { return (t == nobleARM) != isForARM })
}

// servedBy returns those of the farm's targets that need a package of t: itself, or all that share its sources.
func (f *loopFarm) servedBy(t target) []target {
	return slices.DeleteFunc(slices.Clone(f.targets), func(own target) bool { return own != t && own.sources() != t })
}

// ignores reports whether a package is released and on the ignore list.
func (f *loopFarm) ignores(pkg string) bool {
	_, released := f.released.releaseOf(pkg)
	return released && pkg == tool && f.ignoresTool
}

// admits reports whether the build file has a package built for a target, given the dependencies in c.
func (f *loopFarm) admits(c catalogue, pkg string, t target) bool {
	if f.ignores(pkg) {
		return false
	}
	chain := c.chain(pkg)
	return slices.ContainsFunc(f.servedBy(t), func(own target) bool {
		onARM := own == nobleARM && slices.Contains(chain, f.blacklistedOnARM)
		return !onARM && !slices.Contains(chain, f.blacklisted)
	})
}

// wants reports whether the files ask for a package on a target.
func (f *loopFarm) wants(pkg string, t target) bool {
	_, released := f.released.releaseOf(pkg)
	return released && f.admits(f.released, pkg, t)
}

// mayWant is wants for someone who knows the dependencies only from the cache.
func (f *loopFarm) mayWant(pkg string, t target) bool {
	_, released := f.released.releaseOf(pkg)
	return f.wants(pkg, t) || (released && f.admits(f.cache.releases, pkg, t))
}

// surelyWants reports whether both the files and the cache say so.
func (f *loopFarm) surelyWants(pkg string, t target) bool {
	return f.wants(pkg, t) && f.admits(f.cache.releases, pkg, t)
}

// wantedJobs returns the jobs of what is released, and of what the agents still build in its place.
func (f *loopFarm) wantedJobs() []wantedJob {
	packages := f.released.packages()
	for _, pkg := range f.cache.releases.packages() {
		_, remains := f.released[repositoryOf(pkg)]
		if remains && !slices.Contains(packages, pkg) {
			packages = append(packages, pkg)
		}
	}

	var jobs []wantedJob
	for _, t := range withSources(f.targets) {
		for _, pkg := range packages {
			name := t.job(pkg)
			jobs = append(jobs, wantedJob{name: name, excluded: f.pauses(name) || !f.admits(f.cache.releases, pkg, t)})
		}
	}
	return jobs
}
