package gitrepo

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/protocol/packp"
	"github.com/go-git/go-git/v5/plumbing/protocol/packp/capability"
	"github.com/go-git/go-git/v5/plumbing/protocol/packp/sideband"
	"github.com/go-git/go-git/v5/plumbing/storer"
	"github.com/go-git/go-git/v5/plumbing/transport"
	"github.com/go-git/go-git/v5/storage/memory"
)

// Azure DevOps refuses a client without multi_ack, which go-git offers only
// through this setting. What go-git lacks of it matters only to a fetch that
// already has objects, and ours never has.
func init() {
	transport.UnsupportedCapabilities = []capability.Capability{capability.ThinPack}
}

// needsHistory matches revisions that no ref names: a hash, or main~2.
var needsHistory = regexp.MustCompile(`^[0-9a-f]{7,40}$|[~^]`)

// fetch speaks the protocol itself, because go-git's Fetch gives up on the
// first ref that is absent, and one missing tag must not fail its neighbours.
func fetch(ctx context.Context, url string, revs []string) (*git.Repository, error) {
	session, advertised, err := greet(ctx, url)
	if err != nil {
		return nil, err
	}
	defer session.Close()

	refs, err := advertised.AllReferences()
	if err != nil {
		return nil, err
	}

	storage := memory.NewStorage()
	repo, err := git.Init(storage, nil)
	if err != nil {
		return nil, err
	}
	storage.ReferenceStorage = refs

	req, err := newRequest(advertised.Capabilities, refs, revs)
	if err != nil {
		return nil, err
	}
	if len(req.Wants) == 0 {
		return repo, nil
	}
	pack, err := download(ctx, session, req)
	if err != nil {
		return nil, err
	}
	return repo, unpack(pack, storage)
}

// greet opens a session, and reads the refs with which the server begins it.
func greet(ctx context.Context, url string) (transport.UploadPackSession, *packp.AdvRefs, error) {
	endpoint, err := transport.NewEndpoint(url)
	if err != nil {
		return nil, nil, errors.New("the URL is not valid")
	}
	session, err := connect(ctx, endpoint)
	if err != nil {
		return nil, nil, err
	}

	advertised, err := session.AdvertisedReferencesContext(ctx)
	if err != nil {
		session.Close()
		return nil, nil, err
	}
	return session, advertised, nil
}

// newRequest asks for the tips that revs name, without history where that is enough.
func newRequest(
	server *capability.List, refs memory.ReferenceStorage, revs []string,
) (*packp.UploadPackRequest, error) {
	req := packp.NewUploadPackRequestFromCapabilities(server)
	if server.Supports(capability.NoProgress) {
		if err := req.Capabilities.Set(capability.NoProgress); err != nil {
			return nil, err
		}
	}

	withHistory := false
	for _, rev := range revs {
		if hash, ok := lookup(refs, rev); ok {
			req.Wants = append(req.Wants, hash)
		} else if needsHistory.MatchString(rev) {
			withHistory = true
		}
	}
	if withHistory {
		req.Wants = append(req.Wants, branchesAndTags(refs)...)
	}
	plumbing.HashesSort(req.Wants)
	req.Wants = slices.Compact(req.Wants)

	if withHistory || !server.Supports(capability.Shallow) {
		return req, nil
	}
	req.Depth = packp.DepthCommits(1)
	return req, req.Capabilities.Set(capability.Shallow)
}

// lookup finds a ref by its short or full name, in git's order.
func lookup(refs memory.ReferenceStorage, rev string) (plumbing.Hash, bool) {
	for _, rule := range plumbing.RefRevParseRules {
		name := plumbing.ReferenceName(fmt.Sprintf(rule, rev))
		if ref, err := storer.ResolveReference(refs, name); err == nil {
			return ref.Hash(), true
		}
	}
	return plumbing.ZeroHash, false
}

func branchesAndTags(refs memory.ReferenceStorage) []plumbing.Hash {
	var hashes []plumbing.Hash
	for name, ref := range refs {
		if name.IsBranch() || name.IsTag() {
			hashes = append(hashes, ref.Hash())
		}
	}
	return hashes
}

// download returns the pack of objects that the server sends for a request.
func download(ctx context.Context, session transport.UploadPackSession, req *packp.UploadPackRequest) ([]byte, error) {
	reply, err := session.UploadPack(ctx, req)
	if err != nil {
		return nil, err
	}
	defer reply.Close()

	var pack io.Reader = limitSize(reply)
	switch {
	case req.Capabilities.Supports(capability.Sideband64k):
		pack = sideband.NewDemuxer(sideband.Sideband64k, pack)
	case req.Capabilities.Supports(capability.Sideband):
		pack = sideband.NewDemuxer(sideband.Sideband, pack)
	}
	return io.ReadAll(pack)
}
