package config

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// link connects the files once all are read, and checks them against each other.
func (l *loader) link() {
	farm := l.farm
	slices.SortFunc(farm.Distributions, func(a, b *Distribution) int { return cmp.Compare(a.Name, b.Name) })
	sortBuilds(farm.Builds)
	for _, d := range farm.Distributions {
		sortBuilds(d.Builds)
		l.linkDistribution(d)
	}

	shareController(farm)
	unifyControllers(farm)

	if err := farm.Settings.finish(l.opts); err != nil {
		l.Diags.Errorf(diag.Pos{}, "%v", err)
	}
	l.warnOfUnwrittenSecrets()
	l.checkTimezoneFlag()
}

func sortBuilds(builds []*Build) {
	slices.SortStableFunc(builds, func(a, b *Build) int {
		byKind := cmp.Compare(slices.Index(buildKinds, a.Kind), slices.Index(buildKinds, b.Kind))
		return cmp.Or(byKind, cmp.Compare(a.Name, b.Name))
	})
}

// shareController gives the farm's controller to the builds that name none. A
// REP 141 index names none itself, and gets that of its first build.
func shareController(farm *Farm) {
	builds := farm.AllBuilds()
	for _, b := range builds {
		if b.JenkinsURL == "" {
			b.JenkinsURL = farm.JenkinsURL
		}
	}
	if farm.JenkinsURL == "" && len(builds) > 0 {
		farm.JenkinsURL = builds[0].JenkinsURL
	}
}

// linkDistribution gives each build the files that pass its tag lists. Builds
// that see the same files share one Contents.
func (l *loader) linkDistribution(d *Distribution) {
	allRead := len(d.Files) > 0 && !slices.Contains(d.Files, nil)
	if !allRead {
		return
	}
	d.Contents = merge(d.Files, l.Diags)

	merged := map[string]*Contents{identify(d.Files): d.Contents}
	for _, b := range d.Builds {
		files := b.filesOf(d)
		if len(files) == 0 {
			b.Unmatched = true
			l.Diags.Warnf("no-effect", b.Pos, "no distribution file of %s passes this file's "+
				"tag_whitelist and tag_blacklist, so it yields no job", d.Name)
			continue
		}

		key := identify(files)
		if merged[key] == nil {
			merged[key] = merge(files, l.Diags)
		}
		b.Contents = merged[key]
		l.checkPlatforms(d, b)
	}

	if d.Cache != nil {
		d.Cache.compare(d.Contents, l.Diags, l.farm.CacheAdvice(d))
	}
}

// identify returns a map key that stands for a list of files.
func identify(files []*DistributionFile) string {
	key := ""
	for _, file := range files {
		key += fmt.Sprintf("%p ", file)
	}
	return key
}

// filesOf returns the distribution's files that pass the build's tag lists.
func (b *Build) filesOf(d *Distribution) []*DistributionFile {
	var files []*DistributionFile
	for _, file := range d.Files {
		whitelisted := len(b.TagWhitelist) == 0 || file.hasAnyTag(b.TagWhitelist)
		if whitelisted && !file.hasAnyTag(b.TagBlacklist) {
			files = append(files, file)
		}
	}
	return files
}

func (f *DistributionFile) hasAnyTag(tags []Entry) bool {
	return slices.ContainsFunc(tags, func(tag Entry) bool { return slices.Contains(f.Tags, tag.Name) })
}

// checkPlatforms reports the release targets that the distribution is not
// released for. REP 141 forbids them, while ros_buildfarm does not look.
func (l *loader) checkPlatforms(d *Distribution, b *Build) {
	if b.Kind != Release {
		return
	}
	code := "release-platform"
	if b.rep141 {
		code = doc.JobRule
	}

	for _, t := range b.Targets {
		if !slices.Contains(b.Contents.Platforms[t.Target.OS], t.Target.Code) {
			l.Diags.Warnf(code, t.codePos, "%s %s is not among the release_platforms of %s, "+
				"so no package is released for it", t.Target.OS, t.Target.Code, d.Name)
		}
	}
}
