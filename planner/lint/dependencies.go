package lint

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/manifest"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// checkCache reports a distribution without build files whose manifests could not be had.
// With build files, planning reports that.
func (j *judge) checkCache() {
	d := j.distribution
	// A single file has no cache, and is not expected to unless rules were given for it.
	needsManifests := j.farm.Bare || j.farm.Rosdep != nil
	if j.hasBuilds || !needsManifests || d.NoCache == "" || len(j.packages) == 0 {
		return
	}

	f := Finding{Distro: d.Name}
	f.Diagnostic = diag.Diagnostic{Severity: diag.Warning, Code: CouldNotCheck, Pos: d.Pos}
	// What an inspection could not read has a finding of its own.
	unknown := slices.DeleteFunc(slices.Clone(j.packages), func(pkg string) bool {
		seen := d.Inspected[d.Contents.Packages[pkg].Name]
		return seen != nil && seen.Release != nil
	})

	switch {
	case d.CacheLocation != nil:
		j.report(f, fmt.Sprintf("could not check %s against its cache: %s; try again, or %s",
			d.Name, d.NoCache, j.farm.CacheAdvice(d)))
	case len(unknown) > 0:
		j.report(f, fmt.Sprintf("could not check the dependencies of %s in %s: %s; "+
			`read the manifests with "rosfarm validate --fetch"`, phrase.Count(len(unknown), "package"), d.Name, d.NoCache))
	}
}

// currentManifest returns the manifest of a package's present release, or nil.
func currentManifest(d *config.Distribution, pkg string) *manifest.Manifest {
	if d.Cache == nil || d.Cache.Stale[pkg] != "" {
		return nil
	}
	return d.Cache.Manifests[pkg]
}

// keysOf returns the names that bloom resolves for a package, sorted. Those of tests are always among them.
func keysOf(d *config.Distribution, pkg string) []string {
	m := currentManifest(d, pkg)
	if m == nil {
		return nil
	}

	var keys []string
	vars := d.ConditionVariables()
	for _, dependency := range m.Dependencies {
		isGroup := dependency.Kind == manifest.Group || dependency.Kind == manifest.Member
		if !isGroup && dependency.Applies(vars) {
			keys = append(keys, dependency.Name)
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// Unmet is a dependency that has no release or rule.
type Unmet struct {
	// Package is the one that has the dependency.
	Package string `json:"package"`
	Key     string `json:"key"`
	Reason  string `json:"reason"`

	// isUnknown says that the key is in no rule and in no release.
	isUnknown bool
	rule      diag.Pos
}

// UnmetDependencies returns those of a package on a target. Without rosdep's rules
// it finds only the names that the distribution has, or had, but does not release.
func UnmetDependencies(farm *config.Farm, d *config.Distribution, pkg string, t config.Target) []Unmet {
	var all []Unmet
	for _, key := range keysOf(d, pkg) {
		unmet := resolve(farm, d, pkg, key, t)
		if unmet.Reason != "" {
			all = append(all, unmet)
		}
	}
	return all
}

// resolve gives no reason for a dependency that is met, or may be.
func resolve(farm *config.Farm, d *config.Distribution, pkg, key string, t config.Target) Unmet {
	unmet := Unmet{Package: pkg, Key: key}
	rules := farm.Rosdep
	releasedBy := d.Contents.Packages[key]

	switch {
	case rules == nil && releasedBy == nil && isUnreleased(d, key):
		unmet.Reason = "it has no release in " + d.Name + ", so it needs a rosdep rule"
	case rules == nil:
	case releasedBy == d.Contents.Packages[pkg]:
	case releasedBy != nil && !rules.Overrides(key, t.OS):
	default:
		resolution := rules.Resolve(key, t.OS, t.Code)
		unmet.Reason = resolution.Fault
		unmet.rule = resolution.Pos
		if _, isKey := rules.Find(key); !isKey {
			unmet.Reason = "it is neither released in " + d.Name + " nor a rosdep key"
			unmet.isUnknown = true
		}
	}
	return unmet
}

// isUnreleased reports whether a name is that of a repository without a release, or of a package that has left.
func isUnreleased(d *config.Distribution, name string) bool {
	r := d.Contents.Repository(name)
	return (r != nil && r.Release == nil) || d.Cache.Manifests[name] != nil
}

// checkDependencies reports the keys that bloom, or else the build, cannot resolve.
func (j *judge) checkDependencies() {
	if j.farm.Rosdep == nil {
		return
	}
	for _, pkg := range j.packages {
		for _, key := range keysOf(j.distribution, pkg) {
			j.checkDependency(pkg, key)
		}
	}
}

func (j *judge) checkDependency(pkg, key string) {
	remedy := ""
	for _, platform := range j.builtOn[pkg] {
		unmet := resolve(j.farm, j.distribution, pkg, key, platform)
		if unmet.Reason == "" || (!unmet.isUnknown && j.mayHaveSkippedKeys(pkg, platform)) {
			continue
		}

		f := j.aboutPackage(pkg, diag.Warning, UnresolvedDependency)
		f.Platforms = []config.Target{platform}
		f.Key = key
		f.Rule = unmet.rule
		if unmet.isUnknown {
			f.Severity = diag.Error
		}
		if remedy == "" {
			remedy = j.remedyFor(unmet)
		}
		j.reportFoldable(f, unmet.Reason+"; "+remedy, describeUnresolved)
	}
}

// mayHaveSkippedKeys reports whether bloom has made a package's spec file for a platform.
// A key without a rule there was then skipped on purpose, which only the tag shows.
func (j *judge) mayHaveSkippedKeys(pkg string, platform config.Target) bool {
	d := j.distribution
	r := d.Contents.Packages[pkg]
	inspection := d.Inspected[r.Name]
	if platform.Format() != "rpm" || platform.ResolvesWhenBuilding() || inspection == nil || inspection.Release == nil {
		return false
	}
	return inspection.Release.Has(platform.PackagingTag(d.Name, pkg, r.Release.Version))
}

func (j *judge) remedyFor(unmet Unmet) string {
	if !unmet.isUnknown {
		return "add a rule for the OS's own packages, or release without that dependency"
	}
	names := slices.AppendSeq(j.farm.Rosdep.Keys(), maps.Keys(j.distribution.Contents.Packages))
	return "release it first, add a rosdep rule, or release without that dependency" + diag.Suggest(unmet.Key, names)
}

func describeUnresolved(group []Finding) string {
	f := group[0]
	return fmt.Sprintf("%s depends on %s, which does not resolve on %s: %s",
		f.Package, f.Key, joinPlatforms(platformsOf(group)), f.reason)
}
