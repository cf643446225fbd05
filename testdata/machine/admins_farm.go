package machine

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"pgregory.net/rapid"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// chain holds the packages that a farm may have. Each depends on the one before it.
var chain = []string{"a", "b", "c"}

// typo is a mistake in a farm's files.
type typo string

const (
	noTypo            typo = ""
	sourceTargetTypo  typo = "nobel in the source build"
	releaseTargetTypo typo = "nobel in the release build"
	buildNameTypo     typo = "a misspelt name of the source build"
	distroTypo        typo = "a misspelt distribution"
	argumentTypo      typo = "--prnue"
	syntaxTypo        typo = "broken YAML"
	emptyCache        typo = "a cache without manifests"
	cycle             typo = "a dependency cycle"
)

var typos = []typo{
	sourceTargetTypo, noTypo, releaseTargetTypo, buildNameTypo, cycle, emptyCache, distroTypo, argumentTypo, syntaxTypo,
}

// The two farms, as the makers of jobs.
const (
	firstFarm  = "first"
	secondFarm = "second"
)

// adminsFarm is what a farm's files say.
type adminsFarm struct {
	whereabouts
	// named is how many of the two farms began with a name.
	named int
	// ownDistros are those that it may have, and distros those that it has.
	ownDistros, distros []string

	name        string
	formerNames []string
	packages    []string
	large       bool
	releases    map[string]int
	// uncached and blacklisted each name a package, or are empty.
	uncached, blacklisted string
	paused                string
	timeout               int
	timezone              string
	jobFlags              string
	// manual says that it has a doc job that belongs to no distribution.
	manual bool
	typo   typo
}

func (w *admins) newFarms() [2]*adminsFarm {
	first := w.newFarm(0, firstFarm, "test", "old")
	first.large = w.scenario.large

	second := w.newFarm(1, secondFarm, "blue", "green")
	if w.scenario.rivals {
		second = w.newFarm(1, secondFarm, "test", "green")
	}
	if w.scenario.second == forSecondFarm {
		second.home = w.sites[1]
	}
	return [2]*adminsFarm{first, second}
}

func (w *admins) newFarm(i int, id string, distros ...string) *adminsFarm {
	f := &adminsFarm{
		whereabouts: whereabouts{id: id, folder: w.folders[i], home: w.sites[0]},
		named:       w.scenario.names,
		ownDistros:  distros,
		distros:     []string{distros[0]},
		packages:    slices.Clone(chain),
		releases:    map[string]int{},
		timeout:     100,
		jobFlags:    w.scenario.jobFlags,
		manual:      true,
	}
	if i < w.scenario.names {
		f.name = id
	}
	return f
}

func drawJobFlags(rt *rapid.T) string {
	choices := []string{"--prune", "--prune --max-delete=2", "", "--max-disable=2"}
	return rapid.SampledFrom(choices).Draw(rt, "reconfigure_args")
}

// edit makes one deliberate change.
func (f *adminsFarm) edit(rt *rapid.T, sites [2]*site) {
	pick := func(label string, values ...string) string { return rapid.SampledFrom(values).Draw(rt, label) }

	switch pick("edit", "package", "blacklist", "distribution", "timeout", "pause", "manual", "name",
		"reconfigure_args", "timezone", "jenkins_url") {
	case "package":
		f.packages = toggled(f.packages, pick("package", chain...))
	case "blacklist":
		f.blacklisted = pick("blacklisted", "a", "", "b")
	case "distribution":
		f.distros = toggled(f.distros, pick("distribution", f.ownDistros[1], f.ownDistros[0]))
	case "timeout":
		f.timeout++
	case "pause":
		f.paused = pick("paused", "*_sync-packages-*", "", "*__b__*", "*rel_*", "*_reconfigure-jobs")
	case "manual":
		f.manual = !f.manual
	case "name":
		f.rename(rapid.Bool().Draw(rt, "remembers its former name"))
	case "reconfigure_args":
		f.jobFlags = drawJobFlags(rt)
	case "timezone":
		f.timezone = pick("timezone", "EET", "")
	case "jenkins_url":
		f.home = sites[rapid.IntRange(0, 1).Draw(rt, "controller")]
	}
}

// toggled returns a sorted list with the value taken out, or put in.
func toggled(list []string, value string) []string {
	if i := slices.Index(list, value); i >= 0 {
		return slices.Delete(list, i, i+1)
	}
	return slices.Sorted(slices.Values(append(list, value)))
}

func (f *adminsFarm) rename(remember bool) {
	former := f.name
	if former == "" {
		former = "default"
	}
	if remember {
		f.formerNames = append(f.formerNames, former)
	}
	f.name = f.id + "-" + former
}

// files returns the farm's files.
func (f *adminsFarm) files() ft.Files {
	files := ft.Small(f.graph(), f.releaseSettings())
	files["index.yaml"] = f.index()
	if f.manual {
		ft.WithManual(files, f.id)
	}

	for pkg, n := range f.releases {
		old := "/" + pkg + "-release.git', version: 1.0.0-1,"
		released := fmt.Sprintf("/%s-release.git', version: 1.0.0-%d,", pkg, 1+n)
		for _, file := range []string{"distribution.yaml", "cache.yaml"} {
			files[file] = strings.Replace(files[file], old, released, 1)
		}
	}
	if slices.Contains(f.packages, f.uncached) {
		files.Edit("cache.yaml", "  "+f.uncached+": '", "  ."+f.uncached+": '")
	}
	f.addTypo(files)

	files["rosdistro.yaml"] = "type: index\nversion: 4\ndistributions:\n"
	for _, distro := range f.ownDistros {
		const entry = "  %[1]s: {distribution: [distribution.yaml], distribution_cache: %[1]s.yaml}\n"
		files["rosdistro.yaml"] += fmt.Sprintf(entry, distro)
		files[distro+".yaml"] = strings.Replace(files["cache.yaml"], "name: test", "name: "+distro, 1)
	}
	delete(files, "cache.yaml")
	return files
}

// graph returns the packages as ft.Small takes them.
func (f *adminsFarm) graph() string {
	dependencies := map[string]string{"b": "a", "c": "b"}
	if f.typo == cycle {
		dependencies["b"] = "a c"
	}

	var lines []string
	for _, pkg := range f.packages {
		lines = append(lines, pkg+": "+dependencies[pkg])
	}
	switch {
	case f.large:
		lines = append(lines, ft.Many(18))
	case len(lines) == 0:
		lines = append(lines, "other")
	}
	return strings.Join(lines, ";")
}

func (f *adminsFarm) releaseSettings() string {
	settings := fmt.Sprintf("jenkins_binary_job_timeout: %d\npackage_blacklist: [%s]\n", f.timeout, f.blacklisted)
	if f.large {
		settings += "targets: {ubuntu: {noble: [amd64, arm64, armhf, i386], jammy: [amd64, arm64, armhf, i386]}}"
	}
	return settings
}

func (f *adminsFarm) index() string {
	var index strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&index, format+"\n", args...) }

	line("type: buildfarm\nversion: 1\njenkins_url: %s\nrosdistro_index_url: rosdistro.yaml", f.home.URL)
	line("notification_emails: [%s@example.org]", f.id)
	line("rosfarm:")
	line("  reconfigure_args: [%s]", strings.Join(slices.Concat(everyRunsFlags, strings.Fields(f.jobFlags)), ", "))
	line("  former_names: [%s]", strings.Join(f.formerNames, ", "))
	if f.name != "" {
		line("  name: %s", f.name)
	}
	if f.timezone != "" {
		line("  timezone: %s", f.timezone)
	}
	if f.paused != "" {
		line("  paused: {'%s': a freeze}", f.paused)
	}

	line("distributions:")
	for _, distro := range f.distros {
		line("  %s: {release_builds: {default: release.yaml}, source_builds: {default: source.yaml}}", distro)
	}
	return index.String()
}

func (f *adminsFarm) addTypo(files ft.Files) {
	slip := func(file, right, wrong string) { files[file] = strings.ReplaceAll(files[file], right, wrong) }

	switch f.typo {
	case sourceTargetTypo:
		slip("source.yaml", "noble", "nobel")
	case releaseTargetTypo:
		slip("release.yaml", "noble", "nobel")
	case buildNameTypo:
		slip("index.yaml", "default: source.yaml", "dflt: source.yaml")
	case distroTypo:
		slip("index.yaml", ": {release_builds", "x: {release_builds")
	case argumentTypo:
		slip("index.yaml", "reconfigure_args: [", "reconfigure_args: [--prnue, ")
	case syntaxTypo:
		slip("release.yaml", "targets: {", "targets: {[")
	case emptyCache:
		slip("cache.yaml", "release_package_xmls", "other")
	}
}

// wantedJobs returns the jobs on ubuntu:noble:amd64 of the packages of the chain.
func (f *adminsFarm) wantedJobs() []wantedJob {
	var jobs []wantedJob
	for _, distro := range f.distros {
		initial := strings.ToUpper(distro[:1])
		for _, pkg := range f.packages {
			if f.typo != sourceTargetTypo && f.typo != buildNameTypo {
				name := initial + "dev__" + pkg + "__ubuntu_noble_amd64"
				jobs = append(jobs, wantedJob{name: name, excluded: f.pauses(name), certain: true})
			}
			if f.typo == releaseTargetTypo {
				continue
			}

			for _, inTest := range []string{ft.Source(pkg), ft.Binary(pkg)} {
				name := initial + inTest[1:]
				jobs = append(jobs, wantedJob{
					name:     name,
					excluded: f.pauses(name) || f.needs(pkg, f.blacklisted),
					certain:  f.typo != cycle && f.typo != emptyCache && !f.needs(pkg, f.uncached),
				})
			}
		}
	}
	return jobs
}

// needs reports whether a package is, or depends on, another one of the farm.
func (f *adminsFarm) needs(pkg, other string) bool {
	for i := slices.Index(chain, pkg); i >= 0 && slices.Contains(f.packages, chain[i]); i-- {
		if chain[i] == other {
			return true
		}
	}
	return false
}

func (f *adminsFarm) pauses(job string) bool {
	matches, _ := path.Match(f.paused, job)
	return matches
}

func (f *adminsFarm) hasReleased(pkg string) bool { return f.releases[pkg] > 0 }

func (f *adminsFarm) mayMistake(maker string, adopts bool) bool {
	switch f.named {
	case 0:
		return maker == firstFarm || maker == secondFarm
	case 1:
		return maker == secondFarm && adopts
	}
	return false
}
