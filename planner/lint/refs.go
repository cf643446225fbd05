package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// namesInMessage is how many packages or tags a message spells out.
const namesInMessage = 4

// checkInspections judges all that was seen in the distribution's repositories.
func (j *judge) checkInspections() {
	for _, r := range j.distribution.Contents.Repositories {
		seen := j.distribution.Inspected[r.Name]
		if seen == nil {
			continue
		}
		if j.wasRead(r, config.Release, seen.Release) {
			j.checkRelease(r, seen.Release)
		}
		if j.wasRead(r, config.Source, seen.Source) {
			j.checkCheckout(r, config.Source, r.Source.Checkout, seen.Source)
		}
		failedAsSource := seen.Doc != nil && seen.Doc == seen.Source && seen.Doc.Failure != ""
		if !failedAsSource && j.wasRead(r, config.Doc, seen.Doc) {
			j.checkCheckout(r, config.Doc, r.Doc.Checkout, seen.Doc)
		}
	}
}

// wasRead reports whether a section's repository was read. If that was tried in vain, it says so.
func (j *judge) wasRead(r *config.Repository, section config.Kind, remote *config.Remote) bool {
	switch {
	case remote == nil:
	case remote.IsLocal:
		j.report(j.about(r, section, diag.Error, LocalURL),
			fmt.Sprintf("the %s URL of %s leads to this machine's files, and was not read; "+
				"give a URL that the farm can reach", section, r.Name))
	case remote.Failure != "":
		j.report(j.about(r, section, diag.Warning, CouldNotCheck),
			fmt.Sprintf("could not check the %s entry of %s: %s; check the URL, or try again", section, r.Name, remote.Failure))
	default:
		return true
	}
	return false
}

func (j *judge) checkRelease(r *config.Repository, remote *config.Remote) {
	for _, pkg := range remote.Packages {
		tag := r.Release.Tag(pkg)
		switch {
		case remote.Faults[pkg] != "":
			j.report(j.aboutPackage(pkg, diag.Error, badManifest),
				fmt.Sprintf("package.xml of %s at %s cannot be used: %s; correct it or the entry, and release again",
					pkg, tag, remote.Faults[pkg]))
		case remote.Manifests[pkg] == nil:
			f := j.aboutPackage(pkg, diag.Error, MissingTag)
			f.tag = tag
			j.reportFoldable(f, "push the release, or correct the entry's version, packages or tags", describeMissing)
			continue // that the other tags are missing too says nothing new
		}

		if remote.Changelogs != nil {
			j.checkPackaging(r, remote, pkg)
		}
	}
}

// checkPackaging checks the tag that each platform's source job clones.
func (j *judge) checkPackaging(r *config.Repository, remote *config.Remote, pkg string) {
	d := j.distribution
	platforms := d.Platforms()
	tagOn := func(platform config.Target) string { return platform.PackagingTag(d.Name, pkg, r.Release.Version) }
	hasAny := slices.ContainsFunc(platforms, func(platform config.Target) bool { return remote.Has(tagOn(platform)) })

	for _, platform := range platforms {
		f := j.aboutPackage(pkg, diag.Warning, MissingTag)
		f.Platforms = []config.Target{platform}
		f.tag = tagOn(platform)
		f.outsidePlan = !slices.Contains(j.builtOn[pkg], platform)

		if remote.Has(f.tag) {
			j.checkChangelog(f, remote, r.Release.Version)
			continue
		}
		if hasAny && (f.outsidePlan || !j.hasBuilds) {
			f.Severity = diag.Notice
		}
		j.reportFoldable(f, "run bloom again without skipping a platform, and push the tags; "+
			"or have the farm blacklist what is not meant to build there", describeMissing)
	}
}

func describeMissing(group []Finding) string {
	var tags []string
	for _, f := range group {
		tags = appendNew(tags, f.tag)
	}
	noun := "tag"
	if len(tags) > 1 {
		noun = "tags"
	}
	where := ""
	if platforms := platformsOf(group); len(platforms) > 0 {
		where = " on " + joinPlatforms(platforms)
	}

	return fmt.Sprintf("%s cannot be built%s: the release repository lacks the %s %s; %s",
		phrase.List(packagesOf(group), namesInMessage), where, noun, phrase.List(tags, namesInMessage), group[0].reason)
}

// checkChangelog completes the finding on a Debian tag, if the source job would refuse its changelog.
func (j *judge) checkChangelog(f Finding, remote *config.Remote, release string) {
	version, isDebian := remote.Changelogs[f.tag]
	if !isDebian || isBuildOf(version, release) {
		return
	}

	fault := "has no debian/changelog with a version"
	if version != "" {
		fault = "has " + version + " in debian/changelog"
	}
	f.Key = "debian/changelog"
	j.report(f, fmt.Sprintf("%s cannot be built on %s: the tag %s %s, but the release is %s; release again with bloom",
		f.Package, f.Platforms[0], f.tag, fault, release))
}

// isBuildOf is the source job's test: 1.0.0-1noble is of 1.0.0-1, and 1.0.0-10noble is not.
func isBuildOf(version, release string) bool {
	rest, begins := strings.CutPrefix(version, release)
	return begins && strings.TrimLeft(rest, "0123456789") == rest
}

// checkCheckout checks that a source or doc entry's version exists, and is a branch where it must be.
func (j *judge) checkCheckout(r *config.Repository, section config.Kind, entry config.Checkout, remote *config.Remote) {
	if entry.Type != "git" || entry.Version == "" || remote.HasBranch(entry.Version) {
		return
	}

	switch {
	case !remote.Has(entry.Version) && !remote.HasCommit:
		j.report(j.about(r, section, diag.Error, missingBranch),
			fmt.Sprintf("the %s entry of %s names %s, which %s does not have; push that branch, or name another%s",
				section, r.Name, entry.Version, entry.URL, diag.Suggest(entry.Version, branchesOf(remote))))
	case section == config.Source && j.needsBranch(r):
		j.report(j.about(r, section, diag.Warning, NotABranch),
			fmt.Sprintf("the source entry of %s names %s, a tag or commit, but tests follow a branch; "+
				"name one, or set test_commits and test_pull_requests to false", r.Name, entry.Version))
	}
}

func branchesOf(remote *config.Remote) []string {
	var branches []string
	for ref := range remote.Refs {
		if branch, isBranch := strings.CutPrefix(ref, "refs/heads/"); isBranch {
			branches = append(branches, branch)
		}
	}
	return branches
}

// needsBranch reports whether a repository's commits or pull requests are tested.
// Without build files to say, they are unless the entry turns both off.
func (j *judge) needsBranch(r *config.Repository) bool {
	if j.hasBuilds {
		return j.checkedOut[checkoutRef{repository: r.Name, section: config.Source}]
	}
	isOff := func(flag *bool) bool { return flag != nil && !*flag }
	return !isOff(r.Source.TestCommits) || !isOff(r.Source.TestPullRequests)
}
