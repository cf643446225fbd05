package planner

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
)

// The abbreviations are ros_buildfarm's, and fixed: they are part of job names.
var (
	shortOS = map[string]string{
		"ubuntu": "u",
		"debian": "d",
		"rhel":   "el",
		"fedora": "fc",
	}
	shortArch = map[string]string{
		"amd64":   "64",
		"x86_64":  "64",
		"i386":    "32",
		"arm64":   "v8",
		"aarch64": "v8",
		"armhf":   "hf",
		"armhfp":  "hf",
	}
	// initialled are the code names that shrink to their initial.
	initialled = []string{
		"artful", "bionic", "bullseye", "buster", "focal", "jammy", "jessie", "noble", "resolute",
		"saucy", "stretch", "trusty", "utopic", "vivid", "wily", "xenial", "yakkety", "zesty",
	}
)

// initial returns the first letter of a name, as a capital.
func initial(name string) string {
	if name == "" {
		return ""
	}
	return strings.ToUpper(name[:1])
}

// prefix returns, for instance, "Jdev" or "Jbin_rhel". The build is left out if
// it is the default one, or empty.
func prefix(distro, stem, build string) string {
	s := initial(distro) + stem
	if build != config.DefaultBuild && build != "" {
		s += "_" + build
	}
	return s
}

// shortTarget returns, for instance, "uN64" for ubuntu:noble:amd64.
func shortTarget(t config.Target) string {
	os := cmp.Or(shortOS[t.OS], t.OS)
	arch := cmp.Or(shortArch[t.Arch], t.Arch)
	code := t.Code
	if slices.Contains(initialled, code) {
		code = initial(code)
	}
	return os + code + arch
}

// longTarget returns os_code_arch, or os_code for a source job's target.
func longTarget(t config.Target) string { return strings.ReplaceAll(t.String(), ":", "_") }

func viewPattern(view, jobSuffix string) string {
	return regexp.QuoteMeta(view) + "__.+" + regexp.QuoteMeta(jobSuffix)
}

// OSPackageName returns the name of a package's deb or rpm.
func OSPackageName(distro, pkg string) string {
	return config.OSPackageName(distro, pkg)
}

// longestName leaves room for a suffix within a file name's 255 bytes.
const longestName = 240

// indexNames indexes the jobs and views by name. It reports the names that are
// too long, and those that Jenkins would take for the same.
func (p *planner) indexNames() {
	// When two origins clash, all their jobs do. One error is enough for the pair.
	type originPair struct{ first, second string }
	reported := map[originPair]bool{}
	reportClash := func(noun, firstName, secondName string, first, second *Origin) {
		pair := originPair{first: first.describe(), second: second.describe()}
		if reported[pair] {
			return
		}
		reported[pair] = true
		p.diags.Errorf(p.position(second), "%s %s of %s would share its name, ignoring case, with %s of %s",
			noun, secondName, pair.second, firstName, pair.first)
	}

	p.allViews = make(map[string]*View, len(p.Views))
	for _, v := range p.Views {
		key := strings.ToLower(v.Name)
		if first := p.allViews[key]; first != nil {
			reportClash("view", first.Name, v.Name, &first.Origin, &v.Origin)
		}
		p.allViews[key] = v
	}

	p.allJobs = make(map[string]*Job, len(p.Jobs))
	for _, j := range p.Jobs {
		key := strings.ToLower(j.Name)
		if first := p.allJobs[key]; first != nil {
			reportClash("job", first.Name, j.Name, &first.Origin, &j.Origin)
		}
		p.allJobs[key] = j

		if len(j.Name) > longestName {
			p.diags.Errorf(p.position(&j.Origin), "job name %.60s... is longer than the limit of %d characters",
				j.Name, longestName)
		}
	}
}

// describe returns, for instance, "jazzy release default ubuntu:noble:amd64".
func (o *Origin) describe() string {
	parts := []string{o.Distro, string(o.Kind), o.Build, o.Target.String()}
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
	return strings.Join(parts, " ")
}

// position returns the best line to blame for something's existence.
func (p *planner) position(o *Origin) diag.Pos {
	if len(o.users) > 0 {
		u := governing(o.users)
		if u.on != nil {
			return u.on.Pos
		}
		return u.build.Pos
	}
	if d := p.distributionNamed(o.Distro); d != nil {
		return d.Pos
	}
	return diag.Pos{File: p.Farm.Index}
}

// distributionNamed returns one of the farm's distributions, or nil.
func (p *Plan) distributionNamed(name string) *config.Distribution {
	for _, d := range p.Farm.Distributions {
		if d.Name == name {
			return d
		}
	}
	return nil
}
