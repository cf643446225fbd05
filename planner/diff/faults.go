package diff

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner/lint"
)

// The checks of one version run on both, and what only the new one has is the change's doing.

// newFaults returns what [lint.Findings] newly finds, but for what the reported findings cover.
func (r *reviewer) newFaults(reported []Finding) []Finding {
	known := map[string]bool{}
	for _, f := range lint.Findings(r.oldPlan) {
		known[f.ID()] = f.Code != lint.CouldNotCheck
	}

	var faults []lint.Finding
	for _, f := range lint.Findings(r.newPlan) {
		u := r.updateOf(f.Distro)
		if known[f.ID()] || !r.isOfChange(u, f) || !r.wantsAny(f.Platforms) || isCovered(f, reported) {
			continue
		}
		f.Severity = r.severity(u, f)
		f.Pos = r.placeOf(u, f)
		faults = append(faults, f)
	}

	var findings []Finding
	for _, f := range lint.Fold(r.withoutEchoes(faults)) {
		finding := Finding{Diagnostic: f.Diagnostic, Distro: f.Distro, Platforms: f.Platforms, Key: f.Key}
		u := r.updateOf(f.Distro)
		switch {
		case f.Repository == "":
			finding.Repository = u.aboutChange(f.Severity, f.Code).Repository
		case f.Package == "":
			finding.packages = packagesOf(u.now.Contents.Repository(f.Repository))
		}
		findings = append(findings, finding)
	}
	return findings
}

// withoutEchoes keeps one finding for each name that packages collide on: that of a new release, if there is one.
func (r *reviewer) withoutEchoes(faults []lint.Finding) []lint.Finding {
	var kept []lint.Finding
	for _, f := range faults {
		first := -1
		if f.Code == lint.NameCollision {
			isEcho := func(other lint.Finding) bool { return other.Code == f.Code && other.Key == f.Key }
			first = slices.IndexFunc(kept, isEcho)
		}
		switch {
		case first < 0:
			kept = append(kept, f)
		case r.updateOf(f.Distro).released[f.Package]:
			kept[first] = f
		}
	}
	return kept
}

func (r *reviewer) updateOf(distro string) *update {
	i := slices.IndexFunc(r.updates, func(u *update) bool { return u.now.Name == distro })
	return r.updates[i]
}

// isOfChange reports whether a fault that only the new version shows is new, and not just newly seen.
func (r *reviewer) isOfChange(u *update, f lint.Finding) bool {
	switch {
	case f.Repository == "":
		// There is no cache. A new rule or source entry needs none.
		needsCache := len(u.released) > 0 || r.takesAway(u)
		return u.old.NoCache == "" || (needsCache && u.cannotReadCache())
	case f.Code == lint.UnresolvedDependency && !u.released[f.Package]:
		// A package that had no version was missed before its entry went.
		wasWithdrawn := u.old.Contents.Packages[f.Key] != nil && releaseOf(u.old, f.Key).version == ""
		return currentManifest(u.old, f.Package) != nil && !wasWithdrawn
	}
	return true
}

// wantsAny reports whether the filter admits a finding on some platforms. One on none concerns all.
func (r *reviewer) wantsAny(platforms []config.Target) bool {
	isConcerned := func(t config.Target) bool { return slices.Contains(platforms, config.Target{OS: t.OS, Code: t.Code}) }
	return len(platforms) == 0 || len(r.Filter.Targets) == 0 || slices.ContainsFunc(r.Filter.Targets, isConcerned)
}

// isCovered reports whether a dependency does not resolve because of a removal that is reported.
func isCovered(f lint.Finding, reported []Finding) bool {
	return f.Code == lint.UnresolvedDependency && slices.ContainsFunc(reported, func(other Finding) bool {
		isRemoval := other.Code == removedDependency && other.Distro == f.Distro
		return isRemoval && other.Package == f.Key && slices.Contains(other.NeededBy, f.Package)
	})
}

// severity weighs a fault on one platform by what the last release had there.
func (r *reviewer) severity(u *update, f lint.Finding) diag.Severity {
	if len(f.Platforms) != 1 || !u.released[f.Package] {
		return f.Severity
	}
	platform := f.Platforms[0]
	had, isKnown := u.hadTag(f.Package, platform)

	if f.Code == lint.MissingTag && f.Severity == diag.Notice && had {
		return diag.Warning
	}
	// Neither release is made for this platform, and no farm is known to build it there.
	isOldGap := r.after.Bare && isKnown && !had && !u.hasTag(f.Package, platform)
	if f.Code == lint.UnresolvedDependency && f.Severity == diag.Warning && isOldGap {
		return diag.Notice
	}
	return f.Severity
}

// hadTag reports whether a package's last release had the tag of a platform, and whether that is known.
// For a new package its repository's other packages tell, since bloom skips a platform for all or none.
func (u *update) hadTag(pkg string, platform config.Target) (had, isKnown bool) {
	name := u.now.Contents.Packages[pkg].Name
	entry := u.old.Contents.Repository(name)
	packages := []string{pkg}
	if own := u.old.Contents.Packages[pkg]; own != nil {
		entry = own
	} else if entry != nil {
		packages = packagesOf(entry)
	}
	if entry == nil || entry.Release == nil || entry.Release.Version == "" {
		return false, false
	}

	remote := releaseRemote(u.old, entry.Name)
	if remote == nil {
		remote = releaseRemote(u.now, name)
	}
	hasRelease := func(pkg string) bool { return remote.Has(entry.Release.Tag(pkg)) }
	if remote == nil || !slices.ContainsFunc(packages, hasRelease) {
		return false, false
	}
	return slices.ContainsFunc(packages, func(pkg string) bool {
		return remote.Has(platform.PackagingTag(u.old.Name, pkg, entry.Release.Version))
	}), true
}

func (u *update) hasTag(pkg string, platform config.Target) bool {
	entry := u.now.Contents.Packages[pkg]
	remote := releaseRemote(u.now, entry.Name)
	return remote != nil && remote.Has(platform.PackagingTag(u.now.Name, pkg, entry.Release.Version))
}

// releaseRemote returns what an entry's release repository was seen to hold, or nil.
func releaseRemote(d *config.Distribution, repository string) *config.Remote {
	if seen := d.Inspected[repository]; seen != nil {
		return seen.Release
	}
	return nil
}

// checkRulesRemain reports a change that removes all of rosdep's rules, and with them their checks.
func (r *reviewer) checkRulesRemain() []Finding {
	if r.before.Rosdep == nil || r.after.Rosdep != nil {
		return nil
	}
	return []Finding{{Diagnostic: diag.Diagnostic{
		Severity: diag.Warning,
		Code:     lint.CouldNotCheck,
		Pos:      diag.Pos{File: r.after.Index, Line: 1},
		Message: "could not check any dependency, since the change removes rosdep's rules; " +
			"keep them, or name others with --rosdep",
	}}}
}
