// Package gitrepo reads files at revisions of a git repository, with no git
// binary and no work tree. A local repository is read in place; a remote one
// is fetched into memory.
package gitrepo

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
	"sync"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/filemode"
	"github.com/go-git/go-git/v5/plumbing/object"
	"github.com/go-git/go-git/v5/plumbing/transport"

	"github.com/rosfarm/rosfarm/config/internal/auth"
)

// maxLinks bounds a chain of symbolic links.
const maxLinks = 8

// Repo is an open repository. It is safe for concurrent use.
type Repo struct {
	mu   sync.Mutex
	repo *git.Repository
}

// LocalPath returns the folder that url names, if it is on this machine.
func LocalPath(url string) (string, bool) {
	ep, err := transport.NewEndpoint(url)
	if err != nil || ep.Protocol != "file" {
		return "", false
	}
	return ep.Path, true
}

// Open makes the given revisions of the repository at url readable, in one fetch.
// A revision that does not exist is reported when it is read.
func Open(ctx context.Context, url string, revs []string) (*Repo, error) {
	var repo *git.Repository
	var err error
	if dir, ok := LocalPath(url); ok {
		repo, err = git.PlainOpenWithOptions(dir, &git.PlainOpenOptions{EnableDotGitCommonDir: true})
	} else {
		repo, err = fetch(ctx, url, revs)
	}
	if err != nil {
		return nil, errors.New(auth.Redact(fmt.Sprintf("repository %s: %v", url, err)))
	}
	return &Repo{repo: repo}, nil
}

// Root returns the top folder of the work tree that holds dir.
func Root(dir string) (string, error) {
	repo, err := git.PlainOpenWithOptions(dir, &git.PlainOpenOptions{DetectDotGit: true, EnableDotGitCommonDir: true})
	if err != nil {
		return "", fmt.Errorf("%s is not in a git repository: %w", dir, err)
	}
	tree, err := repo.Worktree()
	if err != nil {
		return "", err
	}
	return tree.Filesystem.Root(), nil
}

// Commit returns the hash of the commit that rev names.
func (r *Repo) Commit(rev string) (string, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	hash, err := r.repo.ResolveRevision(plumbing.Revision(rev))
	if err != nil {
		return "", fmt.Errorf("no tag, branch or commit %q", rev)
	}
	return hash.String(), nil
}

func (r *Repo) tree(commit string) (*object.Tree, error) {
	c, err := r.repo.CommitObject(plumbing.NewHash(commit))
	if err != nil {
		return nil, err
	}
	return c.Tree()
}

// ReadFile returns up to limit bytes of a file in a commit, following symbolic links.
func (r *Repo) ReadFile(commit, name string, limit int64) ([]byte, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	tree, err := r.tree(commit)
	if err != nil {
		return nil, err
	}
	for range maxLinks {
		file, err := tree.File(name)
		if err != nil {
			return nil, fmt.Errorf("%s at commit %.10s: %w", name, commit, fs.ErrNotExist)
		}
		data, err := readBlob(file, limit)
		if err != nil || file.Mode != filemode.Symlink {
			return data, err
		}
		name = path.Join(path.Dir(name), strings.TrimSpace(string(data)))
	}
	return nil, errors.New("too many symbolic links")
}

func readBlob(file *object.File, limit int64) ([]byte, error) {
	body, err := file.Reader()
	if err != nil {
		return nil, err
	}
	defer body.Close()
	return io.ReadAll(io.LimitReader(body, limit))
}

// ReadDir returns the names in a folder of a commit.
func (r *Repo) ReadDir(commit, dir string) ([]string, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	tree, err := r.tree(commit)
	if err == nil {
		tree, err = tree.Tree(dir)
	}
	if err != nil {
		return nil, err
	}
	names := make([]string, len(tree.Entries))
	for i, e := range tree.Entries {
		names[i] = e.Name
	}
	return names, nil
}
