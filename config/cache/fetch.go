package cache

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
	"github.com/rosfarm/rosfarm/config/manifest"
)

const (
	defaultParallel = 8
	maxManifestSize = 1 << 20
)

// fetch reads the needed packages, with one fetch per repository.
func (u *update) fetch(ctx context.Context, needed map[*config.Repository][]string, opts Options) error {
	var mu sync.Mutex
	var readers errgroup.Group
	readers.SetLimit(cmp.Or(opts.Parallel, defaultParallel))
	for r, packages := range needed {
		readers.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			texts, errs := readRelease(ctx, r.Release, packages)
			mu.Lock()
			defer mu.Unlock()
			for i, pkg := range packages {
				if errs[i] != nil {
					u.Failures = append(u.Failures, Failure{pkg, r.Name, errs[i].Error()})
				} else {
					u.manifests[pkg] = texts[i]
				}
			}
			if u.Fetched++; opts.Progress != nil {
				opts.Progress(len(needed))
			}
			return ctx.Err()
		})
	}
	err := readers.Wait()
	slices.SortFunc(u.Failures, func(a, b Failure) int { return cmp.Compare(a.Package, b.Package) })
	return err
}

func readRelease(ctx context.Context, release *config.ReleaseEntry, packages []string) ([]string, []error) {
	tags := make([]string, len(packages))
	for i, pkg := range packages {
		tags[i] = release.Tag(pkg)
	}
	var repo *gitrepo.Repo
	err := errors.New("the release has no tags.release template")
	if tags[0] != "" {
		repo, err = gitrepo.Open(ctx, release.URL, tags)
	}
	texts, errs := make([]string, len(packages)), make([]error, len(packages))
	for i, pkg := range packages {
		if errs[i] = err; err == nil {
			texts[i], errs[i] = readManifest(repo, pkg, release)
		}
	}
	return texts, errs
}

func readManifest(repo *gitrepo.Repo, pkg string, release *config.ReleaseEntry) (string, error) {
	tag := release.Tag(pkg)
	commit, err := repo.Commit(tag)
	if err != nil {
		return "", fmt.Errorf("%s has %w", release.URL, err)
	}
	data, err := repo.ReadFile(commit, "package.xml", maxManifestSize+1)
	if err != nil {
		return "", fmt.Errorf("tag %s: %w", tag, err)
	} else if len(data) > maxManifestSize {
		return "", fmt.Errorf("package.xml at %s is larger than the limit of %d MiB", tag, maxManifestSize>>20)
	}
	text, err := publishable(data)
	if err != nil {
		return "", fmt.Errorf("package.xml at %s: %w", tag, err)
	}
	m, err := manifest.Parse(data)
	if err == nil {
		err = verify(m, pkg, release)
	}
	if err != nil {
		return "", fmt.Errorf("package.xml at %s: %w", tag, err)
	}
	return text, nil
}

func verify(m *manifest.Manifest, pkg string, release *config.ReleaseEntry) error {
	switch {
	case m.Name != pkg:
		return fmt.Errorf("it names the package %q", m.Name)
	case m.Version != release.UpstreamVersion():
		return fmt.Errorf("it has version %q, but the distribution has %s", m.Version, release.Version)
	}
	return nil
}
