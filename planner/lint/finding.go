package lint

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// The codes of findings. docs/checks.md describes each.
const (
	UnresolvedDependency = "unresolved-dependency"
	MissingTag           = "missing-tag"
	CouldNotCheck        = "could-not-check"
	NotABranch           = "not-a-branch"
	RosdepKeyName        = "rosdep-key-name"
	LocalURL             = "local-url"
	NameCollision        = "name-collision"

	badManifest   = "bad-manifest"
	missingBranch = "missing-branch"
	invalidName   = "invalid-name"
	overlayOlder  = "overlay-older"
)

// Codes returns every code that [Findings] can give.
func Codes() []string {
	return []string{
		badManifest, CouldNotCheck, invalidName, LocalURL, missingBranch, MissingTag,
		NameCollision, NotABranch, overlayOlder, RosdepKeyName, UnresolvedDependency,
	}
}

// Finding is something in a distribution that would fail a job, or harm the users of
// its packages. It stands at the repository's entry, and its message has the remedy.
type Finding struct {
	diag.Diagnostic
	Distro string `json:"distro,omitempty"`
	// Section is the part of the entry that it concerns: release, source or doc.
	Section config.Kind `json:"-"`
	// Platforms has the one that it concerns, if any, or several after [Fold].
	Platforms []config.Target `json:"platforms,omitempty"`
	// Key is the dependency that does not resolve, or the name on which packages collide.
	Key string `json:"key,omitempty"`
	// Rule is the place in rosdep's rules that it rests on, if any.
	Rule diag.Pos `json:"-"`

	// outsidePlan says that no job of the plan would meet it.
	outsidePlan bool
	// Findings that differ only in package and platform, and have the same reason,
	// can be folded. describe words one or several of them, and is nil for others.
	reason   string
	describe func([]Finding) string
	// tag is the one that is missing or wrong.
	tag string
}

// ID tells a finding from the others of its farm. It has neither a release's version,
// nor a line or any wording, so the same fault has the same ID after a change.
func (f Finding) ID() string {
	subject := cmp.Or(f.Package, f.Repository)
	parts := []string{f.Code, f.Distro, string(f.Section), subject, f.Key, joinPlatforms(f.Platforms)}
	return strings.Join(parts, " ")
}

// Findings checks the distributions of a plan, as far as its farm has the facts:
// manifests, rosdep's rules, and inspections of repositories. It gives one finding
// for each package, platform and key, ordered by place.
//
// It judges the packages that the plan does not exclude, on their targets, and
// all that was inspected. Without build files, every package is built on the
// plan's targets, or else on the release platforms; the plan then needs only its Farm.
func Findings(p *planner.Plan) []Finding {
	var all []Finding
	for _, s := range scopesOf(p) {
		j := judge{scope: s}
		j.checkCache()
		j.checkDependencies()
		j.checkNames()
		j.checkOverlays()
		j.checkInspections()
		all = append(all, j.findings...)
	}

	slices.SortStableFunc(all, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
	})
	return all
}

// judge collects the findings of one distribution.
type judge struct {
	*scope
	findings []Finding
}

// about starts a finding on a section of an entry.
func (j *judge) about(r *config.Repository, section config.Kind, severity diag.Severity, code string) Finding {
	return Finding{
		Diagnostic: diag.Diagnostic{Severity: severity, Code: code, Pos: r.Pos, Repository: r.Name},
		Distro:     j.distribution.Name,
		Section:    section,
	}
}

// aboutPackage starts a finding on a released package.
func (j *judge) aboutPackage(pkg string, severity diag.Severity, code string) Finding {
	f := j.about(j.distribution.Contents.Packages[pkg], config.Release, severity, code)
	f.Package = pkg
	return f
}

func (j *judge) report(f Finding, message string) {
	f.Message = printable(message)
	j.findings = append(j.findings, f)
}

// reportFoldable reports a finding that describe words, alone or with its like.
func (j *judge) reportFoldable(f Finding, reason string, describe func([]Finding) string) {
	f.reason = reason
	f.describe = describe
	j.report(f, describe([]Finding{f}))
}

// printable makes one harmless line of a message, which may quote a stranger's files.
func printable(message string) string {
	return phrase.Line(fetch.RedactMessage(message))
}

// Fold makes one finding of those that differ only in their platform, and of
// the missing tags of one repository. It writes their message anew.
func Fold(findings []Finding) []Finding {
	return fold(findings, func(f Finding) string {
		if f.Code == MissingTag {
			return f.Repository
		}
		return f.Package
	})
}

// Warnings returns the findings that the plan's jobs would meet, each as a warning about one package or repository.
func Warnings(p *planner.Plan) []diag.Diagnostic {
	findings := slices.DeleteFunc(Findings(p), func(f Finding) bool { return f.outsidePlan })
	for i := range findings {
		findings[i].Severity = diag.Warning
	}

	var warnings []diag.Diagnostic
	for _, f := range fold(findings, func(f Finding) string { return f.Package }) {
		warnings = append(warnings, f.Diagnostic)
	}
	return warnings
}

func fold(findings []Finding, subjectOf func(Finding) string) []Finding {
	type likeness struct {
		severity                           diag.Severity
		code, distro, subject, key, reason string
	}
	var groups [][]Finding
	indexes := map[likeness]int{}

	for _, f := range findings {
		like := likeness{f.Severity, f.Code, f.Distro, subjectOf(f), f.Key, f.reason}
		i, seen := indexes[like]
		if !seen || f.describe == nil {
			i = len(groups)
			indexes[like] = i
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], f)
	}

	folded := make([]Finding, len(groups))
	for i, group := range groups {
		folded[i] = merge(group)
	}
	return folded
}

func merge(group []Finding) Finding {
	merged := group[0]
	if len(group) == 1 {
		return merged
	}

	merged.Platforms = platformsOf(group)
	merged.Message = printable(merged.describe(group))
	if len(packagesOf(group)) > 1 {
		merged.Package = ""
	}
	return merged
}

func platformsOf(group []Finding) []config.Target {
	var platforms []config.Target
	for _, f := range group {
		platforms = appendNew(platforms, f.Platforms...)
	}
	return platforms
}

func packagesOf(group []Finding) []string {
	var packages []string
	for _, f := range group {
		packages = appendNew(packages, f.Package)
	}
	return packages
}

// appendNew appends the items that the list does not have yet.
func appendNew[T comparable](list []T, items ...T) []T {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

func joinPlatforms(platforms []config.Target) string {
	names := make([]string, len(platforms))
	for i, platform := range platforms {
		names[i] = platform.String()
	}
	return strings.Join(names, ", ")
}
