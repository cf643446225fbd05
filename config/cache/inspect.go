package cache

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
)

// Request names the parts of one entry that [Inspect] is to look at.
type Request struct {
	Distro, Repository string
	// Packages are those of the release whose manifests and tags are wanted.
	Packages []string
	// ManifestsOnly leaves the packaging of those unread.
	ManifestsOnly bool
	Source, Doc   bool
}

// InspectOptions adjust [Inspect].
type InspectOptions struct {
	// NoLocal refuses an entry whose URL is a path or a file: URL.
	NoLocal bool
	// Progress, if not nil, is called after each request, by one goroutine at a time.
	Progress func()
}

// Inspect reads what the requested entries' repositories hold, into memory, and
// returns the farm with it; see [config.Farm.WithInspections]. A repository that
// cannot be read is one of those facts, so the only error is that of ctx.
//
// The entries may be a stranger's: no credential goes to a host that it was not given for.
// A password in an entry's own URL is used if the farm was loaded with its sources.
func Inspect(ctx context.Context, farm *config.Farm, requests []Request, opts InspectOptions) (*config.Farm, error) {
	var mu sync.Mutex
	var readers errgroup.Group
	readers.SetLimit(defaultParallel)
	inspections := map[string]map[string]*config.Inspection{}

	for _, d := range farm.Distributions {
		if d.Contents == nil {
			continue
		}
		in := inspector{InspectOptions: opts, distribution: d, written: entriesIn(sources(d))}
		inspections[d.Name] = map[string]*config.Inspection{}

		for _, request := range requests {
			r := d.Contents.Repository(request.Repository)
			if request.Distro != d.Name || r == nil {
				continue
			}
			inspection := &config.Inspection{}
			inspections[d.Name][r.Name] = inspection
			readers.Go(func() error {
				if ctx.Err() != nil {
					return ctx.Err()
				}
				*inspection = in.entry(ctx, r, request)

				mu.Lock()
				defer mu.Unlock()
				if opts.Progress != nil {
					opts.Progress()
				}
				return ctx.Err()
			})
		}
	}

	if err := readers.Wait(); err != nil {
		return nil, err
	}
	return farm.WithInspections(inspections), nil
}

// inspector looks at the entries of one distribution.
type inspector struct {
	InspectOptions
	distribution *config.Distribution
	written      entries
}

func (in inspector) entry(ctx context.Context, r *config.Repository, request Request) config.Inspection {
	var found config.Inspection
	if r.Release != nil && len(request.Packages) > 0 {
		found.Release = in.release(ctx, r, request)
	}
	if request.Source && r.Source != nil {
		found.Source = in.checkout(ctx, r.Source.Checkout, withSecrets(r.Source.URL, in.written[r.Name].Get("source")))
	}
	if !request.Doc || r.Doc == nil {
		return found
	}

	if found.Source != nil && r.Doc.Checkout == r.Source.Checkout {
		found.Doc = found.Source
	} else {
		found.Doc = in.checkout(ctx, r.Doc.Checkout, withSecrets(r.Doc.URL, in.written[r.Name].Get("doc")))
	}
	return found
}

// unread returns the remote that could not be read for the given reason.
func unread(err error) *config.Remote {
	return &config.Remote{
		Failure: fetch.RedactMessage(err.Error()),
		IsLocal: errors.Is(err, gitrepo.ErrLocal),
	}
}

// mayBeHash matches a commit's hash, whole or abbreviated.
var mayBeHash = regexp.MustCompile(`^[0-9a-f]{7,64}$`)

// checkout lists the refs of a source or doc entry's repository. It fetches objects only to look for a hash.
func (in inspector) checkout(ctx context.Context, entry config.Checkout, url string) *config.Remote {
	switch {
	case entry.Type != "git" && in.NoLocal && gitrepo.IsLocal(url):
		return unread(gitrepo.ErrLocal)
	case entry.Type == "tar":
		return &config.Remote{} // it has no branch that could be missing
	case entry.Type != "git":
		return unread(fmt.Errorf("its type is %s, and only git can be read", entry.Type))
	}

	var revs []string
	if mayBeHash.MatchString(entry.Version) {
		revs = []string{entry.Version}
	}
	repo, remote := in.open(ctx, url, revs)
	if repo == nil || len(revs) == 0 || remote.Has(entry.Version) {
		return remote
	}

	_, err := repo.Commit(ctx, entry.Version)
	if err != nil && !errors.Is(err, gitrepo.ErrNoRevision) {
		return unread(err)
	}
	remote.HasCommit = err == nil
	return remote
}

// open returns a repository and its refs. The repository is nil if the remote says that it failed.
func (in inspector) open(ctx context.Context, url string, revs []string) (*gitrepo.Repo, *config.Remote) {
	repo, err := gitrepo.OpenUntrusted(ctx, url, revs, in.NoLocal)
	if err != nil {
		return nil, unread(err)
	}
	refs, err := repo.Refs(ctx)
	if err != nil {
		return nil, unread(err)
	}
	return repo, &config.Remote{Refs: refs}
}
