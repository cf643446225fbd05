package cache

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/internal/archive"
	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
	"github.com/rosfarm/rosfarm/config/manifest"
)

const (
	changelogName = "debian/changelog"
	// changelogReadLimit is enough for the heading of the first entry.
	changelogReadLimit = 4 << 10
)

// release reads the manifests and packaging of a release, in one fetch. It returns nil for a withdrawn one.
func (in inspector) release(ctx context.Context, r *config.Repository, request Request) *config.Remote {
	release := *r.Release
	release.URL = withSecrets(release.URL, in.written.release(r.Name))
	packages := slices.DeleteFunc(slices.Clone(release.Packages), func(pkg string) bool {
		return !slices.Contains(request.Packages, pkg)
	})

	switch {
	case release.Version == "" || len(packages) == 0:
		return nil
	case in.NoLocal && gitrepo.IsLocal(release.URL):
		return unread(gitrepo.ErrLocal)
	case release.Tags["release"] == "":
		return unread(errors.New("the release has no tags.release template"))
	case release.Type == "tar":
		return inspectTar(ctx, &release, packages)
	}
	return in.gitRelease(ctx, &release, packages, !request.ManifestsOnly)
}

// debianTags returns the tags that a deb job of the distribution may clone.
func (in inspector) debianTags(packages []string, version string) []string {
	var tags []string
	for _, platform := range in.distribution.Platforms() {
		if platform.Format() != "deb" {
			continue
		}
		for _, pkg := range packages {
			tags = append(tags, platform.PackagingTag(in.distribution.Name, pkg, version))
		}
	}
	return tags
}

func (in inspector) gitRelease(
	ctx context.Context, release *config.ReleaseEntry, packages []string, withPackaging bool,
) *config.Remote {
	var debianTags []string
	if withPackaging {
		debianTags = in.debianTags(packages, release.Version)
	}
	names := slices.Clone(debianTags)
	for _, pkg := range packages {
		names = append(names, release.Tag(pkg))
	}
	var revs []string
	for _, name := range names {
		revs = append(revs, "refs/tags/"+name, "refs/heads/"+name)
	}

	repo, remote := in.open(ctx, release.URL, revs)
	if repo == nil {
		return remote
	}
	opened := gitRelease{repo: repo, refs: remote.Refs}
	err := addManifests(ctx, remote, release, packages, opened.manifest)
	if err == nil && withPackaging {
		remote.Changelogs, err = opened.changelogs(ctx, debianTags)
	}
	if err != nil {
		return unread(fmt.Errorf("repository %s: %w", release.URL, err))
	}
	remote.Refs = in.refsOfDistribution(remote.Refs, revs)
	return remote
}

// refsOfDistribution keeps the refs that have the distribution's name, and the wanted ones.
// Most refs are those of other distributions, and a whole farm would hold millions.
func (in inspector) refsOfDistribution(all map[string]string, wanted []string) map[string]string {
	kept := map[string]string{}
	for ref, hash := range all {
		if strings.Contains(ref, in.distribution.Name) {
			kept[ref] = hash
		}
	}
	for _, ref := range wanted {
		if all[ref] != "" {
			kept[ref] = all[ref]
		}
	}
	return kept
}

func inspectTar(ctx context.Context, release *config.ReleaseEntry, packages []string) *config.Remote {
	var names []string
	for _, pkg := range packages {
		names = append(names, path.Join(release.Tag(pkg), manifestName))
	}
	opened, err := archive.OpenUntrusted(ctx, release.URL, names, manifestReadLimit)
	if err != nil {
		return unread(fmt.Errorf("archive %s: %w", release.URL, err))
	}
	defer opened.Close()

	remote := &config.Remote{}
	source := tarSource{url: release.URL, Archive: opened}
	if err := addManifests(ctx, remote, release, packages, source.manifest); err != nil {
		return unread(err)
	}
	return remote
}

// addManifests judges each manifest as an update of the cache would. Its error says that one could not be read.
func addManifests(
	ctx context.Context, remote *config.Remote, release *config.ReleaseEntry, packages []string,
	read func(ctx context.Context, tag string) ([]byte, error),
) error {
	remote.Packages = packages
	remote.Manifests = map[string]*manifest.Manifest{}
	remote.Faults = map[string]string{}

	for _, pkg := range packages {
		data, err := read(ctx, release.Tag(pkg))
		switch {
		case errors.Is(err, gitrepo.ErrNoRevision):
			continue
		case errors.Is(err, fs.ErrNotExist):
			remote.Faults[pkg] = "there is no such file"
			continue
		case err != nil:
			return err
		}

		parsed, err := checkedManifest(data, pkg, release)
		if err != nil {
			remote.Faults[pkg] = err.Error()
			continue
		}
		remote.Manifests[pkg] = parsed
	}
	return nil
}

func checkedManifest(data []byte, pkg string, release *config.ReleaseEntry) (*manifest.Manifest, error) {
	if len(data) > maxManifestSize {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", maxManifestSize>>20)
	}
	text, err := checkedText(data, pkg, release)
	if err != nil {
		return nil, err
	}
	return manifest.Parse([]byte(text))
}

// gitRelease reads files at the refs of a release repository.
type gitRelease struct {
	repo *gitrepo.Repo
	refs map[string]string
}

// manifest prefers a tag to a branch, as an update of the cache does.
func (g gitRelease) manifest(ctx context.Context, tag string) ([]byte, error) {
	hash := cmp.Or(g.refs["refs/tags/"+tag], g.refs["refs/heads/"+tag])
	if hash == "" {
		return nil, gitrepo.ErrNoRevision
	}
	return g.read(ctx, hash, manifestName, manifestReadLimit)
}

// changelogHeading matches the first line of an entry, and gives its version.
var changelogHeading = regexp.MustCompile(`(?m)^\w[\w+.-]* \(([^()\s]+)\)`)

// changelogs returns the version at each tag that exists. It prefers a branch, as "git clone --branch" does.
func (g gitRelease) changelogs(ctx context.Context, tags []string) (map[string]string, error) {
	versions := map[string]string{}
	for _, tag := range tags {
		hash := cmp.Or(g.refs["refs/heads/"+tag], g.refs["refs/tags/"+tag])
		if hash == "" {
			continue
		}
		data, err := g.read(ctx, hash, changelogName, changelogReadLimit)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}

		versions[tag] = ""
		if heading := changelogHeading.FindSubmatch(data); heading != nil {
			versions[tag] = string(heading[1])
		}
	}
	return versions, nil
}

// read returns a file at the hash of a ref.
func (g gitRelease) read(ctx context.Context, hash, name string, limit int64) ([]byte, error) {
	commit, err := g.repo.Commit(ctx, hash)
	if errors.Is(err, gitrepo.ErrNoRevision) {
		return nil, fmt.Errorf("a ref leads to %.10s, which is no commit in it", hash)
	}
	if err != nil {
		return nil, err
	}
	return g.repo.ReadFile(ctx, commit, name, limit)
}
