// Package fetch reads files from disk, the web and git repositories.
//
// A [Location] names a file and resolves the references in it. A [Fetcher]
// reads each location once however many callers ask, unpacks gzip, enforces the
// size limits, and remembers what it read as a list of [Input] values.
package fetch

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
	"github.com/rosfarm/rosfarm/config/internal/web"
)

const (
	// maxFileSize bounds a file as stored. Real ones stay under 10 MiB.
	maxFileSize     = 64 << 20
	downloadTimeout = 5 * time.Minute
)

var errTooLarge = fmt.Errorf("the file is larger than the limit of %d MiB", maxFileSize>>20)

// Input identifies the content of one file that was read.
type Input struct {
	Location string `json:"location"`
	SHA256   string `json:"sha256"`
	// Commit is set for a file from a git repository.
	Commit string `json:"commit,omitempty"`
}

// Fetcher reads files. It is safe for concurrent use.
type Fetcher struct {
	transport http.RoundTripper
	files     once[Location, []byte]
	commits   once[revision, commit]
	// wentOut says that a file on another machine has been asked for.
	wentOut atomic.Bool
	// checkout is set while the Fetcher is confined, and trusted holds what was asked for otherwise.
	checkout atomic.Pointer[Location]
	trusted  sync.Map

	mu     sync.Mutex
	inputs []Input
}

// revision is a name for a commit of a repository.
type revision struct {
	repo string
	name string
}

type commit struct {
	repo *gitrepo.Repo
	hash string
}

// New returns a Fetcher that has read nothing.
func New() *Fetcher {
	return &Fetcher{transport: web.NewTransport(downloadTimeout)}
}

// Read returns a file's content, unpacked if it is gzip. The caller must not
// change it. The error for an absent file matches [fs.ErrNotExist].
func (f *Fetcher) Read(ctx context.Context, loc Location) ([]byte, error) {
	if err := f.admit(loc); err != nil {
		return nil, err
	}

	return f.files.do(loc.canonical(), func() ([]byte, error) {
		data, err := f.readWhole(ctx, loc)
		if err != nil {
			return nil, err
		}
		f.remember(ctx, loc, data)
		return gunzip(data)
	})
}

// IsWithheld reports whether a server refused a file, or sent a web page in its
// place. Some servers answer so for a file that they do not have.
func IsWithheld(err error) bool {
	return errors.Is(err, web.ErrRefused) || errors.Is(err, web.ErrWebPage)
}

// MayBeAbsent reports whether a file is absent, or is withheld in a way that servers also use
// for absent files. The latter proves nothing alone: a wrong password can have the same answer.
func MayBeAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, web.ErrForbidden) || errors.Is(err, web.ErrWebPage)
}

// readWhole tries again when a download breaks off; the transport itself only
// retries until the reply begins.
func (f *Fetcher) readWhole(ctx context.Context, loc Location) ([]byte, error) {
	for attempt := 0; ; attempt++ {
		body, err := f.open(ctx, loc, web.Get)
		if err != nil {
			return nil, err
		}
		data, err := readLimited(body)
		body.Close()

		brokeOff := err != nil && loc.scheme == onWeb && !errors.Is(err, errTooLarge)
		if !brokeOff {
			return data, withoutPath(err)
		}
		if attempt == web.Retries || web.IsTimeout(err) {
			return nil, web.Cause(err)
		}
	}
}

func readLimited(r io.Reader) ([]byte, error) {
	size := knownSize(r)
	if size > maxFileSize {
		return nil, errTooLarge
	}

	var content bytes.Buffer
	content.Grow(int(size) + bytes.MinRead)
	if _, err := content.ReadFrom(io.LimitReader(r, maxFileSize+1)); err != nil {
		return nil, err
	}
	if content.Len() > maxFileSize {
		return nil, errTooLarge
	}
	return content.Bytes(), nil
}

// knownSize returns the size of a file on disk, and 0 for any other reader.
func knownSize(r io.Reader) int64 {
	file, ok := r.(*os.File)
	if !ok {
		return 0
	}
	info, err := file.Stat()
	if err != nil {
		return 0
	}
	return info.Size()
}

// remember adds a file that has just been read to the inputs.
func (f *Fetcher) remember(ctx context.Context, loc Location, data []byte) {
	sum := sha256.Sum256(data)
	input := Input{Location: loc.String(), SHA256: hex.EncodeToString(sum[:])}
	if loc.scheme == inGit {
		// Reading the file has found the commit, so this cannot fail.
		c, _ := f.commit(ctx, loc)
		input.Commit = c.hash
	}

	f.mu.Lock()
	defer f.mu.Unlock()
	f.inputs = append(f.inputs, input)
}

// Open streams a file as stored, afresh on each call.
func (f *Fetcher) Open(ctx context.Context, loc Location) (io.ReadCloser, error) {
	return f.open(ctx, loc, web.GetAsStored)
}

// getter is a way to download a file.
type getter func(ctx context.Context, transport http.RoundTripper, address string) (io.ReadCloser, error)

func (f *Fetcher) open(ctx context.Context, loc Location, get getter) (io.ReadCloser, error) {
	if loc.Remote() {
		f.wentOut.Store(true)
	}

	switch loc.scheme {
	case onWeb:
		return get(ctx, f.transport, loc.path)
	case inGit:
		return f.openInGit(ctx, loc)
	}

	file, err := os.Open(loc.path)
	if err != nil {
		return nil, withoutPath(err)
	}
	return file, nil
}

func (f *Fetcher) openInGit(ctx context.Context, loc Location) (io.ReadCloser, error) {
	c, err := f.commit(ctx, loc)
	if err != nil {
		return nil, err
	}
	data, err := c.repo.ReadFile(ctx, c.hash, loc.path, maxFileSize+1)
	if err != nil {
		return nil, err
	}
	return io.NopCloser(bytes.NewReader(data)), nil
}

// List returns the sorted names in a folder on disk or in a commit.
func (f *Fetcher) List(ctx context.Context, dir Location) ([]string, error) {
	if err := f.admit(dir); err != nil {
		return nil, err
	}

	switch dir.scheme {
	case onWeb:
		return nil, errors.New("a folder cannot be listed over HTTP; read it from a path or a git+ location")
	case inGit:
		c, err := f.commit(ctx, dir)
		if err != nil {
			return nil, err
		}
		return c.repo.ReadDir(ctx, c.hash, dir.path)
	}

	entries, err := os.ReadDir(dir.path)
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names, withoutPath(err)
}

// commit resolves a revision once, so that a branch that moves during the run
// cannot mix two commits.
func (f *Fetcher) commit(ctx context.Context, loc Location) (commit, error) {
	key := revision{repo: loc.repo, name: loc.rev}
	return f.commits.do(key, func() (commit, error) {
		repo, err := gitrepo.Open(ctx, loc.repo, []string{loc.rev})
		if err != nil {
			return commit{}, err
		}
		hash, err := repo.Commit(ctx, loc.rev)
		return commit{repo: repo, hash: hash}, err
	})
}

// Inputs lists what Read has returned so far, ordered by location.
func (f *Fetcher) Inputs() []Input {
	f.mu.Lock()
	inputs := slices.Clone(f.inputs)
	f.mu.Unlock()

	// Two locations read alike if they differ only in a hidden value.
	slices.SortFunc(inputs, func(a, b Input) int {
		return cmp.Or(cmp.Compare(a.Location, b.Location), cmp.Compare(a.SHA256, b.SHA256))
	})
	return inputs
}

// withoutPath drops the file name from err, since callers name the location.
func withoutPath(err error) error {
	if withPath, ok := errors.AsType[*fs.PathError](err); ok {
		return withPath.Err
	}
	return err
}

// once remembers one result per key, and makes concurrent callers share it.
type once[K comparable, V any] struct {
	results sync.Map
}

func (o *once[K, V]) do(key K, compute func() (V, error)) (V, error) {
	stored, _ := o.results.LoadOrStore(key, sync.OnceValues(compute))
	result := stored.(func() (V, error))
	return result()
}
