package release

import (
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/manifest"
)

// original is the base distribution and the rules, as they were just read from where they come from.
type original struct {
	// farm holds the rules.
	farm         *config.Farm
	distribution *config.Distribution
	// releases are the release sections that the base's cache was built from, so they agree with its manifests.
	releases *config.DistributionFile
	// manifests are by package.
	manifests map[string][]byte
	// rules are the files to copy, by their name in the farm.
	rules map[string][]byte
}

// readOriginal reads the base's index and cache, and the rules. It opens none of the base's repositories.
func (o *overlay) readOriginal(ctx context.Context) (*original, error) {
	ownRules, _, err := o.ruleFiles()
	if err != nil {
		return nil, err
	}
	farm, err := config.Load(ctx, o.From, config.Options{
		Distros:     []string{o.Distro},
		Rosdep:      slices.Concat(o.paths(ownRules), o.Rosdep),
		BareIndex:   true,
		AllDistros:  true,
		SkipBuilds:  true,
		NoJobs:      true,
		KeepSources: true,
	})
	if err != nil {
		return nil, err
	}
	if err := farm.CheckDistros([]string{o.Distro}); err != nil {
		return nil, fmt.Errorf("%s: %w", farm.Index, err)
	}

	d := distributionOf(farm, o.Distro)
	if d.Cache == nil {
		return nil, fmt.Errorf("the cache of %s is needed, so that its repositories need not be read: %s", d.Name, d.NoCache)
	}
	base := &original{farm: farm, distribution: d, manifests: map[string][]byte{}, rules: map[string][]byte{}}
	base.takeReleases()

	fetcher := fetch.New()
	for i, source := range farm.Rosdep.Sources[len(ownRules):] {
		loc := source.Location()
		stem, _, _ := strings.Cut(path.Base(loc.Base()), ".")
		name := filepath.Join(rulesFolder, fmt.Sprintf("%s%02d-%s.yaml", copyPrefix, i+1, stem))
		base.rules[name], err = fetcher.Read(ctx, loc)
		if err != nil {
			return nil, fmt.Errorf("cannot read %s: %w", loc, err)
		}
	}
	return base, nil
}

// distributionOf returns nil if the farm has none of that name.
func distributionOf(farm *config.Farm, name string) *config.Distribution {
	for _, d := range farm.Distributions {
		if d.Name == name {
			return d
		}
	}
	return nil
}

// takeReleases drops the version of a release whose manifests the cache lacks.
// Its packages still resolve as keys, and nothing has to fetch them.
func (b *original) takeReleases() {
	cache := b.distribution.Cache
	texts := map[string][]byte{}
	for pkg, text := range cache.Source.Get("release_package_xmls").Pairs {
		compact, _ := manifest.Compact([]byte(text.Text)) // one that fails is empty, and so invalid
		texts[pkg.Text] = []byte(compact)
	}

	b.releases = &config.DistributionFile{Platforms: b.distribution.Contents.Platforms}
	for _, r := range releasesOf(b.distribution) {
		release := *r.Release
		isUnusable := func(pkg string) bool {
			m := cache.Manifests[pkg]
			return m == nil || m.Version != release.UpstreamVersion() || len(manifest.Validate(texts[pkg])) > 0
		}
		if release.Tags["release"] == "" || slices.ContainsFunc(release.Packages, isUnusable) {
			release.Version = ""
		}
		for _, pkg := range release.Packages {
			b.manifests[pkg] = texts[pkg]
		}
		entry := &config.Repository{Name: r.Name, Pos: r.Pos, Release: &release}
		b.releases.Repositories = append(b.releases.Repositories, entry)
	}
}

// releasesOf returns the entries with a release as the cache has them, and those that are newer than the cache.
func releasesOf(d *config.Distribution) []*config.Repository {
	cached := d.Cache.BuiltFrom
	isCached := func(pkg string) bool { return cached.Packages[pkg] != nil }
	releases := func(r *config.Repository) bool { return r != nil && r.Release != nil && len(r.Release.Packages) > 0 }

	var all []*config.Repository
	for _, r := range cached.Repositories {
		if releases(r) {
			all = append(all, r)
		}
	}
	for _, r := range d.Contents.Repositories {
		if releases(r) && !releases(cached.Repository(r.Name)) && !slices.ContainsFunc(r.Release.Packages, isCached) {
			all = append(all, r)
		}
	}
	return all
}

// checkTargets refuses the platforms that the base lacks, as Python's rosdistro would in every job.
func (b *original) checkTargets(targets []config.Target) error {
	var known []string
	for _, platform := range b.distribution.Platforms() {
		if platform.Format() == "deb" {
			known = append(known, platform.String())
		}
	}

	var problems diag.List
	for _, t := range targets {
		if !slices.Contains(known, t.OS+":"+t.Code) {
			problems.Errorf(diag.Pos{}, "%s has no .debs for %s:%s; it has them for: %s",
				b.distribution.Name, t.OS, t.Code, strings.Join(known, ", "))
		}
	}
	return problems.Err()
}

const baseHeader = `%YAML 1.1
# A copy of the official releases. Do not edit it: "rosfarm release --refresh" replaces it.
---
`

// copyTo stages the copies in the place of the earlier ones.
func (b *original) copyTo(s *stage, o *overlay) error {
	type release struct {
		Packages []string          `yaml:"packages"`
		Tags     map[string]string `yaml:"tags,omitempty"`
		Type     string            `yaml:"type,omitempty"`
		URL      string            `yaml:"url"`
		Version  string            `yaml:"version,omitempty"`
	}
	type entry struct {
		Release release `yaml:"release"`
	}
	file := struct {
		Type         string              `yaml:"type"`
		Version      int                 `yaml:"version"`
		Platforms    map[string][]string `yaml:"release_platforms"`
		Repositories map[string]entry    `yaml:"repositories"`
	}{Type: "distribution", Version: 2, Platforms: b.releases.Platforms, Repositories: map[string]entry{}}

	for _, r := range b.releases.Repositories {
		from := r.Release
		file.Repositories[r.Name] = entry{release{
			Packages: from.Packages, Tags: from.Tags, Type: from.Type, URL: from.URL, Version: from.Version,
		}}
	}
	text, err := encodeYAML(file)
	if err != nil {
		return err
	}
	if err := s.write(o.baseFile(), []byte(baseHeader+text)); err != nil {
		return err
	}

	_, earlier, err := o.ruleFiles()
	if err != nil {
		return err
	}
	for _, name := range earlier {
		if b.rules[name] == nil {
			s.obsolete = append(s.obsolete, name)
		}
	}
	for name, text := range b.rules {
		if err := s.write(name, text); err != nil {
			return err
		}
	}
	return nil
}
