package release

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner/lint"
)

// forkLead is how far the increment of a fork lies above the official one of the same version. Later
// official increments then stay below it: a binary job fails if it finds two source packages of one version.
const forkLead = 100

// pending is a package of the workspace, and what is to become of it.
type pending struct {
	*source
	repository repository
	// name is that of its entry, and previous the entry's release section so far, if any.
	name     string
	previous *config.ReleaseEntry
	// resolved holds the OS's packages by platform and key.
	resolved map[string]map[string][]string
	// fingerprint stands for all that a release is made from.
	fingerprint string

	// entry is the release section from now on. reason says why it has a new version, or is empty.
	entry     *config.ReleaseEntry
	increment int
	reason    string

	commit    string
	modified  bool
	packaging map[config.Target]content
}

// origin is the sentence that records what was released.
func (p *pending) origin() string {
	switch {
	case p.commit == "":
		return "Released from files that are in no git commit."
	case p.modified:
		return "Released from commit " + p.commit + ", with uncommitted changes."
	}
	return "Released from commit " + p.commit + "."
}

// entryName returns the name for a new entry. An entry replaces the base's of
// the same name, so it must not be named like one that has other packages.
func (r *run) entryName(pkg string) string {
	name := pkg
	hasOthers := func(entry *config.Repository) bool {
		return entry.Name == name && entry.Release != nil && !slices.Equal(entry.Release.Packages, []string{pkg})
	}
	isTaken := func() bool {
		isOfAnother := name != pkg && r.workspace.packages[name] != nil
		return isOfAnother ||
			slices.ContainsFunc(r.base.Repositories, hasOthers) ||
			slices.ContainsFunc(r.own.Repositories, hasOthers)
	}
	for isTaken() {
		name += "_own"
	}
	return name
}

// entryOf returns the entry in a file that releases a package, or nil.
func entryOf(file *config.DistributionFile, pkg string) *config.Repository {
	for _, entry := range file.Repositories {
		if entry.Release != nil && slices.Contains(entry.Release.Packages, pkg) {
			return entry
		}
	}
	return nil
}

// prepare gives a package its entry, with a version that decide will settle.
func (r *run) prepare(pkg *source) (*pending, error) {
	p := &pending{source: pkg, name: r.entryName(pkg.Name)}
	if entry := entryOf(r.own, pkg.Name); entry != nil {
		if len(entry.Release.Packages) > 1 {
			r.problems.Errorf(entry.Pos,
				"%s is released by the entry %s, together with other packages; take it out of there first",
				pkg.Name, entry.Name)
		} else {
			p.name = entry.Name
			p.previous = entry.Release
		}
	}

	p.entry = &config.ReleaseEntry{
		URL:      r.releaseURL(pkg.Name),
		Packages: []string{pkg.Name},
		Tags:     map[string]string{"release": "release/" + r.Distro + "/{package}/{version}"},
	}
	var err error
	p.repository, err = openRepository(r.path(repositoryFolder(pkg.Name)))
	if err != nil {
		return nil, err
	}

	last, err := p.repository.lastIncrement("release/" + r.Distro + "/" + pkg.Name + "/" + pkg.Version + "-")
	p.increment = max(last, incrementAt(p.previous, pkg.Version)) + 1
	if official := r.officialIncrement(pkg); official > 0 && p.increment <= official+1 {
		p.increment = official + forkLead
	}
	p.entry.Version = pkg.Version + "-" + strconv.Itoa(p.increment)
	return p, err
}

// incrementAt returns the increment of a release if that is of the given version, and else 0.
func incrementAt(release *config.ReleaseEntry, version string) int {
	if release == nil {
		return 0
	}
	rest, ok := strings.CutPrefix(release.Version, version+"-")
	if !ok {
		return 0
	}
	increment, _ := strconv.Atoi(rest)
	return max(increment, 1)
}

func (r *run) officialIncrement(pkg *source) int {
	if entry := entryOf(r.base, pkg.Name); entry != nil {
		return incrementAt(entry.Release, pkg.Version)
	}
	return 0
}

// relation matches the elements that bloom resolves beside the dependencies.
var relation = regexp.MustCompile(`<(?:conflict|replace)\b[^>]*>\s*([^<\s]+)`)

// decide gives a package the reason for its release, or else the version that it has.
func (r *run) decide(ctx context.Context, p *pending, proposed proposal) error {
	var keys []string
	for _, dependency := range p.Dependencies {
		if dependency.Applies(r.distribution.ConditionVariables()) {
			keys = append(keys, dependency.Name)
		}
	}
	for _, match := range relation.FindAllSubmatch(p.xml, -1) {
		keys = append(keys, string(match[1]))
	}
	p.resolved = map[string]map[string][]string{}
	for _, platform := range r.platforms {
		p.resolved[platform.String()] = proposed.resolve(keys, platform)
	}

	files := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(p.content)) {
		fmt.Fprintf(files, "%q %s %s\n", name, p.content[name].mode, p.content[name].hash)
	}
	// Maps are printed in the order of their keys.
	p.fingerprint = fmt.Sprintf("%x %x", files.Sum(nil), sha256.Sum256(fmt.Append(nil, p.resolved)))

	p.reason = r.reasonToRelease(p)
	if p.reason == "" {
		p.entry.Version = p.previous.Version
		return nil
	}
	if p.previous != nil && lint.IsOlder(p.entry.Version, p.previous.Version) {
		r.problems.Warnf("downgrade", p.pos(p.Version), "%s goes down from %s to %s, so apt will not upgrade to it",
			p.Name, p.previous.Version, p.entry.Version)
	}

	var err error
	if p.inGit {
		p.commit, p.modified, err = commitOf(ctx, p.realDir)
	}
	return err
}

func (r *run) reasonToRelease(p *pending) string {
	if p.previous == nil || p.previous.Version == "" {
		if official := entryOf(r.base, p.Name); official != nil {
			return "a fork of the official " + cmp.Or(official.Release.Version, "package")
		}
		return "new"
	}
	if p.previous.UpstreamVersion() != p.Version {
		return "a new version"
	}

	_, fingerprint := p.repository.released(p.previous.Tag(p.Name))
	filesBefore, _, _ := strings.Cut(fingerprint, " ")
	lacksPackaging := func(platform config.Target) bool {
		return !p.repository.has(platform.PackagingTag(r.Distro, p.Name, p.previous.Version))
	}
	switch {
	case fingerprint == "":
		return "its release repository lacks " + p.previous.Version
	case !strings.HasPrefix(p.fingerprint, filesBefore):
		return "its files changed"
	case slices.ContainsFunc(r.platforms, lacksPackaging):
		return "a new platform"
	case fingerprint != p.fingerprint:
		return "its platforms or rosdep rules changed"
	case incrementAt(p.previous, p.Version) <= r.officialIncrement(p.source):
		return "the official release has caught up with it"
	}
	return ""
}
