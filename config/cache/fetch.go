package cache

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
	"github.com/rosfarm/rosfarm/config/manifest"
)

const (
	defaultParallel = 8
	maxManifestSize = 1 << 20
)

// result is a package's manifest as the cache will hold it, or the reason why there is none.
type result struct {
	pkg  string
	text string
	err  error
}

// reading reads one repository, beside others. It returns what records its result in the update.
type reading func(context.Context) (record func())

// fetchAll reads the needed packages, with one fetch per repository, and then the source repositories.
func (u *update) fetchAll(ctx context.Context, needed map[*config.Repository][]string) error {
	written := entriesIn(sources(u.distribution))
	var readings []reading
	for repository, packages := range needed {
		readings = append(readings, u.releaseReading(repository, packages, written))
	}
	for _, repository := range u.sourceRepositories() {
		readings = append(readings, u.checkoutReading(repository, written))
	}

	var mu sync.Mutex
	var readers errgroup.Group
	readers.SetLimit(cmp.Or(u.opts.Parallel, defaultParallel))
	for _, read := range readings {
		readers.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			record := read(ctx)

			mu.Lock()
			defer mu.Unlock()
			record()
			u.report.Fetched++
			if u.opts.Progress != nil {
				u.opts.Progress(len(readings))
			}
			return ctx.Err()
		})
	}
	err := readers.Wait()

	slices.SortFunc(u.report.Failures, func(a, b Failure) int { return cmp.Compare(a.Package, b.Package) })
	u.warnOfSourceFailures()
	return err
}

func (u *update) releaseReading(repository *config.Repository, packages []string, written entries) reading {
	release := *repository.Release
	release.URL = withSecrets(release.URL, written.release(repository.Name))

	return func(ctx context.Context) (record func()) {
		results := readRelease(ctx, &release, packages)
		return func() { u.record(repository.Name, results) }
	}
}

// withSecrets returns a URL with the password or token that it has in its section
// of the file. The loaded distribution is without them.
func withSecrets(url string, section *doc.Node) string {
	if written := section.TextOf("url"); fetch.Redact(written) == url {
		return written
	}
	return url
}

func (u *update) record(repository string, results []result) {
	for _, r := range results {
		if r.err == nil {
			u.manifests[r.pkg] = r.text
			continue
		}
		u.report.Failures = append(u.report.Failures, Failure{
			Package:    r.pkg,
			Repository: repository,
			Error:      fetch.RedactMessage(r.err.Error()),
		})
	}
}

func readRelease(ctx context.Context, release *config.ReleaseEntry, packages []string) []result {
	results := make([]result, len(packages))
	tags := make([]string, len(packages))
	for i, pkg := range packages {
		results[i].pkg = pkg
		tags[i] = release.Tag(pkg)
	}

	source, err := openRelease(ctx, release, tags)
	if err != nil {
		for i := range results {
			results[i].err = err
		}
		return results
	}
	defer source.Close()

	for i, pkg := range packages {
		results[i].text, results[i].err = readManifest(ctx, source, pkg, release)
	}
	return results
}

func readManifest(ctx context.Context, source releaseSource, pkg string, release *config.ReleaseEntry) (string, error) {
	tag := release.Tag(pkg)
	data, err := source.manifest(ctx, tag)
	if err != nil {
		return "", err
	}
	if len(data) > maxManifestSize {
		return "", fmt.Errorf("package.xml at %s is larger than the limit of %d MiB", tag, maxManifestSize>>20)
	}

	text, err := checkedText(data, pkg, release)
	if err != nil {
		return "", fmt.Errorf("package.xml at %s: %w", tag, err)
	}
	return text, nil
}

// checkedText returns a manifest's text for the cache, if it is valid and of the right release.
func checkedText(data []byte, pkg string, release *config.ReleaseEntry) (string, error) {
	text, err := publishable(data)
	if err != nil {
		return "", err
	}
	parsed, err := manifest.Parse(data)
	if err != nil {
		return "", err
	}
	return text, verify(parsed, pkg, release)
}

// verify checks that a manifest is that of a package's release.
func verify(m *manifest.Manifest, pkg string, release *config.ReleaseEntry) error {
	switch {
	case m.Name != pkg:
		return fmt.Errorf("it names the package %q", m.Name)
	case m.Version != release.UpstreamVersion():
		return fmt.Errorf("it has version %q, but the distribution has %s", m.Version, release.Version)
	}
	return nil
}
