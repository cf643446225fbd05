package cache

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/internal/archive"
	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
)

const (
	manifestName = "package.xml"
	// manifestReadLimit is just enough to tell that a manifest is too large.
	manifestReadLimit = maxManifestSize + 1
)

var errNoTagTemplate = errors.New("the release has no tags.release template")

// releaseSource is a release's git repository or archive, once it is fetched.
type releaseSource interface {
	manifest(ctx context.Context, tag string) ([]byte, error)
	io.Closer
}

// openRelease fetches all that is needed to read the manifests at tags.
func openRelease(ctx context.Context, release *config.ReleaseEntry, tags []string) (releaseSource, error) {
	if release.Tags["release"] == "" {
		return nil, errNoTagTemplate
	}
	if release.Type == "tar" {
		return openTar(ctx, release.URL, tags)
	}
	return openGit(ctx, release.URL, tags)
}

// gitSource has each package.xml at the top of its tag.
type gitSource struct {
	url  string
	repo *gitrepo.Repo
}

func openGit(ctx context.Context, url string, tags []string) (releaseSource, error) {
	repo, err := gitrepo.Open(ctx, url, tags)
	if err != nil {
		return nil, err
	}
	return gitSource{url: url, repo: repo}, nil
}

func (s gitSource) manifest(ctx context.Context, tag string) ([]byte, error) {
	commit, err := s.repo.Commit(ctx, tag)
	if errors.Is(err, gitrepo.ErrNoRevision) {
		return nil, fmt.Errorf("%s has %w", s.url, err)
	}
	if err != nil {
		return nil, fmt.Errorf("repository %s: %w", s.url, err)
	}

	data, err := s.repo.ReadFile(ctx, commit, manifestName, manifestReadLimit)
	if err != nil {
		return nil, fmt.Errorf("tag %s: %w", tag, err)
	}
	return data, nil
}

// Close has nothing to free.
func (gitSource) Close() error {
	return nil
}

// tarSource has each package.xml in a folder that is named by its tag.
type tarSource struct {
	url string
	*archive.Archive
}

func openTar(ctx context.Context, url string, tags []string) (releaseSource, error) {
	names := make([]string, len(tags))
	for i, tag := range tags {
		names[i] = path.Join(tag, manifestName)
	}

	opened, err := archive.Open(ctx, url, names, manifestReadLimit)
	if err != nil {
		return nil, fmt.Errorf("archive %s: %w", url, err)
	}
	return tarSource{url: url, Archive: opened}, nil
}

func (s tarSource) manifest(ctx context.Context, tag string) ([]byte, error) {
	data, err := s.ReadFile(ctx, path.Join(tag, manifestName))
	if err != nil {
		return nil, fmt.Errorf("archive %s: %w", s.url, err)
	}
	return data, nil
}
