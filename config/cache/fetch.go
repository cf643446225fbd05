package cache

import (
	"cmp"
	"context"
	"errors"
	"fmt"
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
	return readers.Wait()
}

func (u *update) releaseReading(repository *config.Repository, packages []string, written entries) reading {
	release := *repository.Release
	release.URL = withSecrets(release.URL, written.release(repository.Name))

	return func(ctx context.Context) (record func()) {
		results, err := readRelease(ctx, &release, packages)
		if err != nil {
			return func() { u.recordUnopened(repository.Name, packages, err) }
		}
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
		if r.err != nil {
			u.fail(repository, r.pkg, r.err)
			continue
		}
		u.manifests[r.pkg] = r.text
		u.fetched[repository] = append(u.fetched[repository], r.pkg)
	}
}

func (u *update) recordUnopened(repository string, packages []string, err error) {
	if !errors.Is(err, errNoTagTemplate) {
		u.unreachable++
	}
	for _, pkg := range packages {
		u.fail(repository, pkg, err)
	}
}

func (u *update) fail(repository, pkg string, err error) {
	u.report.Failures = append(u.report.Failures, Failure{
		Package:    pkg,
		Repository: repository,
		Error:      fetch.RedactMessage(err.Error()),
	})
}

// readRelease returns a result for each package, or the reason why their repository cannot be opened.
func readRelease(ctx context.Context, release *config.ReleaseEntry, packages []string) ([]result, error) {
	tags := make([]string, len(packages))
	for i, pkg := range packages {
		tags[i] = release.Tag(pkg)
	}
	source, err := openRelease(ctx, release, tags)
	if err != nil {
		return nil, err
	}
	defer source.Close()

	results := make([]result, len(packages))
	for i, pkg := range packages {
		text, err := readManifest(ctx, source, pkg, release)
		results[i] = result{pkg: pkg, text: text, err: err}
	}
	return results, nil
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
