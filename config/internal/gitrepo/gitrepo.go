// Package gitrepo reads files at revisions of a git repository, with no work tree.
//
// It uses the go-git library, and so needs no git binary: a local repository is
// read in place, and a remote one is fetched into memory. For what go-git cannot
// do, it runs git if that is installed, and otherwise says what needs it.
package gitrepo

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/go-git/go-git/v5/plumbing/filemode"
	"github.com/go-git/go-git/v5/plumbing/transport"

	"github.com/rosfarm/rosfarm/config/internal/auth"
)

// maxLinks bounds a chain of symbolic links.
const maxLinks = 8

// ErrNoRevision marks a revision that the repository does not have.
var ErrNoRevision = errors.New("no tag, branch or commit")

// Repo is an open repository. It is safe for concurrent use.
type Repo struct {
	mu    sync.Mutex
	store store
}

// store is one way to read a repository: with go-git, with git, or from a copy in memory.
type store interface {
	// commit returns the hash of the commit that rev names, or ErrNoRevision.
	commit(ctx context.Context, rev string) (string, error)
	// refs returns the hashes of the branches and tags, by their full names.
	refs(ctx context.Context) (map[string]string, error)
	// folder lists a folder of a commit; the top one is ".". An absent folder is empty.
	folder(ctx context.Context, commit, dir string) ([]entry, error)
	// content returns up to limit bytes of a file.
	content(ctx context.Context, hash string, limit int64) ([]byte, error)
}

// entry is a file or folder in a commit.
type entry struct {
	name string
	mode filemode.FileMode
	hash string
}

// LocalPath returns the folder that url names, if it is on this machine.
func LocalPath(url string) (string, bool) {
	endpoint, err := transport.NewEndpoint(url)
	if err != nil || endpoint.Protocol != "file" {
		return "", false
	}
	return endpoint.Path, true
}

// Open makes the given revisions of the repository at url readable, in one fetch.
// It follows the insteadOf rules of the user's git configuration. A revision that
// does not exist is reported when it is read.
func Open(ctx context.Context, url string, revs []string) (*Repo, error) {
	source, err := rewrite(ctx, url)
	if err != nil {
		return nil, err
	}
	return open(ctx, source, revs)
}

func open(ctx context.Context, source remote, revs []string) (*Repo, error) {
	opened, err := openStore(ctx, source, revs)
	if err != nil {
		return nil, source.failure(err)
	}
	return &Repo{store: opened}, nil
}

// failure names the repository in an error, and leaves out its secrets.
func (r remote) failure(err error) error {
	return errors.New(auth.RedactMessage(fmt.Sprintf("repository %s: %v", r, err)))
}

func openStore(ctx context.Context, source remote, revs []string) (store, error) {
	if dir, ok := LocalPath(source.target); ok {
		return openLocal(dir, revs)
	}
	return openRemote(ctx, source, revs)
}

// Commit returns the hash of the commit that rev names.
func (r *Repo) Commit(ctx context.Context, rev string) (string, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.store.commit(ctx, rev)
}

// Refs returns the hashes of all branches and tags, by their full names. Commit
// takes the hash of each that the repository was opened for, and is quicker with it.
func (r *Repo) Refs(ctx context.Context) (map[string]string, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.store.refs(ctx)
}

func noRevision(rev string) error {
	return fmt.Errorf("%w %q", ErrNoRevision, rev)
}

// ReadFile returns up to limit bytes of a file in a commit, following symbolic links.
func (r *Repo) ReadFile(ctx context.Context, commit, name string, limit int64) ([]byte, error) {
	r.mu.Lock()
	defer r.mu.Unlock()

	for range maxLinks {
		file, err := r.file(ctx, commit, name)
		if err != nil {
			return nil, err
		}
		data, err := r.store.content(ctx, file.hash, limit)
		if err != nil || file.mode != filemode.Symlink {
			return data, err
		}
		name = path.Join(path.Dir(name), strings.TrimSpace(string(data)))
	}
	return nil, errors.New("too many symbolic links")
}

func (r *Repo) file(ctx context.Context, commit, name string) (entry, error) {
	if !fs.ValidPath(name) {
		return entry{}, notInCommit(name, commit)
	}
	entries, err := r.store.folder(ctx, commit, path.Dir(name))
	if err != nil {
		return entry{}, err
	}

	for _, e := range entries {
		if e.name == path.Base(name) && e.mode.IsFile() {
			return e, nil
		}
	}
	return entry{}, notInCommit(name, commit)
}

// ReadDir returns the sorted names in a folder of a commit.
func (r *Repo) ReadDir(ctx context.Context, commit, dir string) ([]string, error) {
	r.mu.Lock()
	defer r.mu.Unlock()

	entries, err := r.store.folder(ctx, commit, dir)
	if err != nil {
		return nil, err
	}
	if len(entries) == 0 {
		return nil, notInCommit(dir, commit)
	}

	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = e.name
	}
	slices.Sort(names)
	return names, nil
}

// List returns the sorted names of the files and of the folders in a folder of a commit.
// A symbolic link counts as a file, and a submodule as neither.
func (r *Repo) List(ctx context.Context, commit, dir string) (files, folders []string, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()

	entries, err := r.store.folder(ctx, commit, dir)
	if err != nil {
		return nil, nil, err
	}
	for _, e := range entries {
		switch {
		case e.mode.IsFile():
			files = append(files, e.name)
		case e.mode == filemode.Dir:
			folders = append(folders, e.name)
		}
	}
	slices.Sort(files)
	slices.Sort(folders)
	return files, folders, nil
}

func notInCommit(name, commit string) error {
	return fmt.Errorf("%s at commit %.10s: %w", name, commit, fs.ErrNotExist)
}
