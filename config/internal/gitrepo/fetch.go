package gitrepo

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"time"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/format/packfile"
	"github.com/go-git/go-git/v5/plumbing/protocol/packp"
	"github.com/go-git/go-git/v5/plumbing/protocol/packp/capability"
	"github.com/go-git/go-git/v5/plumbing/storer"
	"github.com/go-git/go-git/v5/plumbing/transport"
	"github.com/go-git/go-git/v5/storage/memory"

	"github.com/rosfarm/rosfarm/config/internal/auth"
)

const fetchTimeout = 10 * time.Minute

// needsHistory matches revisions that no ref names: a hash, or main~2.
var needsHistory = regexp.MustCompile(`^[0-9a-f]{7,40}$|[~^]`)

// fetch speaks the protocol itself, because go-git's Fetch gives up on the
// first ref that is absent, and one missing tag must not fail its neighbours.
func fetch(ctx context.Context, url string, revs []string) (*git.Repository, error) {
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	ep, err := transport.NewEndpoint(url)
	if err != nil {
		return nil, err
	}
	session, err := connect(ctx, ep)
	if err != nil {
		return nil, err
	}
	defer session.Close()
	advertised, err := session.AdvertisedReferencesContext(ctx)
	if errors.Is(err, transport.ErrAuthenticationRequired) || errors.Is(err, transport.ErrAuthorizationFailed) {
		return nil, fmt.Errorf("access refused; give credentials in ~/.netrc or %s", auth.EnvName(ep.Host))
	} else if err != nil {
		return nil, err
	}
	refs, err := advertised.AllReferences()
	if err != nil {
		return nil, err
	}
	store := memory.NewStorage()
	repo, err := git.Init(store, nil)
	if err != nil {
		return nil, err
	}
	store.ReferenceStorage = refs
	req, err := request(advertised, refs, revs)
	if err != nil || len(req.Wants) == 0 {
		return repo, err
	}
	pack, err := session.UploadPack(ctx, req)
	if err != nil {
		return nil, err
	}
	defer pack.Close()
	return repo, packfile.UpdateObjectStorage(store, pack)
}

// request asks for the tips that revs name, without history where that is enough.
func request(advertised *packp.AdvRefs, refs memory.ReferenceStorage, revs []string) (*packp.UploadPackRequest, error) {
	req := packp.NewUploadPackRequestFromCapabilities(advertised.Capabilities)
	req.Capabilities.Delete(capability.Sideband)
	req.Capabilities.Delete(capability.Sideband64k)
	if advertised.Capabilities.Supports(capability.NoProgress) {
		if err := req.Capabilities.Set(capability.NoProgress); err != nil {
			return nil, err
		}
	}
	shallow := advertised.Capabilities.Supports(capability.Shallow)
	for _, rev := range revs {
		if hash, ok := lookup(refs, rev); ok {
			req.Wants = append(req.Wants, hash)
		} else if needsHistory.MatchString(rev) {
			shallow = false
			for name, ref := range refs {
				if name.IsBranch() || name.IsTag() {
					req.Wants = append(req.Wants, ref.Hash())
				}
			}
		}
	}
	plumbing.HashesSort(req.Wants)
	req.Wants = slices.Compact(req.Wants)
	if !shallow {
		return req, nil
	}
	req.Depth = packp.DepthCommits(1)
	return req, req.Capabilities.Set(capability.Shallow)
}

func lookup(refs memory.ReferenceStorage, rev string) (plumbing.Hash, bool) {
	for _, rule := range plumbing.RefRevParseRules {
		if ref, err := storer.ResolveReference(refs, plumbing.ReferenceName(fmt.Sprintf(rule, rev))); err == nil {
			return ref.Hash(), true
		}
	}
	return plumbing.ZeroHash, false
}
