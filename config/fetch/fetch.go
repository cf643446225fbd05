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

	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
)

// maxFileSize bounds a file as stored. Real ones stay under 10 MiB.
const maxFileSize = 64 << 20

// Input identifies the content of one file that was read.
type Input struct {
	Location string `json:"location"`
	SHA256   string `json:"sha256"`
	// Commit is set for a file from a git repository.
	Commit string `json:"commit,omitempty"`
}

// Fetcher reads files. It is safe for concurrent use.
type Fetcher struct {
	client  *http.Client
	files   once[Location, []byte]
	commits once[[2]string, commit]

	mu     sync.Mutex
	inputs []Input
}

type commit struct {
	repo *gitrepo.Repo
	hash string
}

// New returns a Fetcher that has read nothing.
func New() *Fetcher { return &Fetcher{client: newClient()} }

// Read returns a file's content, unpacked if it is gzip. The caller must not
// change it. The error for an absent file matches [fs.ErrNotExist].
func (f *Fetcher) Read(ctx context.Context, loc Location) ([]byte, error) {
	key := loc
	if loc.scheme == onDisk {
		key.path = loc.absolute()
	}
	return f.files.do(key, func() ([]byte, error) {
		data, err := f.readWhole(ctx, loc)
		if err != nil {
			return nil, err
		}
		sum := sha256.Sum256(data)
		input := Input{Location: loc.String(), SHA256: hex.EncodeToString(sum[:])}
		if loc.scheme == inGit {
			c, _ := f.commit(ctx, loc) // remembered from the read above
			input.Commit = c.hash
		}
		f.mu.Lock()
		f.inputs = append(f.inputs, input)
		f.mu.Unlock()
		return gunzip(data)
	})
}

// readWhole tries again when a download breaks off; the client itself only
// retries until the reply begins.
func (f *Fetcher) readWhole(ctx context.Context, loc Location) ([]byte, error) {
	for attempt := 0; ; attempt++ {
		body, err := f.Open(ctx, loc)
		if err != nil {
			return nil, err
		}
		data, err := readLimited(body)
		body.Close()
		if err == nil || errors.Is(err, errTooLarge) || loc.scheme != onWeb || attempt == retries {
			return data, withoutPath(err)
		}
	}
}

var errTooLarge = fmt.Errorf("the file is larger than the limit of %d MiB", maxFileSize>>20)

func readLimited(r io.Reader) ([]byte, error) {
	var buf bytes.Buffer
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil {
			if info.Size() > maxFileSize {
				return nil, errTooLarge
			}
			buf.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	if _, err := buf.ReadFrom(io.LimitReader(r, maxFileSize+1)); err != nil {
		return nil, err
	}
	if buf.Len() > maxFileSize {
		return nil, errTooLarge
	}
	return buf.Bytes(), nil
}

// Open streams a file as stored, afresh on each call.
func (f *Fetcher) Open(ctx context.Context, loc Location) (io.ReadCloser, error) {
	switch loc.scheme {
	case onWeb:
		return f.get(ctx, loc.path)
	case inGit:
		c, err := f.commit(ctx, loc)
		if err != nil {
			return nil, err
		}
		data, err := c.repo.ReadFile(c.hash, loc.path, maxFileSize+1)
		return io.NopCloser(bytes.NewReader(data)), err
	}
	file, err := os.Open(loc.path)
	if err != nil {
		return nil, withoutPath(err)
	}
	return file, nil
}

// List returns the sorted names in a folder on disk or in a commit.
func (f *Fetcher) List(ctx context.Context, dir Location) ([]string, error) {
	switch dir.scheme {
	case onWeb:
		return nil, errors.New("a folder cannot be listed over HTTP; read it from a path or a git+ location")
	case inGit:
		c, err := f.commit(ctx, dir)
		if err != nil {
			return nil, err
		}
		return c.repo.ReadDir(c.hash, dir.path)
	}
	entries, err := os.ReadDir(dir.path)
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = e.Name()
	}
	return names, withoutPath(err)
}

// commit resolves a revision once, so that a branch that moves during the run
// cannot mix two commits.
func (f *Fetcher) commit(ctx context.Context, loc Location) (commit, error) {
	return f.commits.do([2]string{loc.repo, loc.rev}, func() (commit, error) {
		repo, err := gitrepo.Open(ctx, loc.repo, []string{loc.rev})
		if err != nil {
			return commit{}, err
		}
		hash, err := repo.Commit(loc.rev)
		return commit{repo, hash}, err
	})
}

// Inputs lists what Read has returned so far, ordered by location.
func (f *Fetcher) Inputs() []Input {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.SortedFunc(slices.Values(f.inputs), func(a, b Input) int { return cmp.Compare(a.Location, b.Location) })
}

// withoutPath drops the file name from err, since callers name the location.
func withoutPath(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

// once remembers one result per key, and makes concurrent callers share it.
type once[K comparable, V any] struct{ results sync.Map }

func (o *once[K, V]) do(key K, compute func() (V, error)) (V, error) {
	result, _ := o.results.LoadOrStore(key, sync.OnceValues(compute))
	return result.(func() (V, error))()
}
