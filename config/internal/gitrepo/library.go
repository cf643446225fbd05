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
	hash, err := s.repo.ResolveRevision(plumbing.Revision(rev))
	if err != nil && s.incomplete != nil {
		return "", fmt.Errorf("%q was not found: %w", rev, s.incomplete)
	}
	if err != nil {
		return "", noRevision(rev)
	}
	return hash.String(), nil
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
