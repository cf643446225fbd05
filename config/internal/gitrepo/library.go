package gitrepo

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/filemode"
	"github.com/go-git/go-git/v5/plumbing/object"
)

// libraryStore reads a repository with go-git.
type libraryStore struct {
	repo *git.Repository
	// incomplete, if not nil, is why go-git may not find all of the repository's objects.
	incomplete error
}

func (s libraryStore) commit(_ context.Context, rev string) (string, error) {
	if commit, ok := s.peel(rev); ok {
		return commit, nil
	}

	hash, err := s.repo.ResolveRevision(plumbing.Revision(rev))
	if err != nil && s.incomplete != nil {
		return "", fmt.Errorf("%q was not found: %w", rev, s.incomplete)
	}
	if err != nil {
		return "", noRevision(rev)
	}
	return hash.String(), nil
}

// peel returns the commit that a whole hash leads to. go-git would first look for a ref
// of that name, reading all refs several times, and a release repository has thousands.
func (s libraryStore) peel(rev string) (commit string, ok bool) {
	if !plumbing.IsHash(rev) {
		return "", false
	}

	found, err := s.repo.Object(plumbing.AnyObject, plumbing.NewHash(rev))
	for err == nil {
		tag, isTag := found.(*object.Tag)
		if !isTag {
			return found.ID().String(), found.Type() == plumbing.CommitObject
		}
		found, err = tag.Object()
	}
	return "", false
}

func (s libraryStore) refs(context.Context) (map[string]string, error) {
	all, err := s.repo.References()
	if err != nil {
		return nil, err
	}

	hashes := map[string]string{}
	err = all.ForEach(func(ref *plumbing.Reference) error {
		if ref.Name().IsBranch() || ref.Name().IsTag() {
			hashes[ref.Name().String()] = ref.Hash().String()
		}
		return nil
	})
	return hashes, err
}

func (s libraryStore) folder(_ context.Context, commit, dir string) ([]entry, error) {
	found, err := s.repo.CommitObject(plumbing.NewHash(commit))
	if err != nil {
		return nil, s.explain(err)
	}
	tree, err := found.Tree()
	if err != nil {
		return nil, s.explain(err)
	}

	// go-git's own walk takes a missing object for a missing folder.
	for name := range strings.SplitSeq(dir, "/") {
		if name == "." {
			continue
		}
		hash, ok := subfolder(tree, name)
		if !ok {
			return nil, nil
		}
		tree, err = s.repo.TreeObject(hash)
		if err != nil {
			return nil, s.explain(err)
		}
	}

	entries := make([]entry, len(tree.Entries))
	for i, e := range tree.Entries {
		entries[i] = entry{name: e.Name, mode: e.Mode, hash: e.Hash.String()}
	}
	return entries, nil
}

func subfolder(tree *object.Tree, name string) (plumbing.Hash, bool) {
	for _, e := range tree.Entries {
		if e.Name == name && e.Mode == filemode.Dir {
			return e.Hash, true
		}
	}
	return plumbing.ZeroHash, false
}

func (s libraryStore) content(_ context.Context, hash string, limit int64) ([]byte, error) {
	blob, err := s.repo.BlobObject(plumbing.NewHash(hash))
	if err != nil {
		return nil, s.explain(err)
	}
	body, err := blob.Reader()
	if err != nil {
		return nil, err
	}
	defer body.Close()
	return io.ReadAll(io.LimitReader(body, limit))
}

// explain replaces "object not found" by its cause, where that is known.
func (s libraryStore) explain(err error) error {
	if s.incomplete != nil {
		return s.incomplete
	}
	return err
}
