package machine

import (
	"maps"
	"net/url"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
)

// moves returns all that can happen. What is listed twice happens twice as often.
func (w *admins) moves() map[string]func(*rapid.T) {
	return map[string]func(*rapid.T){
		"an edit":          w.editFiles,
		"another edit":     w.editFiles,
		"a typo":           w.makeTypo,
		"the cache":        w.changeCache,
		"a freeze":         w.freeze,
		"by hand":          w.meddle,
		"apply":            w.applyByHand,
		"a management job": w.runAnyManagementJob,
		"the cache's job":  w.runDistributionsJob,
	}
}

// drawFarm favours the first farm, so that its edits and its runs meet.
func (w *admins) drawFarm(rt *rapid.T) *adminsFarm {
	if oneIn(rt, 4, "the second farm") {
		return w.farms[1]
	}
	return w.farms[0]
}

// drawSite favours the farm's own controller.
func (w *admins) drawSite(rt *rapid.T, farm *adminsFarm) *site {
	if oneIn(rt, 4, "the other controller") {
		return w.otherThan(farm.home)
	}
	return farm.home
}

// drawJob draws one of the jobs that a farm has made on a controller, or returns "" if none fits.
func drawJob(rt *rapid.T, s *site, farm farm, fits func(jenkinstest.Job) bool) string {
	names := s.jobsOf(farm, fits)
	if len(names) == 0 {
		return ""
	}
	return rapid.SampledFrom(names).Draw(rt, "job")
}

func (w *admins) editFiles(rt *rapid.T) { w.drawFarm(rt).edit(rt, w.sites) }

func (w *admins) makeTypo(rt *rapid.T) {
	w.drawFarm(rt).typo = rapid.SampledFrom(typos).Draw(rt, "typo")
}

// changeCache makes a release, or opens or closes a gap in the cache.
func (w *admins) changeCache(rt *rapid.T) {
	farm := w.drawFarm(rt)
	if rapid.Bool().Draw(rt, "a release") {
		farm.releases[rapid.SampledFrom(chain).Draw(rt, "released")]++
		return
	}
	farm.uncached = rapid.SampledFrom([]string{"b", "", "a", "c"}).Draw(rt, "missing from the cache")
}

func (w *admins) freeze(rt *rapid.T) {
	farm := w.drawFarm(rt)
	s := w.drawSite(rt, farm)
	ofPackage := rapid.Bool().Draw(rt, "of a package")
	name := drawJob(rt, s, farm, func(job jenkinstest.Job) bool {
		return !job.Disabled && isBuildJob(job.Name) == ofPackage
	})
	if name != "" {
		s.freeze(name)
	}
}

// describe replaces a job's whole configuration with another maker's, or creates it.
func (w *admins) describe(s *site, name, maker string) {
	description := "Ask me before you touch this"
	if maker == byRosBuildfarm {
		description = "Generated at 2024-01-01 from template 'x'"
	}
	s.editJob(name, func(job *jenkinstest.Job) {
		job.Config = "<project><description>" + description + "</description></project>"
	})
	s.makers["job/"+name] = maker
	delete(s.frozen, name)
}

// meddle does something else to a controller by hand.
func (w *admins) meddle(rt *rapid.T) {
	farm := w.drawFarm(rt)
	s := w.drawSite(rt, farm)
	deeds := []string{"replace", "restore", "build", "enable", "copy", "edit", "ros_buildfarm"}
	deed := rapid.SampledFrom(deeds).Draw(rt, "deed")
	if deed == "restore" {
		w.restoreCopy(rt, farm.home)
		return
	}

	name := drawJob(rt, s, farm, func(job jenkinstest.Job) bool { return deed != "enable" || job.Disabled })
	if name == "" {
		return
	}
	switch deed {
	case "replace":
		w.describe(s, name, byPerson)
	case "ros_buildfarm":
		w.describe(s, name, byRosBuildfarm)
	case "build":
		s.editJob(name, func(job *jenkinstest.Job) { job.Building = true })
	case "enable":
		s.thaw(name)
	case "copy":
		original := s.Jobs()[name]
		s.editJob("copy", func(job *jenkinstest.Job) { job.Config = original.Config })
		s.makers["job/copy"] = byPerson
	case "edit":
		w.edited[name] = true
		s.editJob(name, func(job *jenkinstest.Job) {
			job.Config = strings.Replace(job.Config, "<daysToKeep>", "<daysToKeep>1", 1)
		})
	}
}

// restoreCopy makes the other controller a copy of one. Its admin may forget to give it its own URL.
func (w *admins) restoreCopy(rt *rapid.T, original *site) {
	duplicate := w.otherThan(original)
	duplicate.restore(original.backup())
	duplicate.ownURL = duplicate.URL
	if rapid.Bool().Draw(rt, "keeps the original's URL") {
		duplicate.ownURL = original.ownURL
	}
}

func (w *admins) applyByHand(rt *rapid.T) {
	farm := w.drawFarm(rt)
	r := adminApply(farm).on(w.drawSite(rt, farm))

	if rapid.Bool().Draw(rt, "filtered") {
		r.args = append(r.args, drawFilters(rt, farm)...)
	}
	r.args = append(r.args, drawApplyFlags(rt)...)
	if name := r.site.lostJob(); name != "" && rapid.Bool().Draw(rt, "reclaims") {
		r.args = append(r.args, "--reclaim="+name)
	}

	r.mishap = drawMishap(rt)
	w.run(r)
}

func drawFilters(rt *rapid.T, farm *adminsFarm) []string {
	filters := []string{
		"--kind=manage", "--distro=" + farm.ownDistros[0], "--kind=release", "--package=b", "--build=default",
		"--distro=" + farm.ownDistros[1], "--kind=source", "--repository=a", "--target=ubuntu:noble:amd64",
		"--build=" + farm.id, "--package=nosuch", "--kind=ci",
	}
	return rapid.SliceOfN(rapid.SampledFrom(filters), 1, 2).Draw(rt, "filters")
}

func drawApplyFlags(rt *rapid.T) []string {
	odds := []struct {
		flag  string
		oneIn int
	}{
		{flag: "--prune", oneIn: 2},
		{flag: "--keep-disabled", oneIn: 2},
		{flag: "--max-delete=2", oneIn: 4},
		{flag: "--max-delete=500", oneIn: 8},
		{flag: "--max-disable=2", oneIn: 8},
		{flag: "--timezone=CET", oneIn: 8},
		{flag: "--skip-cycles", oneIn: 4},
		{flag: "--adopt", oneIn: 4},
		{flag: "--verify", oneIn: 16},
		{flag: "--dry-run", oneIn: 16},
	}

	var flags []string
	for _, chance := range odds {
		if oneIn(rt, chance.oneIn, chance.flag) {
			flags = append(flags, chance.flag)
		}
	}
	return flags
}

// lostJob returns the first job whose description a person has replaced, or "".
func (s *site) lostJob() string {
	for _, key := range slices.Sorted(maps.Keys(s.makers)) {
		name, isJob := strings.CutPrefix(key, "job/")
		if isJob && s.makers[key] == byPerson && strings.Contains(name, "_") {
			return name
		}
	}
	return ""
}

func (w *admins) runAnyManagementJob(rt *rapid.T) {
	w.runSomeJob(rt, func(name string) bool { return isReconfigureJob(name) || strings.Contains(name, "_trigger-") })
}

func (w *admins) runDistributionsJob(rt *rapid.T) { w.runSomeJob(rt, isDistributionsJob) }

func (w *admins) runSomeJob(rt *rapid.T, fits func(string) bool) {
	farm := w.drawFarm(rt)
	s := w.drawSite(rt, farm)
	name := drawJob(rt, s, farm, func(job jenkinstest.Job) bool { return isEnabled(job) && fits(job.Name) })
	if name == "" {
		return
	}

	// A trigger job sends several requests at once, so a fault would not strike the same one each time.
	b := build{farm: farm, site: s, job: name}
	if isReconfigureJob(name) {
		b.mishap = drawMishap(rt)
	} else {
		// --missing-only would read package repositories, and these farms have none.
		args := rapid.SampledFrom([]string{"--source-only", "--not-failed-only"}).Draw(rt, "args")
		b.parameters = url.Values{"args": {args}}
	}
	w.runJob(b)
}
