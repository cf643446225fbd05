package diff

import (
	"regexp"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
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
	for _, f := range lint.Fold(faults) {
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
		return currentManifest(u.old, f.Package) != nil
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
	if remote == nil || !slices.ContainsFunc(packages, func(pkg string) bool { return remote.Has(entry.Release.Tag(pkg)) }) {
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

// placeOf returns the line at which the change brought a fault about.
func (r *reviewer) placeOf(u *update, f lint.Finding) diag.Pos {
	switch {
	case f.Repository == "":
		return u.aboutChange(f.Severity, f.Code).Pos
	case f.Package == "" && f.Code == lint.CouldNotCheck, f.Code == lint.LocalURL:
		return u.place(f.Repository, string(f.Section), "url")
	case f.Package == "" || u.released[f.Package]:
		return u.place(f.Repository, string(f.Section), "version")
	}

	// The package is untouched, so the change is to the rules, the platforms or the farm.
	key := f.Key
	if key == "" {
		key = f.Package
	}
	if slices.Contains(u.removed, key) || slices.Contains(u.unlisted(), key) {
		return u.place(u.old.Contents.Packages[key].Name, "release")
	}
	if len(f.Platforms) == 0 {
		return r.placeInRules(f.Pos, key)
	}
	return r.placeOnPlatform(u, f, key)
}

// unlisted returns the packages that leave the distribution's entries, with a version or without.
func (u *update) unlisted() []string {
	var names []string
	for _, e := range u.edits {
		for _, pkg := range packagesOf(e.old) {
			if u.now.Contents.Packages[pkg] == nil {
				names = append(names, pkg)
			}
		}
	}
	return names
}

// placeInRules returns the line at which the rules differ below some keys, or else the given one.
func (r *reviewer) placeInRules(otherwise diag.Pos, keys ...string) diag.Pos {
	if pos, differs := r.after.RulesDifference(r.before, keys...); differs {
		return pos
	}
	return otherwise
}

func (r *reviewer) placeOnPlatform(u *update, f lint.Finding, key string) diag.Pos {
	platform := f.Platforms[0]
	if slices.Contains(u.old.Platforms(), platform) {
		anyOS := r.placeInRules(f.Pos, key)
		anyVersion := r.placeInRules(anyOS, key, platform.OS)
		return r.placeInRules(anyVersion, key, platform.OS, platform.Code)
	}

	if pos, differs := u.now.Difference(u.old, "release_platforms", platform.OS); differs {
		return pos
	}
	isOnPlatform := func(s *planner.Selection) bool {
		return s.On.Target.OS == platform.OS && s.On.Target.Code == platform.Code
	}
	if i := slices.IndexFunc(u.selections, isOnPlatform); i >= 0 {
		return u.selections[i].On.Pos
	}
	return f.Pos
}

// notDoubts are the warnings about distribution files that other findings replace, or that a merge will end.
var notDoubts = []string{"cycle", "stale-cache", "missing-manifest"}

// placeInMessage matches a file's line that a warning quotes.
var placeInMessage = regexp.MustCompile(`\S+:\d+(:\d+)?|line \d+`)

// newWarnings returns the warnings that the distribution files and the rules newly get when they
// are read, such as that of a misspelt key. It leaves out those at the line of a reported finding.
func (r *reviewer) newWarnings(reported []Finding) []Finding {
	type sort struct{ code, repository, message string }
	sortOf := func(farm *config.Farm, w diag.Diagnostic) sort {
		return sort{w.Code, repositoryAt(farm, w.Pos), placeInMessage.ReplaceAllString(w.Message, "")}
	}
	isNoDoubt := func(w diag.Diagnostic) bool { return slices.Contains(notDoubts, w.Code) }

	known := map[sort]int{}
	for _, w := range slices.DeleteFunc(slices.Clone(r.before.Warnings), isNoDoubt) {
		known[sortOf(r.before, w)]++
	}

	var findings []Finding
	for _, w := range slices.DeleteFunc(slices.Clone(r.after.Warnings), isNoDoubt) {
		u := r.updateAt(w.Pos)
		its := sortOf(r.after, w)
		known[its]--
		if known[its] >= 0 || (u == nil && !r.isInRules(w.Pos)) || isExplained(w, its.repository, reported) {
			continue
		}

		f := Finding{Diagnostic: w}
		f.Code = doubtfulEdit
		f.Repository = its.repository
		f.Message = w.Message + " (" + w.Code + ")"
		if u != nil {
			f.Distro = u.now.Name
		}
		findings = append(findings, f)
	}
	return findings
}

// isExplained reports whether fetching has already said what a warning says.
func isExplained(w diag.Diagnostic, repository string, reported []Finding) bool {
	return w.Code == "pull-request-branch" && slices.ContainsFunc(reported, func(f Finding) bool {
		return f.Code == lint.NotABranch && f.Repository == repository && f.File == w.File
	})
}

// repositoryAt returns the name of the entry that holds a place, or "".
func repositoryAt(farm *config.Farm, pos diag.Pos) string {
	nearest := &config.Repository{}
	for _, d := range farm.Distributions {
		for _, file := range d.Files {
			if file.Pos.File != pos.File {
				continue
			}
			for _, r := range file.Repositories {
				if nearest.Pos.Line < r.Pos.Line && r.Pos.Line <= pos.Line {
					nearest = r
				}
			}
		}
	}
	return nearest.Name
}
