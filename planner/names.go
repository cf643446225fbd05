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
	shortOS   = map[string]string{"ubuntu": "u", "debian": "d", "rhel": "el", "fedora": "fc"}
	shortArch = map[string]string{"amd64": "64", "x86_64": "64", "i386": "32", "arm64": "v8", "aarch64": "v8", "armhf": "hf", "armhfp": "hf"}
	// initialled are the code names that shrink to their initial.
	initialled = strings.Fields(`artful bionic bullseye buster focal jammy jessie noble resolute
		saucy stretch trusty utopic vivid wily xenial yakkety zesty`)
)

// prefix returns, for instance, "Jdev" or "Jbin_rhel". An empty build is left out too.
func prefix(distro, stem, build string) string {
	s := strings.ToUpper(distro[:min(len(distro), 1)]) + stem
	if build != config.DefaultBuild && build != "" {
		s += "_" + build
	}
	return s
}

func shortTarget(t config.Target) string {
	code := t.Code
	if slices.Contains(initialled, code) {
		code = strings.ToUpper(code[:1])
	}
	return cmp.Or(shortOS[t.OS], t.OS) + code + cmp.Or(shortArch[t.Arch], t.Arch)
}

// longTarget returns os_code_arch, or os_code for a source job's target.
func longTarget(t config.Target) string { return strings.ReplaceAll(t.String(), ":", "_") }

func viewPattern(view, jobSuffix string) string {
	return regexp.QuoteMeta(view) + "__.+" + regexp.QuoteMeta(jobSuffix)
}

// OSPackageName returns the name of a package's deb or rpm.
func OSPackageName(distro, pkg string) string {
	return "ros-" + distro + "-" + strings.ReplaceAll(pkg, "_", "-")
}

// projectURL returns the web page of a GitHub clone URL, or "".
func projectURL(url string) string {
	if page, ok := strings.CutSuffix(url, ".git"); ok && strings.HasPrefix(url, "https://github.com/") {
		return page + "/"
	}
	return ""
}

// longestName leaves room for a suffix within a file name's 255 bytes.
const longestName = 240

// checkNames indexes the jobs and views, and reports names that Jenkins would
// take for the same. It reports each pair of origins once.
func (p *planner) checkNames() {
	reported := map[[2]string]bool{}
	clash := func(what, name, other string, a, b *Origin) {
		if pair := [2]string{a.describe(), b.describe()}; !reported[pair] {
			reported[pair] = true
			p.diags.Errorf(p.position(a), "%s %s of %s would share its name, ignoring case, with %s of %s", what, name, pair[0], other, pair[1])
		}
	}
	p.allViews, p.allJobs = map[string]*View{}, make(map[string]*Job, len(p.Jobs))
	for _, v := range p.Views {
		if first := p.allViews[strings.ToLower(v.Name)]; first != nil {
			clash("view", v.Name, first.Name, &v.Origin, &first.Origin)
		}
		p.allViews[strings.ToLower(v.Name)] = v
	}
	for _, j := range p.Jobs {
		key := strings.ToLower(j.Name)
		if first := p.allJobs[key]; first != nil {
			clash("job", j.Name, first.Name, &j.Origin, &first.Origin)
		}
		if p.allJobs[key] = j; len(j.Name) > longestName {
			p.diags.Errorf(p.position(&j.Origin), "job name %.60s... is longer than the limit of %d characters", j.Name, longestName)
		}
	}
}

func (o *Origin) describe() string {
	return strings.Join(strings.Fields(o.Distro+" "+string(o.Kind)+" "+o.Build+" "+o.Target.String()), " ")
}

// position returns the best line to blame for something's existence.
func (p *planner) position(o *Origin) diag.Pos {
	if len(o.users) > 0 {
		if u := o.users[len(o.users)-1]; u.on != nil {
			return u.on.Pos
		}
		return o.users[len(o.users)-1].build.Pos
	}
	for _, d := range p.Farm.Distributions {
		if d.Name == o.Distro {
			return d.Pos
		}
	}
	return diag.Pos{File: p.Farm.Index}
}
