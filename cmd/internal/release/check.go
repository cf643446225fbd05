package release

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/manifest"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/lint"
)

// proposal is the farm as it would be after the release. It is never written.
type proposal struct {
	farm *config.Farm
	// own holds the packages that are not the base's.
	own map[string]bool
}

// propose lays the given entries of one's own over the base.
func (r *run) propose(entries []*config.Repository, manifests map[string]*manifest.Manifest) proposal {
	p := proposal{own: map[string]bool{}}
	for _, entry := range entries {
		for _, pkg := range entry.Release.Packages {
			p.own[pkg] = true
		}
	}

	contents := &config.Contents{Packages: map[string]*config.Repository{}, Platforms: map[string][]string{}}
	for _, platform := range r.platforms {
		contents.Platforms[platform.OS] = append(contents.Platforms[platform.OS], platform.Code)
	}
	byName := map[string]*config.Repository{}
	for _, entry := range r.base.Repositories {
		if entry.Release == nil {
			continue
		}
		release := *entry.Release
		release.Packages = slices.DeleteFunc(slices.Clone(release.Packages), func(pkg string) bool { return p.own[pkg] })
		byName[entry.Name] = &config.Repository{Name: entry.Name, Pos: entry.Pos, Release: &release}
	}
	// Even an entry without a release replaces the base's.
	for _, entry := range r.own.Repositories {
		if entry.Release == nil {
			delete(byName, entry.Name)
		}
	}
	for _, entry := range entries {
		byName[entry.Name] = entry
	}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		contents.Repositories = append(contents.Repositories, byName[name])
		for _, pkg := range byName[name].Release.Packages {
			contents.Packages[pkg] = byName[name]
		}
	}

	all := maps.Clone(r.cached)
	maps.Copy(all, manifests)
	d := &config.Distribution{
		Name:          r.Distro,
		Type:          r.distribution.Type,
		PythonVersion: r.distribution.PythonVersion,
		Files:         []*config.DistributionFile{r.base, {Repositories: entries}},
		Contents:      contents,
		Cache:         &config.Cache{Manifests: all, BuiltFrom: contents},
	}
	p.farm = &config.Farm{Bare: true, Rosdep: r.rules.Rosdep, Distributions: []*config.Distribution{d}}
	return p
}

func (p proposal) has(pkg string) bool { return p.farm.Distributions[0].Contents.Packages[pkg] != nil }

// findings returns those about one's own packages. They all lie in one workspace,
// where a package wins over a rosdep key of its name.
func (p proposal) findings() []lint.Finding {
	return slices.DeleteFunc(lint.Findings(&planner.Plan{Farm: p.farm}), func(f lint.Finding) bool {
		return !p.own[f.Package] || p.own[f.Key] || f.Code == lint.RosdepKeyName
	})
}

func isUnresolved(f lint.Finding) bool { return f.Code == lint.UnresolvedDependency }

// report adds the findings and the cycles to the problems, at their lines in the workspace.
func (r *run) report(p proposal, findings []lint.Finding) {
	for _, f := range lint.Fold(findings) {
		if isUnresolved(f) && r.workspace.incomplete {
			continue
		}
		if pkg := r.workspace.packages[f.Package]; pkg != nil {
			f.Pos = pkg.pos(cmp.Or(f.Key, f.Package))
		}
		if isUnresolved(f) {
			f.Severity = diag.Error
			r.unresolved = true
		}
		r.problems.Add(f.Diagnostic)
	}

	_, err := planner.CheckBareIndex(p.farm)
	if err == nil {
		return
	}
	// A cycle that the base has by itself is none of the user's business.
	_, baseErr := planner.CheckBareIndex(r.propose(nil, nil).farm)
	for _, cycle := range diag.Errors(err) {
		if !slices.ContainsFunc(diag.Errors(baseErr), func(d diag.Diagnostic) bool { return d.Message == cycle.Message }) {
			r.problems.Add(cycle)
		}
	}
}

// resolve returns the OS's packages for each key that resolves on a platform.
func (p proposal) resolve(keys []string, platform config.Target) map[string][]string {
	resolved := map[string][]string{}
	for _, key := range keys {
		rule := p.farm.Rosdep.Resolve(key, platform.OS, platform.Code)
		isReleased := p.has(key) && !p.farm.Rosdep.Overrides(key, platform.OS)
		switch {
		case p.own[key] || isReleased:
			resolved[key] = []string{config.OSPackageName(p.farm.Distributions[0].Name, key)}
		case rule.Fault == "":
			resolved[key] = append([]string{}, rule.Packages...)
		}
	}
	return resolved
}
